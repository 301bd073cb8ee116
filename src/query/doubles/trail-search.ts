import { cached } from '../../base/maps.js';
import type { GlobalKind, Term, Value } from '../../facts/facts.js';
import { isInside } from '../../flow/scopes.js';
import { callsIn, type Call, type FunctionInfo, type SourceFile, type Use } from '../../project/model.js';
import { isOpen } from '../../types/type.js';
import type { Project } from '../project.js';
import { consumersIn, readersOfGlobals } from './consumers.js';
import { isWord, type Double } from './doubles.js';
import {
  admits,
  callbacksOf,
  hasHiddenCallers,
  isOtherTest,
  isTestCase,
  readsOf,
  testFilesOf,
  testUses,
} from './passages.js';

/** Where a double goes. */
export interface Trail {
  /** The calls that may be made on it, with its stubs and the calls that set those up. */
  calls: ReadonlySet<Call>;
  uses: ReadonlySet<Use>;
  /** It goes somewhere that is not seen, so any call that its type allows may meet it. */
  isLost: boolean;
  /** It replaces only some methods. */
  isPartial: boolean;
}

/** A function that the double has been handed to. What it returns goes back only to the calls that did so. */
interface Frame {
  function: FunctionInfo;
  entries: Map<Call, Set<Frame | undefined>>;
  returnsIt: boolean;
}

/** A value that may be the double, or an array that holds it. */
interface Step {
  file: SourceFile;
  value: Value;
  frame: Frame | undefined;
}

const MOST_STEPS = 600;

/** Follows one double forwards from the calls that give it. */
export class TrailSearch {
  private readonly calls = new Set<Call>();
  private readonly uses = new Set<Use>();
  private readonly frames = new Map<FunctionInfo, Frame>();
  private readonly seen = new Map<Frame | undefined, Set<number>>();
  private readonly pending: Step[] = [];
  private readonly isPlain: boolean;
  private readonly isPartial: boolean;
  private readonly testFiles: ReadonlySet<SourceFile>;
  private isLost = false;
  private isArgument = false;

  /** The search ends at each stub that gives the method `answered` one result. */
  constructor(
    private readonly double: Double,
    private readonly answered: string | undefined,
    private readonly project: Project,
    private readonly callsAnsweredBy: (answer: Call) => Call[] | undefined,
  ) {
    const { makers = [], only, runsRealMethods, isGenerated } = double;
    const hasMoreArguments = !isGenerated && makers.some(({ facts }) => facts.args.length > 1);
    this.testFiles = testFilesOf(double);
    this.isPlain = !hasMoreArguments && !testUses('addsType', double, project);
    this.isPartial =
      only !== undefined || !!runsRealMethods || (!isGenerated && testUses('keepsMethods', double, project));
  }

  run(): Trail {
    const { makers } = this.double;
    this.isLost = !makers;
    for (const maker of makers ?? []) this.pushResult(maker, undefined);
    this.drain();
    if (!this.isLost) this.runImplicitMethods();
    this.drain();
    return { calls: this.calls, uses: this.uses, isLost: this.isLost, isPartial: this.isPartial };
  }

  /** Once the trail is lost, only its stubs are left to find. */
  private drain(): void {
    for (const [count, step] of this.pending.entries()) {
      if (count > MOST_STEPS) this.lose();
      if (!this.isLost || this.testFiles.has(step.file)) this.visit(step);
    }
    this.pending.length = 0;
  }

  private lose(): void {
    this.isLost = true;
  }

  /** PHP calls the magic methods by itself, and the maker may call the constructor. */
  private runImplicitMethods(): void {
    const { class: doubled, makers = [], isGenerated } = this.double;
    const skips = (call: Call): boolean =>
      call.facts.args.length <= 1 && isWord('skipsConstructor', call, this.project);
    const isBuilt = !isGenerated && ![...makers, ...this.calls].some(skips);
    const keys = new Set([...doubled.ancestors].flatMap(({ methods }) => [...methods.keys()]));
    for (const key of keys) {
      const method = key.startsWith('__') && (isBuilt || key !== '__construct') ? doubled.findMethod(key) : undefined;
      if (method) this.runOnDouble(method, undefined, undefined);
    }
  }

  private push(file: SourceFile, value: Value | undefined, frame: Frame | undefined): void {
    const seen = cached(this.seen, frame, () => new Set<number>());
    if (value === undefined || seen.has(file.firstTerm + value)) return;
    seen.add(file.firstTerm + value);
    this.pending.push({ file, value, frame });
  }

  private pushResult(call: Call, frame: Frame | undefined): void {
    this.push(call.file, consumersIn(call.file, this.project).results.get(call), frame);
  }

  private visit(step: Step): void {
    const { file, value, frame } = step;
    // All methods of a class share one term for `$this`.
    const isHere = (scope: FunctionInfo): boolean => !frame || isInside(scope, frame.function);
    const { of, returners, shares } = consumersIn(file, this.project);
    for (const consumer of of.get(value) ?? []) {
      if (typeof consumer === 'number') this.visitTerm(file.term(consumer), { file, value: consumer, frame });
      else if (!isHere(consumer.scope)) continue;
      else if (isCall(consumer)) this.visitCall(consumer, step);
      else this.visitUse(consumer, value);
    }
    for (const scope of returners.get(value) ?? []) if (isHere(scope)) this.returnFrom(scope, frame);
    if (shares.get(value)?.some(([kind, name]) => this.isShared(kind, name, step))) this.lose();
  }

  private visitTerm(term: Term, { file, value, frame }: Step): void {
    switch (term[0]) {
      case 'classOf':
      case 'new':
      case 'key':
        return;
      case 'serialized':
        return this.lose();
      case 'is':
        if (this.isPlain && !admits(term[2], this.double.class, this.project)) return;
        break;
      case 'passed': {
        const { stub, name } = file.call(term[2]).facts;
        if (stub && name === this.answered) return;
        break;
      }
      default:
    }
    this.push(file, value, frame);
  }

  /** Whether code elsewhere can take the value from the variable or the channel. */
  private isShared(kind: GlobalKind, name: string, { file, value }: Step): boolean {
    if (kind === 'top-level') {
      return !!readersOfGlobals(this.project)
        .get(name)
        ?.some((reader) => reader !== file);
    }
    const write = file.term(value);
    if (kind !== 'escaped' || name !== 'element' || write[0] !== 'tuple') return true;
    const container = this.project.typeOf(file, write[1] ?? value);
    return isOpen(container) || container.atoms.length > 0;
  }

  private visitCall(call: Call, { value, frame }: Step): void {
    const { target, args } = call.facts;
    if (target === value) this.callOnDouble(call, frame);
    for (const [position, argument] of args.entries()) if (argument === value) this.pass(call, position, frame);
  }

  private callOnDouble(call: Call, frame: Frame | undefined): void {
    const { double, project } = this;
    const { name, form, named, keyword } = call.facts;
    this.calls.add(call);
    if (named === 'stub' || named === 'check' || form === 'new') return;
    if (form !== 'invoke' && !name) return this.lose();
    const key = form === 'invoke' ? '__invoke' : name;
    const method = double.class.findMethod(key);
    const isBoundEarly = keyword === 'parent' || keyword === 'self';
    if (isBoundEarly || call.scope.owner?.methods.get(key)?.facts.visibility === 'private') {
      for (const callee of project.targetsOf(call).functions) this.runOnDouble(callee, call, frame);
    }
    // The library's own calls on a double give it back, or something that leads back to it.
    if (!method) return this.pushResult(call, frame);
    const { visibility, final, returnType } = method.facts;
    if (this.isPartial || final || visibility !== 'public') this.runOnDouble(method, call, frame);
    const mayBeSelf = returnType?.ref.some((part) => part === 'static' || part === 'self');
    if (mayBeSelf || testUses('givesSelf', double, project)) this.pushResult(call, frame);
  }

  /** A real method runs with the double for `$this`. */
  private runOnDouble(method: FunctionInfo, call: Call | undefined, caller: Frame | undefined): void {
    const { file, facts } = method;
    if (this.isLost || facts.abstract || facts.static || file.origin === 'builtin') return;
    const frame = this.enter(method, call, caller);
    this.push(file, consumersIn(file, this.project).selves.get(facts.class ?? -1), frame);
    for (const inner of callsIn(method)) {
      if (inner.facts.keyword && !this.calls.has(inner)) this.callOnDouble(inner, frame);
    }
  }

  private enter(callee: FunctionInfo, call: Call | undefined, caller: Frame | undefined): Frame {
    const frame = cached(this.frames, callee, (): Frame => ({
      function: callee,
      entries: new Map(),
      returnsIt: false,
    }));
    if (!call) return frame;
    cached(frame.entries, call, () => new Set<Frame | undefined>()).add(caller);
    if (frame.returnsIt) this.pushResult(call, caller);
    return frame;
  }

  private pass(call: Call, position: number, frame: Frame | undefined): void {
    const { project } = this;
    const { functions, unknown, missing } = project.targetsOf(call);
    const isOwn = functions.length > 0 && functions.every(({ file }) => file.origin === 'project');
    if (!isOwn && this.passToLibrary(call, frame)) return;
    const namesakes = unknown ? (project.catalogue.methods.get(call.facts.name) ?? []) : [];
    const callees = [...functions, ...namesakes];
    if (missing || callees.length === 0 || (functions.length > 0 && !isOwn)) {
      this.lose();
    }
    for (const callee of callees) {
      if (callee.file.origin === 'project') this.bind(callee, call, position, frame);
    }
    if (call.facts.form === 'method') this.passToStub();
  }

  /** Returns whether the call is one that a library of doubles is known to have. */
  private passToLibrary(call: Call, frame: Frame | undefined): boolean {
    const { project } = this;
    if (isWord('wrapsAnswer', call, project)) this.pushResult(call, frame);
    else if (isWord('answers', call, project)) {
      const answered = this.callsAnsweredBy(call);
      if (!answered) this.lose();
      for (const source of answered ?? []) this.pushResult(source, undefined);
    } else return isWord('compares', call, project) && (this.testFiles.has(call.file) || isTestCase(call.scope.owner));
    return true;
  }

  /** The receiver may be another double, which hands its arguments to the test's closures. */
  private passToStub(): void {
    if (this.isArgument) return;
    this.isArgument = true;
    if (testUses('givesArgument', this.double, this.project)) this.lose();
    for (const callback of callbacksOf(this.double, this.project)) this.bindParameters(callback, undefined, undefined);
  }

  private bind(callee: FunctionInfo, call: Call, position: number, caller: Frame | undefined): void {
    if (callee.facts.abstract || (this.isLost && !this.testFiles.has(callee.file))) return;
    this.bindParameters(callee, call.facts.labels ? undefined : position, this.enter(callee, call, caller));
  }

  /** Without a position, the double may be in any. */
  private bindParameters(callee: FunctionInfo, position: number | undefined, frame: Frame | undefined): void {
    const { file, facts } = callee;
    const values = consumersIn(file, this.project).parameters.get(file.functions.indexOf(callee)) ?? [];
    for (const [own, value] of values) {
      const { type, variadic } = facts.parameters[own] ?? {};
      const isReached = position === undefined || own === position || (variadic && own < position);
      const isAdmitted = !type || !this.isPlain || admits(type.ref, this.double.class, this.project);
      if (isReached && isAdmitted) this.push(file, value, frame);
    }
  }

  private returnFrom(scope: FunctionInfo, frame: Frame | undefined): void {
    const { project, double } = this;
    if (frame?.function === scope) {
      frame.returnsIt = true;
      for (const [call, callers] of frame.entries) for (const caller of callers) this.pushResult(call, caller);
      return;
    }
    if (hasHiddenCallers(scope, double, project)) this.lose();
    const unknown = scope.facts.form === 'method' ? project.unknownCalls(scope.facts.key) : [];
    for (const call of [...project.callsTo(scope), ...unknown]) {
      if (call.facts.named === 'callable') this.lose();
      else if (this.mayRun(call.scope)) this.pushResult(call, undefined);
    }
  }

  private mayRun(scope: FunctionInfo): boolean {
    return this.isLost ? this.testFiles.has(scope.file) : !isOtherTest(scope, this.double);
  }

  private visitUse(use: Use, value: Value): void {
    const { receiver, name } = use.facts;
    if (receiver === value) {
      this.uses.add(use);
      const field = this.double.class.findField(name);
      const hooks = [field?.facts.hooks?.get, field?.facts.hooks?.set];
      for (const hook of hooks.flatMap((position) => field?.file.functions[position ?? -1] ?? [])) {
        this.runOnDouble(hook, undefined, undefined);
      }
    }
    if (use.facts.value !== value) return;
    const reads = readsOf(use, this.project);
    if (!reads) this.lose();
    for (const read of reads ?? []) {
      if (this.mayRun(read.scope)) {
        this.push(read.file, consumersIn(read.file, this.project).reads.get(read), undefined);
      }
    }
  }
}

function isCall(consumer: Call | Use): consumer is Call {
  return 'args' in consumer.facts;
}
