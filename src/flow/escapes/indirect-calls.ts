import { append } from '../../base/maps.js';
import { lower, shortName } from '../../facts/type-ref.js';
import type { Call, ClassInfo, FunctionInfo, SourceFile } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import type { Targets } from '../../types/targets.js';
import { isOpen, mayBe } from '../../types/type.js';
import { namesOf } from '../names.js';
import type { Services } from '../services.js';
import { mayHoldObjects, once, Pool, type Escaped } from './pool.js';

/** Calls that do not spell out their callee. */

const REFLECTIVE_CALLS = ['invoke', 'invokeargs', '__invoke', 'call', 'start'];
const REFLECTIVE_CONSTRUCTIONS = ['newinstance', 'newinstanceargs'];

function passesObjects({ file, facts }: Call): boolean {
  return facts.args.some((value) => mayHoldObjects(file, value));
}

interface Invocations {
  byCallee: Map<FunctionInfo, Call[]>;
  /** Those that may call any callable. */
  unresolved: Pool<Call>;
}

/** Of a value that is only known to be a `Closure`, the target is PHP's own `__invoke`. */
export function isUnresolved({ functions, missing }: Targets): boolean {
  return missing || functions.some(({ file }) => file.origin === 'builtin');
}

/** The calls of a value. */
export const invocationsOf = once(({ catalogue, inference }): Invocations => {
  const byCallee = new Map<FunctionInfo, Call[]>();
  const unresolved: Call[] = [];
  for (const call of catalogue.invocations.filter(passesObjects)) {
    const targets = inference.dispatch.settledTargets(call);
    for (const callee of targets.functions) append(byCallee, callee, call);
    if (isUnresolved(targets)) unresolved.push(call);
  }
  return { byCallee, unresolved: new Pool(unresolved) };
});

/** The arguments of the calls by these names that may go to one of PHP's own classes. */
function argumentsToPhp({ catalogue, inference }: Services, keys: string[]): Pool<Escaped & { position: number }> {
  const calls = keys.flatMap((key) => catalogue.calls(key)).filter(passesObjects);
  const toPhp = calls.filter((call) => {
    const { functions } = inference.dispatch.settledTargets(call);
    return functions.length === 0 || functions.some(({ file }) => file.origin === 'builtin');
  });
  return new Pool(
    toPhp.flatMap((call) =>
      call.facts.args.map((value, position) => ({ file: call.file, value, position, passage: call })),
    ),
  );
}

/** What reflection, a fiber or a closure's own methods may hand to any function. */
export const reflectiveArguments = once((services) => argumentsToPhp(services, REFLECTIVE_CALLS));

export const reflectiveConstructorArguments = once((services) => argumentsToPhp(services, REFLECTIVE_CONSTRUCTIONS));

export const reflectiveWrites = once((services) => argumentsToPhp(services, ['setvalue', 'setrawvalue']));

/** `new $class(...)`, where the class is not known. */
export const computedConstructions = once(({ catalogue, inference }) => {
  const computed = catalogue.calls('__construct').filter((call) => call.file.kindOf(call.facts.target) !== 'className');
  return new Pool(computed.filter((call) => passesObjects(call) && inference.dispatch.settledTargets(call).missing));
});

/** A call with a computed name, with what is known of its receiver and its name. */
export interface ComputedCall {
  file: SourceFile;
  call: Call;
  patterns: string[];
}

export function describeComputed(services: Services, call: Call): ComputedCall {
  return { file: call.file, call, patterns: namesOf(services, call.file, call.facts.computed).map(lower) };
}

export function mayName({ patterns }: ComputedCall, { facts }: FunctionInfo): boolean {
  return patterns.some((pattern) => matchesPattern(pattern, facts.key));
}

interface ComputedCalls {
  /** By the class of the receiver. */
  byClass: Map<ClassInfo, ComputedCall[]>;
  onUnknown: Pool<ComputedCall>;
}

export const computedCallsOf = once((services): ComputedCalls => {
  const byClass = new Map<ClassInfo, ComputedCall[]>();
  const onUnknown: ComputedCall[] = [];
  for (const call of services.catalogue.computedCalls.filter(passesObjects)) {
    const receiver = services.inference.of(call.file, call.facts.target);
    const computed = describeComputed(services, call);
    if (receiver.atoms.length === 0) onUnknown.push(computed);
    for (const atom of receiver.atoms) append(byClass, atom.class, computed);
  }
  return { byClass, onUnknown: new Pool(onUnknown) };
});

/** The functions that return objects and that no call spells out, such as the actions of controllers. */
export const entryPoints = once(({ hierarchy, catalogue }) => {
  const isEntry = ({ file, facts }: FunctionInfo): boolean => {
    if (facts.form !== 'method' && facts.form !== 'function') return false;
    if (facts.visibility === 'private' || facts.key.startsWith('__') || !mayHoldObjects(file, facts.returns)) {
      return false;
    }
    return !catalogue.isSpelledOut(facts.form === 'method' ? facts.key : `${shortName(facts.key)}()`);
  };
  return new Pool(hierarchy.files.flatMap((file) => file.functions.filter(isEntry)));
});

/** The calls in a file that go to the `__call` or `__callStatic` of the method's class. */
export function forwardedCalls({ catalogue, inference }: Services, magic: FunctionInfo, file: SourceFile): Call[] {
  const { owner } = magic;
  const isForwarded = (call: Call): boolean => {
    const { form, name, target } = call.facts;
    if (!owner || !name || (form !== 'method' && form !== 'static') || !passesObjects(call)) return false;
    const receiver = inference.of(file, target);
    if (isOpen(receiver)) return !catalogue.methods.has(name);
    return receiver.atoms.some((atom) => mayBe(atom, owner) && !atom.class.findMethod(name));
  };
  return file.calls.filter(isForwarded);
}
