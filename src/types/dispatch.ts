import { append, cached } from '../base/maps.js';
import type { ParameterFacts } from '../facts/facts.js';
import { lower, shortName } from '../facts/type-ref.js';
import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import { callsIn, usesIn, type Call, type ClassInfo, type FunctionInfo, type Method } from '../project/model.js';
import { namePatterns } from '../project/name-patterns.js';
import { ComputedCalls } from './computed-calls.js';
import { keepTargets, keptTargets, memoOf, type Callers } from './memos.js';
import type { Cell, Solver } from './solver.js';
import type { Targets } from './targets.js';
import type { TermTypes } from './term-types.js';
import { classesOf, isOpen, NOTHING, STRING, type Atom, type Type } from './type.js';

const NO_TARGETS: Targets = { functions: [], unknown: false, missing: false };
const ON_ANYTHING: Targets = { functions: [], unknown: true, missing: false };
const COMPUTED: Targets = { functions: [], unknown: false, missing: true };

/** The call graph: which functions a call can reach, and which calls can reach a function. */
export class Dispatch {
  private readonly stranded = new Map<Call, Cell>();
  private readonly unknown = new Map<string, Callers>();
  private readonly watched = new Set<string | object>();
  private readonly byReference = new Map<string, FunctionInfo[]>();
  /** An invocation is watched both for its file's closures and for `__invoke`; any other call only by its name. */
  private readonly listedInvocations = new Map<Call, Targets>();
  private computed: ComputedCalls | undefined;

  constructor(
    private readonly types: TermTypes,
    private readonly solver: Solver,
    private readonly hierarchy: Hierarchy,
    private readonly catalogue: Catalogue,
  ) {
    for (const { methods } of hierarchy.classes) {
      for (const method of methods.values()) {
        if (method.facts.parameters.some(isByReference)) append(this.byReference, method.facts.key, method);
      }
    }
  }

  targets(call: Call): Targets {
    const kept = keptTargets(call);
    if (kept) return kept;
    const found = this.seenTargets(call);
    if (found.functions.length > 0 || found.unknown || found.missing) {
      return this.hasSettledReceiver(call) ? keepTargets(call, found) : found;
    }
    // No class that the receiver is seen to have has the method, so its type is wrong or incomplete.
    const cell = cached(this.stranded, call, () =>
      this.solver.lastResort(() => this.seenTargets(call).functions.length === 0),
    );
    return { functions: found.functions, unknown: isOpen(this.solver.read(cell)), missing: false };
  }

  /** Like `targets`, for callers outside the solver. */
  settledTargets(call: Call): Targets {
    return keptTargets(call) ?? this.solver.settled(() => this.targets(call));
  }

  /** Like `settledTargets`, and kept whatever the receiver. Not to be asked while the solver runs. */
  finalTargets(call: Call): Targets {
    return keptTargets(call) ?? keepTargets(call, this.settledTargets(call));
  }

  /** The methods that the call reaches when its receiver is this atom. */
  methodsOn(atom: Atom, { facts, scope }: Call): Method[] {
    const own = scope.owner?.methods.get(facts.name);
    if (own?.facts.visibility === 'private' && atom.class.is(own.owner)) return [own];
    const isBoundEarly = facts.keyword !== undefined && facts.keyword !== 'static' && atom.class.facts.form !== 'trait';
    if (!atom.exact && !isBoundEarly) return atom.class.implementations(facts.name);
    const method = atom.class.findMethod(facts.name);
    return method ? [method] : [];
  }

  /** The visible calls that are seen to reach the function. */
  callersOf(target: FunctionInfo): readonly Call[] {
    const callers = this.callersEntry(target);
    if (!callers.watched) {
      this.watchCallsOf(target);
      callers.watched = true;
    }
    this.solver.read(callers.signal);
    return callers.calls;
  }

  settledCallers(target: FunctionInfo): readonly Call[] {
    const { callers } = memoOf(target);
    return callers?.watched && callers.signal.state === 'final'
      ? callers.calls
      : this.solver.settled(() => this.callersOf(target));
  }

  /** The calls by this lower-case name whose receiver is unknown. */
  unknownCallers(key: string): readonly Call[] {
    this.watchName(key);
    const { calls, signal } = this.unknownEntry(key);
    this.solver.read(signal);
    return calls;
  }

  /** Whether the callee takes the argument by reference; undefined when the callee is not known. */
  takesByReference(call: Call, position: number): boolean | undefined {
    const { functions, unknown, missing } = this.targets(call);
    const candidates = unknown ? [...functions, ...(this.byReference.get(call.facts.name) ?? [])] : functions;
    if (candidates.some((target) => parameterFor(target, call, position)?.byReference)) return true;
    return unknown || missing ? undefined : false;
  }

  /**
   * Whether the callee may put another value in a variable.
   * A receiver is worked out only where the name gives cause.
   */
  rebinds(call: Call, position: number): boolean {
    return this.mayRebind(call) && !!this.takesByReference(call, position);
  }

  mayRebind({ facts: { form, name } }: Call): boolean {
    return form !== 'method' || this.hasReferenceTaker(name);
  }

  /** Whether a method of the project by this lower-case name takes a reference. */
  hasReferenceTaker(key: string): boolean {
    return this.byReference.has(key);
  }

  /** Whether a call with a computed name may give the method its arguments. */
  mayBeComputed(key: string, owner: ClassInfo): boolean {
    this.computed ??= new ComputedCalls(this.hierarchy, this.catalogue);
    return this.computed.mayReach(key, owner);
  }

  private hasSettledReceiver({ file, facts }: Call): boolean {
    return facts.form === 'function' || this.types.isSettled(file, facts.target);
  }

  private seenTargets(call: Call): Targets {
    const { facts, file } = call;
    if (facts.form === 'function') {
      const functions = this.hierarchy.functionsNamed(facts.name);
      return { functions, unknown: false, missing: functions.length === 0 };
    }
    const receiver = this.types.of(file, facts.target);
    if (facts.form === 'invoke') return this.invokedTargets(call, receiver);
    if (!facts.name) return COMPUTED;
    const { atoms } = receiver;
    const atom = atoms.length > 0 ? atoms[0] : undefined;
    if (!atom) return isOpen(receiver) && facts.form !== 'new' ? ON_ANYTHING : this.namedTargets(call, receiver);
    const isShared =
      atoms.length === 1 &&
      facts.form !== 'static' &&
      call.scope.owner?.methods.get(facts.name)?.facts.visibility !== 'private';
    if (!isShared) return this.namedTargets(call, receiver);
    atom.targets ??= new Map<string, Targets>();
    const known = atom.targets.get(facts.name);
    if (known) return known;
    const targets = this.namedTargets(call, receiver);
    atom.targets.set(facts.name, targets);
    return targets;
  }

  private invokedTargets({ file, facts }: Call, receiver: Type): Targets {
    const functions = receiver.atoms.map(invokedBy).filter((target) => target !== undefined);
    if (receiver.flags & STRING) {
      const names = namePatterns(this.hierarchy, file, facts.target).filter((name) => !name.includes('*'));
      const named = names.flatMap((name) => this.hierarchy.functionsNamed(lower(name)));
      return { functions: [...functions, ...named], unknown: false, missing: true };
    }
    const missing = isOpen(receiver) || functions.length === 0 || functions.length < receiver.atoms.length;
    return { functions, unknown: false, missing };
  }

  private namedTargets(call: Call, receiver: Type): Targets {
    const { name, form, keyword } = call.facts;
    // `parent::` in a trait means the parent of whichever class uses it.
    if (keyword === 'parent' && call.scope.owner?.facts.form === 'trait') return ON_ANYTHING;
    const result: Targets = { functions: [], unknown: isOpen(receiver), missing: false };
    for (const atom of receiver.atoms) {
      const methods = this.methodsOn(atom, call);
      result.functions = result.functions.length === 0 ? methods : [...new Set([...result.functions, ...methods])];
      if (atom.class.findMethod(name)) continue;
      if (hasMissingAncestor(atom.class) || (methods.length === 0 && hasUnlistedSubclasses(atom))) {
        result.missing = true;
      }
      if (mayForward(atom, call) && !isRuledOut(atom, call)) result.unknown = true;
    }
    if (form === 'new') {
      const isIncomplete = receiver.atoms.some((atom) => hasMissingAncestor(atom.class));
      result.missing = result.unknown || isIncomplete || result.functions.length === 0;
    }
    return result;
  }

  private noCallers(): Callers {
    return { calls: [], signal: this.solver.cell(), watched: false };
  }

  private callersEntry(target: FunctionInfo): Callers {
    return (memoOf(target).callers ??= this.noCallers());
  }

  private unknownEntry(key: string): Callers {
    return this.unknown.get(key) ?? cached(this.unknown, key, () => this.noCallers());
  }

  private watchCallsOf({ facts: { form, key }, file, owner }: FunctionInfo): void {
    if (form === 'closure') {
      this.watch(file, () => file.calls.filter(({ facts }) => facts.form === 'invoke'));
    } else {
      if (key === '__invoke') this.watch(this.hierarchy, () => this.catalogue.invocations);
      this.watchName(form === 'function' ? `${shortName(key)}()` : key);
    }
    if (owner?.facts.form !== 'trait') return;
    for (const user of owner.descendants) {
      for (const [original, alias] of user.facts.adapted ?? []) if (alias && original === key) this.watchName(alias);
    }
  }

  private watchName(key: string): void {
    if (!this.watched.has(key)) this.watch(key, () => this.catalogue.calls(key));
  }

  /** Keeps the lists of callers in step with what is learnt of these calls' receivers. */
  private watch(group: string | object, calls: () => Call[]): void {
    if (this.watched.has(group)) return;
    this.watched.add(group);
    for (const call of calls()) {
      if (this.hasSettledReceiver(call)) this.register(call, this.seenOrUnknown(call), undefined);
      else this.follow(call);
    }
  }

  /** Registers the call again whenever its receiver's type grows. */
  private follow(call: Call): void {
    let listed: Targets | undefined;
    const cell = this.solver.cell(() => {
      listed = this.register(call, this.targets(call), listed);
      return NOTHING;
    });
    this.solver.start(cell);
  }

  private seenOrUnknown(call: Call): Targets {
    const found = keptTargets(call) ?? this.seenTargets(call);
    return keepTargets(call, found.functions.length > 0 || found.missing ? found : ON_ANYTHING);
  }

  /** Adds the call to the callers of the targets that do not list it yet. Returns all that list it now. */
  private register(call: Call, targets: Targets, listed: Targets | undefined): Targets {
    if (call.facts.form !== 'invoke') {
      return this.list(call, listed ? merged(listed, targets) : targets, listed ?? NO_TARGETS);
    }
    // Only the targets of an invocation can repeat, so they are merged from the start.
    const before = this.listedInvocations.get(call) ?? NO_TARGETS;
    const all = this.list(call, merged(before, targets), before);
    this.listedInvocations.set(call, all);
    return all;
  }

  /** `all` starts with the functions of `listed`. */
  private list(call: Call, all: Targets, listed: Targets): Targets {
    for (let position = listed.functions.length; position < all.functions.length; position++) {
      this.addCaller(this.callersEntry(all.functions[position] as FunctionInfo), call);
    }
    if (all.unknown && !listed.unknown) this.addCaller(this.unknownEntry(call.facts.name), call);
    return all;
  }

  private addCaller({ calls, signal }: Callers, call: Call): void {
    calls.push(call);
    this.solver.changed(signal);
  }
}

function merged(first: Targets, second: Targets): Targets {
  if (first === second) return first;
  const functions = [...new Set([...first.functions, ...second.functions])];
  return { functions, unknown: first.unknown || second.unknown, missing: false };
}

/** The subclasses of PHP's and of vendor classes are not listed, and one of them may have any method. */
function hasUnlistedSubclasses(atom: Atom): boolean {
  return !atom.class.inProject && !atom.exact && atom.class.facts.name !== 'stdClass';
}

/** Whether `__call` or `__callStatic` can take the call. */
function mayForward(atom: Atom, { facts: { form, keyword, name } }: Call): boolean {
  if (form === 'new') return false;
  const magic = form === 'static' && !keyword ? '__callstatic' : '__call';
  if (atom.class.implementations(magic).length === 0) return false;
  return classesOf(atom).some((owner) => !owner.findMethod(name) && !!owner.findMethod(magic));
}

/** What runs when the atom is called as a function. */
export function invokedBy(atom: Atom): FunctionInfo | undefined {
  return atom.closure ?? atom.class.findMethod('__invoke');
}

function isByReference({ byReference }: ParameterFacts): boolean {
  return !!byReference;
}

export function hasMissingAncestor(owner: ClassInfo): boolean {
  for (const ancestor of owner.ancestors) if (ancestor.missing) return true;
  return false;
}

export function parameterFor(
  { facts: { parameters } }: FunctionInfo,
  call: Call,
  position: number,
): ParameterFacts | undefined {
  const label = call.facts.labels?.[position];
  if (label === '...') return parameters.slice(position).find(isByReference);
  const own = label ? parameters.find((parameter) => parameter.name === label) : parameters.at(position);
  if (own) return own;
  const last = parameters.at(-1);
  return last?.variadic ? last : undefined;
}

/** Whether the parameter gets just the argument in its position. */
export function isPositional({ facts }: Call, parameter: ParameterFacts | undefined): boolean {
  return !facts.labels && !parameter?.variadic;
}

/** The values that a call gives a parameter, each with whether it is an array that is spread. */
export function argumentsFor(
  { facts: { args, labels } }: Call,
  parameter: ParameterFacts | undefined,
  position: number,
): [value: number, spread: boolean][] {
  return args.flatMap((value, index): [number, boolean][] => {
    const label = labels?.[index];
    if (label === '...') return index <= position || parameter?.variadic ? [[value, true]] : [];
    const matches = label
      ? label === parameter?.name || parameter?.variadic
      : index === position || (index > position && parameter?.variadic);
    return matches ? [[value, false]] : [];
  });
}

/** An inline `@var` names the receiver's class, and the `__call` of the others uses no field and calls no method. */
function isRuledOut({ class: owner }: Atom, { file, facts }: Call): boolean {
  const isInert = (magic: Method): boolean =>
    magic.file.origin === 'project' &&
    usesIn(magic).length === 0 &&
    callsIn(magic).every((call) => call.facts.form === 'function' && !call.facts.name.includes('call'));
  return file.kindOf(facts.target) === 'documented' && owner.implementations('__call').every(isInert);
}
