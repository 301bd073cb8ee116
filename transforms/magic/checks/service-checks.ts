import { backtracesWith } from '../../../src/guards/backtraces.js';
import { certain, possible, suspected, type Evidence } from '../../../src/guards/evidence.js';
import type { Expression } from '../../../src/php/nodes.js';
import { findNode, walk } from '../../../src/php/walk.js';
import { callsIn, locate, usesIn, type FunctionInfo, type Method, type Use } from '../../../src/project/model.js';
import { doublesByClass, type Double } from '../../../src/query/doubles/doubles.js';
import { isLostIn, testRunWith, trailOf } from '../../../src/query/doubles/trail.js';
import type { Project } from '../../../src/query/project.js';
import { referencesOf } from '../../../src/query/references.js';
import { findWork } from '../../../src/rewrite/calls/purity.js';
import { methodFrom, scopeOf } from '../../../src/rewrite/specialiser/expressions/members.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { functionName } from '../../../src/rewrite/specialiser/syntax.js';
import { PROPERTY_MAGIC } from '../../../src/rewrite/specialiser/tables.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { isProven, provenBy, UNPROVEN } from '../../../src/types/proof/proof.js';
import { accepts, type Behaviour } from '../survey/behaviour.js';
import { mayName } from '../survey/outside-uses.js';
import { isPropertyMagic } from '../survey/project-view.js';
import { isOwnFetch, ownCallName, resultsOf, touchesOf, type Touch } from '../survey/reading.js';
import { reachesAnyField, residualsOf } from '../survey/survey.js';

/** Whether what the magic methods do for a name can be a property at all. */

type ServiceCheck = (behaviour: Behaviour, context: PlanContext) => Evidence | undefined;

function methodsOf({ service }: Behaviour): Method[] {
  return [...new Set(residualsOf(service).flatMap(({ method, trace }) => [method, ...trace.methods]))];
}

const ignored: ServiceCheck = (behaviour) => {
  const method = methodsOf(behaviour).find(
    ({ facts, owner, file }) => facts.ignored ?? owner.facts.ignored ?? file.facts.ignored,
  );
  return method && certain('ignored', locate(method), 'is marked @hookshift-ignore.');
};

export const referenceGet: ServiceCheck = ({ service: { get } }) =>
  get?.method.facts.byReference
    ? certain(
        'reference-get',
        locate(get.method),
        'declares &__get(), through which callers can change what it returns.',
      )
    : undefined;

function servingCode(behaviour: Behaviour): Residual[] {
  const { get, set } = behaviour.service;
  return [get, accepts(behaviour) ? set : undefined].filter((residual) => residual !== undefined);
}

const SEES_CALLER = /^debug_(?:print_)?backtrace$/;

/** A backtrace that only words the message of a rejection decides nothing. */
export const callerCheck: ServiceCheck = (behaviour) => {
  const deciding = servingCode(behaviour).find((residual) =>
    findNode(residual.statements, (node) => SEES_CALLER.test(functionName(node) ?? '')),
  );
  if (!deciding) return undefined;
  const message = `reads the backtrace in ${deciding.method.facts.name}(), which a hook would change.`;
  return certain('caller-check', locate(deciding.method), message);
};

export const doubt: ServiceCheck = ({ service, isNamed, instance, name }) => {
  const doubts = residualsOf(service).flatMap(({ trace }) => trace.doubt ?? []);
  const changingList = doubts.find(({ reason }) => reason === 'list-changes');
  if (changingList || isNamed) return changingList;
  const [first] = doubts;
  if (!first) {
    const message = name ? `serves $${name} like any other name.` : 'serves any name.';
    return certain('open-bag', locate(service.get?.method ?? instance), message);
  }
  // An array that only decides whether `$this->$name` is returned is a list of names, not a bag of values.
  const isNamedField = (result: Expression): boolean =>
    isOwnFetch(result) && (result.name.kind !== 'identifier' || result.name.text === name);
  return service.get && resultsOf(service.get).some(isNamedField) ? { ...first, reason: 'list-changes' } : first;
};

/** After `unset`, PHP sends every use of a field to the magic methods, also from inside the class. */
export function findRevival({ field, name, service }: Behaviour): Evidence | undefined {
  if (!field) return undefined;
  const unsets = ({ facts, scope }: Use): boolean =>
    facts.access === 'unset' && !isPropertyMagic(scope) && (!!facts.own || field.facts.visibility !== 'public');
  const use = service.question.project.usesOf(field).find(unsets);
  if (!use) return undefined;
  const message = `unsets $${name}, after which the magic methods answer for it inside the class too.`;
  return certain('unset-field', locate(use), message);
}

const readable: ServiceCheck = ({ read, service, instance, name }) =>
  read === 'none'
    ? certain('write-only', locate(service.set?.method ?? instance), `accepts $${name}, which cannot be read.`)
    : undefined;

const specialised: ServiceCheck = ({ service }) =>
  residualsOf(service).find((residual) => residual.statements && residual.trace.failure)?.trace.failure;

/** The methods of `$this` that the code calls, directly or through one another. */
function calleesOf({ instance }: Behaviour, residual: Residual): Set<FunctionInfo> {
  const callees = new Set<FunctionInfo>();
  const add = (callee: Method | undefined): void => {
    if (callee) callees.add(callee);
  };
  walk(residual.statements, (node) => {
    const name = ownCallName(node);
    if (name !== undefined) add(methodFrom(instance, scopeOf(residual.method, instance), name));
  });
  for (const callee of callees) {
    for (const { facts } of callsIn(callee)) {
      if (facts.own !== undefined) add(methodFrom(instance, callee.owner ?? instance, facts.name));
    }
  }
  return callees;
}

/** PHP does not call a magic method again for the name that it is serving: such a use means a dynamic property. */
export const dynamicProperty: ServiceCheck = (behaviour, { project }) => {
  const { name, field, write } = behaviour;
  const { get, set } = behaviour.service;
  if (field) return undefined;
  const isNamed = (use: Use): boolean => !!use.facts.own && mayName(use, name, project);
  const isMeant = (residual: Residual, { field: touched, access }: Touch): boolean => {
    if (!name) return residual === get && !touched && access !== 'read';
    if (touched === name) return true;
    return reachesAnyField(residual, touched) && [...residual.trace.methods].flatMap(usesIn).some(isNamed);
  };
  for (const residual of write === 'absent' ? [get] : [get, set]) {
    if (!residual) continue;
    // A read in a helper of `__set` reaches `__get`, as it will reach the get hook.
    const reenters = (use: Use): boolean => isNamed(use) && (residual === get || use.facts.access !== 'read');
    const use = name ? [...calleesOf(behaviour, residual)].flatMap(usesIn).find(reenters) : undefined;
    if (!use && !touchesOf(residual).some((touch) => isMeant(residual, touch))) continue;
    const action = `may use $this->${name || '$name'} while ${residual.method.facts.name}() serves it`;
    const message = `${action}, which then means a dynamic property.`;
    return possible('dynamic-property', locate(use ?? residual.method), message);
  }
  return undefined;
};

const overridable: ServiceCheck = ({ instance, service }, { project }) => {
  const open = project.isPublished(instance) && !instance.facts.final ? residualsOf(service)[0]?.method : undefined;
  if (!open) return undefined;
  const message = `declares ${open.facts.name}(), which a subclass outside the project may override.`;
  return possible('public-api', locate(open), message);
};

/** Whether a test may ask the double for the name, or tell it how a magic method answers. */
function mayBeAsked(double: Double, name: string, project: Project): boolean {
  const trail = trailOf(double, project);
  return (
    isLostIn(trail, testRunWith(double, project)) ||
    [...trail.uses].some((use) => !isPropertyMagic(use.scope) && mayName(use, name, project)) ||
    [...trail.calls].some(
      ({ facts, scope }) => !isPropertyMagic(scope) && PROPERTY_MAGIC.some((key) => key === facts.name),
    ) ||
    referencesOf(project).properties.has(name)
  );
}

/** What the user may overrule: a backtrace that would show a hook, and a double that replaces the magic methods. */
export function* guessesAbout(behaviour: Behaviour): Generator<Evidence> {
  const { instance, name, service } = behaviour;
  const { project } = service.question;
  const callees = servingCode(behaviour).flatMap((residual) => [...calleesOf(behaviour, residual)]);
  for (const call of backtracesWith(callees, project)) {
    yield possible('caller-check', locate(call), 'reads a backtrace, which a hook may change.');
  }
  const keys = residualsOf(service).map(({ method }) => method.facts.key);
  for (const flow of project.observers.all('double', instance)) {
    if (flow.only && !keys.some((key) => flow.only?.includes(key))) continue;
    const followed = (doublesByClass(project).get(flow.class) ?? []).filter(
      ({ location: { path, line } }) => path === flow.location.path && line === flow.location.line,
    );
    if (followed.length > 0 && !followed.some((double) => mayBeAsked(double, name, project))) continue;
    yield suspected('mocked', flow, `makes ${flow.by} of ${flow.class.name}, which may replace its magic methods.`);
  }
}

/**
 * A type on the magic method converts or rejects values of every name, which only a field of that very type does
 * too.
 */
const typedMagic: ServiceCheck = (behaviour, { project: { proof } }) => {
  const { field, read, write } = behaviour;
  const { get, set } = behaviour.service;
  const stored = field?.facts.type ? provenBy(field.facts.type.ref, field.owner) : UNPROVEN;
  const result = get?.method.facts.returnType;
  const parameter = accepts(behaviour) ? set?.method.facts.parameters[1]?.type : undefined;
  const promised = result ? provenBy(result.ref, get?.method.owner) : UNPROVEN;
  if (get && isProven(promised) && field && !(read === 'plain' && proof.fits(stored, promised))) {
    return certain('getter-type', locate(get.method), 'gives __get() a return type that the field does not have.');
  }
  if (get && isProven(promised) && !field && write !== 'absent' && write !== 'rejected') {
    const message = 'gives __get() a return type, which on a property would also convert what is written.';
    return certain('getter-type', locate(get.method), message);
  }
  const accepted = parameter ? provenBy(parameter.ref, set?.method.owner) : UNPROVEN;
  return set && isProven(accepted) && !(write === 'plain' && proof.same(stored, accepted))
    ? certain('setter-type', locate(set.method), 'gives the value of __set() a type that the property would not have.')
    : undefined;
};

/** A dispatching `__get` serves every `getX()`. One that does work becomes a property only where it is used as one. */
const work: ServiceCheck = ({ getter, service, instance, name }, { project }) => {
  const isSpelt =
    !getter ||
    service.get?.steps.every(
      (step) =>
        step.kind === 'return' && step.code?.node.kind === 'methodCall' && step.code.node.name.kind === 'identifier',
    );
  const isUsedAsProperty = (): boolean =>
    !!instance.facts.tagged?.some(([member]) => member === name) ||
    project.usesSeenOn(instance, name).some(({ facts }) => facts.name);
  // What a getter reads through `__get` may become a property in this very run.
  const readsMagicName =
    getter && usesIn(getter).some(({ facts }) => facts.own && facts.name && !instance.findField(facts.name));
  if (isSpelt || readsMagicName || isUsedAsProperty()) return undefined;
  return getter.facts.accessor && getter.file.origin === 'project'
    ? findWork(getter, project)
    : certain(
        'signature',
        locate(instance),
        `has ${getter.facts.name}(), which is no plain getter and is not read as $${name}.`,
      );
};

/** `$this->name` never reaches a static field, whatever its type or default suggests. */
const staticField: ServiceCheck = ({ service, instance, name }) => {
  const touched = residualsOf(service).flatMap((residual) => touchesOf(residual).flatMap(({ field }) => field ?? []));
  const field = touched.map((other) => instance.findField(other)).find((found) => found?.facts.static);
  if (!field) return undefined;
  const message = `declares $${field.facts.name} static, and the code for $${name} uses it through $this.`;
  return certain('no-field', locate(field), message);
};

export const SERVICE_CHECKS: readonly ServiceCheck[] = [
  ignored,
  referenceGet,
  callerCheck,
  doubt,
  findRevival,
  readable,
  specialised,
  dynamicProperty,
  overridable,
  typedMagic,
  work,
  staticField,
];
