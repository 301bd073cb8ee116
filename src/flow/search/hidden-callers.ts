import { UNKNOWN } from '../../facts/facts.js';
import { shortName } from '../../facts/type-ref.js';
import type { Call, FunctionInfo, SourceFile } from '../../project/model.js';
import { elementsGivenTo } from '../escapes/containers.js';
import {
  computedCallsOf,
  computedConstructions,
  forwardedCalls,
  invocationsOf,
  mayName,
  reflectiveArguments,
  reflectiveConstructorArguments,
  type ComputedCall,
} from '../escapes/indirect-calls.js';
import { once, Pool, type Escaped } from '../escapes/pool.js';
import { writesToMagic } from '../escapes/writes.js';
import { namesSeenIn } from '../names.js';
import { callsTaking } from '../scopes.js';
import type { Services } from '../services.js';
import { CROWD, DOUBT, stepped, type Demand } from './demand.js';
import type { Frontier } from './frontier.js';

/** Goes on to the argument of a call that is taken to reach the function. */
type ToCall = (call: Call, demand: Demand) => void;

/** What a function may be given by calls that do not spell out its name. */
export class HiddenCallers<Sink> {
  constructor(
    private readonly services: Services,
    private readonly frontier: Frontier<Sink>,
  ) {}

  of(target: FunctionInfo, position: number, demand: Demand, toCall: ToCall): void {
    const { form, key } = target.facts;
    if (target.file.origin !== 'project') return;
    if (form === 'closure') this.ofClosure(target, demand, toCall);
    else if (key === '__construct') this.ofConstructor(demand, toCall);
    else if (key === '__set' || key === 'offsetset') this.ofWriter(target, position, demand);
    else if (key === '__call' || key === '__callstatic') this.ofForwarder(target, position, demand);
    else if (key === '__invoke' || this.isUsedAsValue(target)) this.ofCallable(target, demand, toCall);
    if (form === 'method' && !key.startsWith('__')) this.ofComputedName(target, demand, toCall);
  }

  private isUsedAsValue(target: FunctionInfo): boolean {
    const { inference, catalogue } = this.services;
    const { name } = target.facts;
    if (inference.dispatch.settledCallers(target).some(({ facts }) => facts.named === 'callable')) return true;
    return catalogue.isMentioned(name) || catalogue.isMentioned(shortName(name));
  }

  private ofClosure(closure: FunctionInfo, demand: Demand, toCall: ToCall): void {
    const callers = invocationsOf(this.services).byCallee.get(closure) ?? [];
    for (const call of callers) toCall(call, stepped(demand, DOUBT.call));
    this.ofCallable(closure, demand, toCall);
    for (const call of callsTaking(closure)) this.besideCallback(call, demand);
  }

  private ofCallable(target: FunctionInfo, demand: Demand, toCall: ToCall): void {
    const next = stepped(demand, DOUBT.byName);
    if (!this.frontier.tolerates(demand, DOUBT.escape)) return;
    const naming = this.filesNaming(target);
    // Only its own class can make a callable of a private method.
    const isCallable = target.facts.visibility !== 'private' || naming.has(target.file);
    const { unresolved } = invocationsOf(this.services);
    // Among many, a call of a value is taken for that of a name in a string only if the name is seen to get there.
    const mayBeAny = unresolved.items.length <= CROWD || this.isMadeCallable(target);
    const isSeen = ({ file, facts }: Call): boolean =>
      namesSeenIn(this.services, file, facts.target).includes(target.facts.key);
    const visit: ToCall = (call, guessed) => {
      if (mayBeAny || isSeen(call)) toCall(call, guessed);
    };
    if (isCallable) this.frontier.guessFrom(() => unresolved, demand, visit);

    // A reflector is made and invoked in one file, which has to name the function.
    const pool = reflectiveArguments(this.services);
    for (const file of naming) {
      // The first argument for a method is its object.
      const given = pool.in(file).filter(({ position }) => position > 0 || target.facts.form !== 'method');
      for (const { value, passage } of given) this.frontier.pushAnyDepth(file, value, next, passage);
    }
  }

  private isMadeCallable(target: FunctionInfo): boolean {
    const { inference, catalogue } = this.services;
    const { form, key, name } = target.facts;
    if (form !== 'method') return form === 'closure';
    if (
      key === '__invoke' ||
      inference.dispatch.settledCallers(target).some(({ facts }) => facts.named === 'callable')
    ) {
      return true;
    }
    return !!catalogue.findMention(name, ({ kind }, file) => kind !== 'string' || file === target.file);
  }

  private filesNaming(target: FunctionInfo): Set<SourceFile> {
    const { inference, catalogue } = this.services;
    if (target.facts.form === 'closure') return new Set([target.file]);
    const references = inference.dispatch.settledCallers(target).filter(({ facts }) => facts.named === 'callable');
    return new Set([...references.map(({ file }) => file), ...catalogue.filesMentioning(target.facts.name)]);
  }

  /** Code outside the project hands a callback the elements of its receiver, or its other arguments. */
  private besideCallback(call: Call, demand: Demand): void {
    const { frontier } = this;
    const next = stepped(demand, DOUBT.escape);
    if (!frontier.tolerates(next)) return;
    const { functions } = this.services.inference.dispatch.settledTargets(call);
    if (functions.length > 0 && functions.every(({ file }) => file.origin === 'project')) return;
    const { file, facts } = call;
    if (facts.form === 'method') frontier.push(file, facts.target, frontier.around(next, false), call);
    for (const value of facts.args) {
      if (file.kindOf(value) !== 'closure') frontier.pushAnyDepth(file, value, next, call);
    }
  }

  private ofConstructor(demand: Demand, toCall: ToCall): void {
    const remote = stepped(demand, DOUBT.remote);
    this.frontier.guessFrom(() => computedConstructions(this.services), remote, toCall);
    this.anyOf(() => reflectiveConstructorArguments(this.services), remote);
  }

  private ofWriter({ owner, facts }: FunctionInfo, position: number, demand: Demand): void {
    if (!owner) return;
    const next = stepped(demand, DOUBT.call);
    if (facts.key === 'offsetset') {
      const written = elementsGivenTo(this.services, owner);
      const given = stepped(next, written.length > CROWD ? DOUBT.crowd : 0);
      for (const { file, value } of written) this.frontier.push(file, value, given);
    } else if (position === 1) {
      for (const use of writesToMagic(this.services, owner)) {
        this.frontier.push(use.file, use.facts.value ?? UNKNOWN, next, use);
      }
    }
  }

  /** The calls that `__call` takes can have any name, so they are looked for file by file. */
  private ofForwarder(magic: FunctionInfo, position: number, demand: Demand): void {
    const { frontier, services } = this;
    const ofArgument = position === 1 ? frontier.within(demand) : undefined;
    if (!ofArgument) return;
    frontier.guessFrom(
      () => allFiles(services),
      ofArgument,
      ({ file }, next) => {
        for (const call of forwardedCalls(services, magic, file)) {
          for (const value of call.facts.args) frontier.push(file, value, next, call);
        }
      },
    );
  }

  private ofComputedName(target: FunctionInfo, demand: Demand, toCall: ToCall): void {
    const { frontier, services } = this;
    const visit = (computed: ComputedCall, next: Demand): void => {
      if (mayName(computed, target)) toCall(computed.call, next);
    };
    const guessed = stepped(demand, DOUBT.byName);
    if (!target.owner || !frontier.tolerates(guessed)) return;
    const { byClass, onUnknown } = computedCallsOf(services);
    for (const relative of target.owner.relatives) {
      byClass.get(relative)?.forEach((computed) => visit(computed, guessed));
    }
    // A call that shows neither its receiver nor a part of its name may reach any method at all.
    const isBlind = ({ patterns, file }: ComputedCall): boolean => patterns.includes('*') && file !== target.file;
    frontier.guessFrom(
      () => onUnknown,
      guessed,
      (computed, next) => visit(computed, stepped(next, isBlind(computed) ? DOUBT.remote : 0)),
    );
  }

  private anyOf(pool: () => Pool<Escaped>, demand: Demand): void {
    this.frontier.guessFrom(pool, demand, ({ file, value, passage }, next) =>
      this.frontier.pushAnyDepth(file, value, next, passage),
    );
  }
}

const allFiles = once(({ hierarchy }) => new Pool(hierarchy.files.map((file) => ({ file }))));
