import type { CallSite, Link, Overtaking } from '../../facts/facts.js';
import { lower } from '../../facts/type-ref.js';
import {
  callsIn,
  isWrite,
  type Call,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isOpen, NULL } from '../../types/type.js';
import { fieldSeenBy } from '../declarations/visible-field.js';
import { findWork, isCheapCall } from './purity.js';

/**
 * PHP treats the expression before `->x` differently from that before `->getX()`: it fetches it later, and for
 * writing.
 */

const MOST_FUNCTIONS = 200;

/** One fetch in a receiver: a property, a call to these getters, or an element. */
type Fetch = Use | FunctionInfo[] | 'offset';

/** Whether the calls can lead to one of the functions. */
function mayRun(calls: Call[], goals: Set<FunctionInfo>, project: Project): boolean {
  if (goals.size === 0) return false;
  const reached = new Set<FunctionInfo>();
  const pending = [...calls];
  for (const call of pending) {
    const { functions, unknown } = project.targetsOf(call);
    const namesakes = unknown ? (project.catalogue.methods.get(call.facts.name) ?? []) : [];
    for (const target of [...functions, ...namesakes]) {
      if (reached.has(target) || target.file.origin !== 'project') continue;
      if (goals.has(target) || reached.add(target).size > MOST_FUNCTIONS) return true;
      pending.push(...callsIn(target));
    }
  }
  return false;
}

/** Whether the calls can put another value in one of the fields. */
function mayReplace(fields: Field[], calls: Call[], project: Project): boolean {
  const writers = new Set<FunctionInfo>();
  const uses = fields.filter(({ owner }) => owner.inProject).flatMap((field) => project.usesOf(field));
  for (const use of uses.filter(isWrite)) {
    let writer: FunctionInfo | undefined = use.scope;
    for (; writer && writer.facts.key !== '__construct'; writer = writer.file.functions[writer.facts.outer ?? -1]) {
      writers.add(writer);
    }
  }
  return mayRun(calls, writers, project);
}

/** The getters that a call reaches, where they may become a property; undefined where it will stay a call. */
function gettersOf(call: Call, project: Project): FunctionInfo[] | undefined {
  const { functions, unknown } = project.targetsOf(call);
  const mayConvert =
    !unknown &&
    functions.length > 0 &&
    functions.every(
      (target) =>
        target.file.origin === 'project' && target.facts.accessor && !findWork(target, project, { isTolerant: true }),
    );
  return mayConvert ? functions : undefined;
}

/** The fields that a step reads, where it does nothing else. */
function plainFields(step: Use | FunctionInfo[], project: Project): Field[] | undefined {
  const fields = Array.isArray(step)
    ? step
        .filter(({ facts }) => !facts.abstract)
        .map((getter) => getter.owner && fieldSeenBy({ owner: getter.owner }, getter.facts.accessor?.body?.plain))
    : project.fieldsOf(step);
  const isPlain = (field: Field | undefined): field is Field => !!field && field.facts.hooks?.get === undefined;
  return fields?.every(isPlain) ? fields : undefined;
}

/** The steps that PHP would fetch in one go with the property, from the outside in. */
function stepsOf(file: SourceFile, chain: Link[], project: Project): Fetch[] {
  const steps: Fetch[] = [];
  for (const link of chain) {
    const step = fetchOf(file, link, project);
    if (!step) break;
    steps.push(step);
  }
  return steps;
}

/** Whether each step only reads a field, so that the receiver can be written out more than once. */
export function isPlainFetch(file: SourceFile, chain: Link[], project: Project): boolean {
  const steps = stepsOf(file, chain, project);
  return steps.length === chain.length && steps.every((step) => step !== 'offset' && plainFields(step, project));
}

function fetchOf(file: SourceFile, link: Link, project: Project): Fetch | undefined {
  if (link[0] === 'offset') return 'offset';
  return link[0] === 'property' ? file.uses[link[1]] : gettersOf(file.call(link[1]), project);
}

/**
 * Whether code that stands after the call, and would run before the property is fetched, can change what is
 * fetched.
 */
export function isOvertaken(file: SourceFile, overtaking: Overtaking, chain: Link[], project: Project): boolean {
  const calls = overtaking.calls.map((position) => file.call(position)).filter((other) => !isCheapCall(other, project));
  const takesReference = (other: Call): boolean =>
    project.targetsOf(other).functions.some(({ facts }) => facts.parameters.some((parameter) => parameter.byReference));
  if (overtaking.rebinds || (overtaking.passes && calls.some(takesReference))) return true;
  if (calls.length > 0 && overtaking.globals?.some((name) => project.catalogue.globals('named', name).length > 0)) {
    return true;
  }
  if (calls.length === 0 && !overtaking.writes) return false;
  return stepsOf(file, chain, project).some((step) => {
    const fields = step === 'offset' ? [] : plainFields(step, project);
    return !fields || (fields.length > 0 && overtaking.writes) || mayReplace(fields, calls, project);
  });
}

/**
 * Whether the receiver can be fetched for writing. An array cannot be where it is hooked, readonly, `private(set)`
 * or a getter's copy.
 */
export function isWritable(call: Call, site: CallSite, project: Project): boolean {
  const steps = stepsOf(call.file, site.chain ?? [], project);
  return (
    !site.unwritable &&
    steps.every((step, position) => {
      if (step === 'offset' || steps[position - 1] !== 'offset') return true;
      if (Array.isArray(step)) return false;
      return (
        project.fieldsOf(step)?.every((field) => holdsOnlyObjects(field, project) || staysWritable(field, step)) ??
        false
      );
    })
  );
}

function holdsOnlyObjects(field: Field, project: Project): boolean {
  const type = project.fieldType(field);
  return !!field.facts.type && !isOpen(type) && (type.flags & ~NULL) === 0;
}

/** An array that its own class changes in place, and that no accessor will give a hook. */
function staysWritable({ owner, facts }: Field, { scope }: Use): boolean {
  const name = lower(facts.name.replace(/^_+/, ''));
  const hasLogic = [`get${name}`, `set${name}`]
    .flatMap((key) => owner.implementations(key))
    .some(({ facts: { accessor } }) => accessor?.body && accessor.body.plain === undefined);
  const isLazy = [...owner.methods.values()].some((method) => method.facts.accessor?.body?.lazy === facts.name);
  if (facts.readonly || facts.hooks || hasLogic || isLazy) return false;
  return (
    !!facts.static ||
    !!scope.owner?.sharesScopeWith(owner) ||
    (facts.visibility === 'protected' && !!scope.owner?.is(owner))
  );
}
