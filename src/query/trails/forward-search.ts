import { cached } from '../../base/maps.js';
import type { GlobalKind, Term, Value } from '../../facts/facts.js';
import { isInside, outermost } from '../../flow/scopes.js';
import {
  callsIn,
  unpassedTerm,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import { isOpen } from '../../types/type.js';
import type { Project } from '../project.js';
import { consumersIn, isCall, isReadAsGlobal } from './consumers.js';
import { mayMean } from './fitting-calls.js';

/** How many arrays lie around the object. */
export type Depth = number | 'any';

/** A function that the object has been handed to. What it returns goes back only to the calls that did so. */
export interface Frame {
  function: FunctionInfo;
  entries: Map<Call, Set<Frame | undefined>>;
  /** The depths at which it returns the object. */
  returned: Set<Depth>;
}

export interface Holding {
  depth: Depth;
  frame: Frame | undefined;
}

/** A value that may be the object, or an array that holds it. */
export interface Step extends Holding {
  file: SourceFile;
  value: Value;
}

const DEEPEST = 3;
const INVOKES = /^invoke(?:args)?$/;

function mayBeBare(depth: Depth): boolean {
  return depth === 0 || depth === 'any';
}

export function deeper(depth: Depth, by: number): Depth {
  return depth === 'any' || depth + by > DEEPEST ? 'any' : depth + by;
}

/** Follows an object forwards, through variables, arguments, results and fields. */
export abstract class ForwardSearch {
  protected readonly calls = new Set<Call>();
  protected readonly uses = new Set<Use>();
  /** It goes somewhere that is not seen. */
  protected isLost = false;
  private readonly running = new Set<FunctionInfo>();
  private readonly frames = new Map<FunctionInfo, Frame>();
  private readonly seen = new Map<Frame | undefined, Set<number>>();
  private readonly pending: Step[] = [];
  private taken = 0;

  constructor(
    protected readonly instance: ClassInfo,
    protected readonly project: Project,
    private readonly mostSteps: number,
  ) {}

  /** Whether the search goes on in the function. */
  protected abstract mayRun(scope: FunctionInfo): boolean;
  /** Whether the value can hold the object, for all that is known of its type. */
  protected abstract admits(step: Step): boolean;
  /** The call is made on the object itself. */
  protected abstract callOn(call: Call, frame: Frame | undefined): void;
  protected abstract pass(call: Call, position: number, step: Step): void;
  /** The uses that can read what the use stores; nothing where they are not known. */
  protected abstract readsOf(write: Use): Use[] | undefined;
  /** The object is returned from a function that it was not handed to. */
  protected abstract leave(scope: FunctionInfo, depth: Depth): void;

  /** With `untilLost` it pauses once the trail is lost, and the next call goes on from there. */
  protected drain(untilLost = false): void {
    while (this.taken < this.pending.length) {
      if (untilLost && this.isLost) return;
      if (this.taken > this.mostSteps) this.lose();
      const step = this.pending[this.taken++] as Step;
      if (this.admits(step)) this.visit(step);
    }
    this.pending.length = 0;
    this.taken = 0;
  }

  protected lose(): void {
    this.isLost = true;
  }

  protected push(file: SourceFile, value: Value | undefined, depth: Depth, frame: Frame | undefined): void {
    if (value === undefined) return;
    const seen = cached(this.seen, frame, () => new Set<number>());
    const key = (file.firstTerm + value) * (DEEPEST + 2) + (depth === 'any' ? DEEPEST + 1 : depth);
    if (seen.has(key)) return;
    seen.add(key);
    this.pending.push({ file, value, depth, frame });
  }

  protected pushResult(call: Call, depth: Depth, frame: Frame | undefined): void {
    this.push(call.file, consumersIn(call.file, this.project).results.get(call), depth, frame);
  }

  private pushRead(read: Use, depth: Depth): void {
    this.push(read.file, consumersIn(read.file, this.project).reads.get(read), depth, undefined);
  }

  private visit(step: Step): void {
    const { file, value, frame, depth } = step;
    // All methods of a class share one term for `$this`. A closure shares its references with the code around it.
    const isHere = (scope: FunctionInfo): boolean => !frame || isInside(scope, outermost(frame.function));
    const { of, returners, shares } = consumersIn(file, this.project);
    for (const consumer of of.get(value) ?? []) {
      if (typeof consumer === 'number') this.visitTerm(file.term(consumer), { ...step, value: consumer });
      else if (!isHere(consumer.scope)) continue;
      else if (isCall(consumer)) this.visitCall(consumer, step);
      else this.visitUse(consumer, step);
    }
    for (const scope of returners.get(value) ?? []) if (isHere(scope)) this.returnFrom(scope, depth, frame);
    if (shares.get(value)?.some(([kind, name]) => this.isShared(kind, name, step))) this.lose();
  }

  /** The step has the depth of the term's operand. */
  protected visitTerm(term: Term, { file, value, depth, frame }: Step): void {
    switch (term[0]) {
      case 'classOf':
      case 'new':
      case 'key':
        return;
      case 'serialized':
        return this.lose();
      case 'array':
      case 'tuple':
      case 'generator':
        return this.push(file, value, deeper(depth, 1), frame);
      case 'element':
      case 'offset':
      case 'item':
        if (depth !== 0) this.push(file, value, deeper(depth, -1), frame);
        return;
      case 'fields':
      case 'arithmetic':
        if (depth !== 0) this.push(file, value, depth, frame);
        return;
      case 'derived':
      case 'container':
      case 'reflector':
      case 'reflected':
        return this.push(file, value, 'any', frame);
      default:
        return this.push(file, value, depth, frame);
    }
  }

  /** Whether code elsewhere can take the value from the variable or the channel. */
  private isShared(kind: GlobalKind, name: string, { file, value }: Step): boolean {
    if (kind === 'top-level') return isReadAsGlobal(name, file, this.project);
    const write = file.term(value);
    if (kind !== 'escaped' || name !== 'element' || write[0] !== 'tuple') return true;
    const container = this.project.typeOf(file, write[1] ?? value);
    return isOpen(container) || container.atoms.length > 0;
  }

  private visitCall(call: Call, step: Step): void {
    const { target, args, form } = call.facts;
    const { value, depth, frame } = step;
    // An iterator or a generator gives its elements.
    if (target === value && depth !== 0 && form === 'method') this.pushResult(call, 'any', frame);
    if (target === value && mayBeBare(depth)) this.callOn(call, frame);
    for (const [position, argument] of args.entries()) if (argument === value) this.pass(call, position, step);
  }

  private visitUse(use: Use, { value, depth }: Step): void {
    if (use.facts.receiver === value && mayBeBare(depth)) {
      this.uses.add(use);
      this.runHooks(this.instance.findField(use.facts.name));
    }
    if (use.facts.value !== value) return;
    const reads = this.readsOf(use);
    if (!reads) this.lose();
    for (const read of reads ?? []) if (this.mayRun(read.scope)) this.pushRead(read, depth);
  }

  /** A real method runs with the object for `$this`. */
  protected runOn(method: FunctionInfo, call: Call | undefined, caller: Frame | undefined): void {
    const { file, facts } = method;
    if (this.isLost || facts.abstract || facts.static || file.origin === 'builtin') return;
    const frame = this.enter(method, call, caller);
    if (this.running.has(method)) return;
    this.running.add(method);
    this.push(file, consumersIn(file, this.project).selves.get(facts.class ?? -1), 0, frame);
    for (const inner of callsIn(method)) {
      if (inner.facts.keyword) this.callOn(inner, frame);
    }
  }

  /** `parent::`, `self::` and a private method pick a declaration whatever the object's class. */
  protected runBoundEarly(call: Call, frame: Frame | undefined): void {
    const { keyword, name } = call.facts;
    const isPrivate = call.scope.owner?.methods.get(name)?.facts.visibility === 'private';
    if (keyword !== 'parent' && keyword !== 'self' && !isPrivate) return;
    for (const callee of this.project.targetsOf(call).functions) this.runOn(callee, call, frame);
  }

  private runHooks(field: Field | undefined): void {
    const hooks = [field?.facts.hooks?.get, field?.facts.hooks?.set];
    for (const hook of hooks.flatMap((position) => field?.file.functions[position ?? -1] ?? [])) {
      this.runOn(hook, undefined, undefined);
    }
  }

  private enter(callee: FunctionInfo, call: Call | undefined, caller: Frame | undefined): Frame {
    const frame = cached(this.frames, callee, (): Frame => ({
      function: callee,
      entries: new Map(),
      returned: new Set(),
    }));
    if (!call) return frame;
    cached(frame.entries, call, () => new Set<Frame | undefined>()).add(caller);
    for (const depth of frame.returned) this.pushResult(call, depth, caller);
    return frame;
  }

  /** The callee gets the value as the call's argument. */
  protected bind(callee: FunctionInfo, call: Call, position: number, { depth, frame }: Step): void {
    if (callee.facts.abstract || !this.mayRun(callee)) return;
    const entered = this.enter(callee, call, frame);
    if (call.facts.labels) this.bindParameters(callee, undefined, 'any', entered);
    else this.bindParameters(callee, position, depth, entered);
  }

  /** Follows `$method->invoke($object, $value)`. Returns false unless the function names what it reflects. */
  protected passToReflected(call: Call): boolean {
    if (!INVOKES.test(call.facts.name) || !reflectsOnlyByName(call)) return false;
    for (const reference of callsIn(call.scope).filter(({ facts }) => facts.named === 'callable')) {
      this.callOn(reference, undefined);
      for (const callee of this.project.catalogue.methods.get(reference.facts.name) ?? []) {
        this.bindParameters(callee, undefined, 'any', this.enter(callee, call, undefined));
      }
    }
    return true;
  }

  /** Without a position, the object may be in any. */
  protected bindParameters(
    callee: FunctionInfo,
    position: number | undefined,
    depth: Depth,
    frame: Frame | undefined,
  ): void {
    const { file, facts } = callee;
    const values = consumersIn(file, this.project).parameters.get(file.functions.indexOf(callee)) ?? [];
    for (const [own, value] of values) {
      const variadic = facts.parameters[own]?.variadic;
      const isReached = position === undefined || own === position || (variadic && own < position);
      if (isReached) this.push(file, value, variadic ? deeper(depth, 1) : depth, frame);
    }
  }

  private returnFrom(scope: FunctionInfo, depth: Depth, frame: Frame | undefined): void {
    // A static variable carries an argument over to other calls.
    if (frame?.function !== scope || scope.facts.hasStaticVariables) return this.leave(scope, depth);
    frame.returned.add(depth);
    for (const [call, callers] of frame.entries) for (const caller of callers) this.pushResult(call, depth, caller);
  }

  /** Every visible call of the function may give the object. */
  protected returnToCallers(scope: FunctionInfo, depth: Depth): void {
    const { project } = this;
    const method = scope.facts.form === 'method' ? scope.owner?.methods.get(scope.facts.key) : undefined;
    const unknown = method
      ? project.unknownCalls(method.facts.key).filter((call) => mayMean(call, method, project))
      : [];
    for (const call of [...project.callsTo(scope), ...unknown]) {
      if (!this.mayRun(call.scope)) continue;
      if (call.facts.named === 'callable') this.lose();
      else this.pushResult(call, depth, undefined);
    }
  }
}

/** Whether the receiver is a reflector that its function makes, and that function spells each method's name. */
function reflectsOnlyByName({ file, facts, scope }: Call): boolean {
  const references = callsIn(scope).filter((call) => call.facts.named === 'callable');
  const term = unpassedTerm(file, facts.target);
  const isMadeHere = term[0] === 'new' || (term[0] === 'result' && file.call(term[1]).facts.name === 'getmethod');
  return isMadeHere && references.length > 0 && references.every((call) => call.facts.name);
}
