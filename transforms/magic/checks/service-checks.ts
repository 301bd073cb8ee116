import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { walk } from '../../../src/php/walk.js';
import { callsIn, locate, usesIn, type FunctionInfo, type Method, type Use } from '../../../src/project/model.js';
import { matchesPattern, namePatterns } from '../../../src/project/name-patterns.js';
import { isProven, provenBy, UNPROVEN } from '../../../src/types/proof.js';
import { findWork } from '../../accessors/candidates/purity.js';
import { methodFrom, scopeOf } from '../../specialiser/expressions/members.js';
import type { Residual } from '../../specialiser/specialise.js';
import { findNode, functionName } from '../../specialiser/syntax.js';
import type { PlanContext } from '../../transform.js';
import { accepts, type Behaviour } from '../survey/behaviour.js';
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
  return method && blocked('ignored', locate(method), 'is marked @hookshift-ignore.');
};

export const referenceGet: ServiceCheck = ({ service: { get } }) =>
  get?.method.facts.byReference
    ? blocked(
        'reference-get',
        locate(get.method),
        'declares &__get(), through which callers can change what it returns.',
      )
    : undefined;

const SEES_CALLER = /^debug_(?:print_)?backtrace$/;

/** A backtrace that only words the message of a rejection decides nothing. */
export const callerCheck: ServiceCheck = (behaviour) => {
  const { get, set } = behaviour.service;
  const deciding = [get, accepts(behaviour) ? set : undefined].find(
    (residual) => residual && findNode(residual.statements, (node) => SEES_CALLER.test(functionName(node) ?? '')),
  );
  return (
    deciding &&
    blocked(
      'caller-check',
      locate(deciding.method),
      `reads the backtrace in ${deciding.method.facts.name}(), which a hook would change.`,
    )
  );
};

export const doubt: ServiceCheck = ({ service, isNamed, instance, name }) => {
  const doubts = residualsOf(service).flatMap(({ trace }) => trace.doubt ?? []);
  const open =
    doubts[0] ??
    blocked(
      'open-bag',
      locate(service.get?.method ?? instance),
      `serves ${name ? `$${name} like ` : ''}any ${name ? 'other ' : ''}name.`,
    );
  // An array that only decides whether `$this->$name` is returned is a list of names, not a bag of values.
  const isList =
    doubts.length > 0 &&
    !!service.get &&
    resultsOf(service.get).some(
      (result) => isOwnFetch(result) && (result.name.kind !== 'identifier' || result.name.text === name),
    );
  return (
    doubts.find(({ reason }) => reason === 'list-changes') ??
    (isNamed ? undefined : isList ? { ...open, reason: 'list-changes' } : open)
  );
};

/** After `unset`, PHP sends every use of a field to the magic methods, also from inside the class. */
export function findRevival({ field, name, service }: Behaviour): Evidence | undefined {
  const use =
    field &&
    service.question.project
      .usesOf(field)
      .find(
        ({ facts, scope }) =>
          facts.access === 'unset' && !isPropertyMagic(scope) && (facts.own || field.facts.visibility !== 'public'),
      );
  return (
    use &&
    blocked(
      'unset-field',
      locate(use),
      `unsets $${name}, after which the magic methods answer for it inside the class too.`,
    )
  );
}

const readable: ServiceCheck = ({ read, service, instance, name }) =>
  read === 'none'
    ? blocked('write-only', locate(service.set?.method ?? instance), `accepts $${name}, which cannot be read.`)
    : undefined;

const specialised: ServiceCheck = ({ service }) =>
  residualsOf(service).find((residual) => residual.statements && residual.trace.failure)?.trace.failure;

/** The methods of `$this` that the code calls, directly or through one another. */
function helpersOf({ instance }: Behaviour, residual: Residual): Set<FunctionInfo> {
  const helpers = new Set<FunctionInfo>();
  const add = (helper: Method | undefined): void => void (helper && helpers.add(helper));
  walk(residual.statements, (node) => {
    const name = ownCallName(node);
    if (name !== undefined) add(methodFrom(instance, scopeOf(residual.method, instance), name));
  });
  for (const helper of helpers) {
    for (const { facts } of callsIn(helper)) {
      if (facts.own !== undefined) add(methodFrom(instance, helper.owner ?? instance, facts.name));
    }
  }
  return helpers;
}

/** PHP does not call a magic method again for the name that it is serving: such a use means a dynamic property. */
export const dynamicProperty: ServiceCheck = (behaviour, { project }) => {
  const {
    service: { get, set },
    name,
    field,
  } = behaviour;
  for (const residual of field
    ? []
    : [get, behaviour.write === 'absent' ? undefined : set].filter((candidate) => candidate !== undefined)) {
    const mayName = ({ file, facts }: Use): boolean =>
      !!facts.own &&
      (facts.name
        ? facts.name === name
        : namePatterns(project.hierarchy, file, facts.computed ?? 0).some((pattern) => matchesPattern(pattern, name)));
    const isMeant = ({ field: touched, access }: Touch): boolean =>
      name
        ? touched === name ||
          (reachesAnyField(residual, touched) && [...residual.trace.methods].flatMap(usesIn).some(mayName))
        : residual === get && !touched && access !== 'read';
    const use = name ? [...helpersOf(behaviour, residual)].flatMap(usesIn).find(mayName) : undefined;
    const evidence = `can use $this->${name || '$name'} while ${residual.method.facts.name}() serves it, which then means a dynamic property.`;
    if (use ?? touchesOf(residual).some(isMeant)) {
      return blocked('dynamic-property', locate(use ?? residual.method), evidence);
    }
  }
  return undefined;
};

const overridable: ServiceCheck = (behaviour, { project }) => {
  const { instance, service } = behaviour;
  const entries = residualsOf(service).map(({ method }) => method);
  const open = project.input.published && !instance.facts.final ? entries[0] : undefined;
  if (open) {
    return blocked(
      'public-api',
      locate(open),
      `declares ${open.facts.name}(), which a subclass outside the project may override.`,
    );
  }
  const double = project.observers.find(
    'double',
    instance,
    ({ only }) => !only || entries.some(({ facts }) => only.includes(facts.key)),
  );
  return (
    double &&
    blocked('mocked', double.location, `makes ${double.by} of ${double.class.name}, which replaces its magic methods.`)
  );
};

/** A type on the magic method converts or rejects values of every name, which only a field of that very type does too. */
const typedMagic: ServiceCheck = (behaviour, { project: { proof } }) => {
  const {
    service: { get, set },
    field,
    read,
    write,
  } = behaviour;
  const stored = field?.facts.type ? provenBy(field.facts.type.ref, field.owner) : UNPROVEN;
  const [result, parameter] = [
    get?.method.facts.returnType,
    accepts(behaviour) ? set?.method.facts.parameters[1]?.type : undefined,
  ];
  const promised = result ? provenBy(result.ref, get?.method.owner) : UNPROVEN;
  if (get && isProven(promised) && field && !(read === 'plain' && proof.fits(stored, promised))) {
    return blocked('getter-type', locate(get.method), 'gives __get() a return type that the field does not have.');
  }
  if (get && isProven(promised) && !field && write !== 'absent' && write !== 'rejected') {
    return blocked(
      'getter-type',
      locate(get.method),
      'gives __get() a return type, which on a property would also convert what is written.',
    );
  }
  const accepted = parameter ? provenBy(parameter.ref, set?.method.owner) : UNPROVEN;
  return set && isProven(accepted) && !(write === 'plain' && proof.same(stored, accepted))
    ? blocked('setter-type', locate(set.method), 'gives the value of __set() a type that the property would not have.')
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
  const isWanted = (): boolean =>
    !!instance.facts.tagged?.some(([member]) => member === name) ||
    project.usesSeenOn(instance, name).some(({ facts }) => facts.name);
  // What a getter reads through `__get` may become a property in this very run.
  const readsMagicName =
    getter && usesIn(getter).some(({ facts }) => facts.own && facts.name && !instance.findField(facts.name));
  if (isSpelt || readsMagicName || isWanted()) return undefined;
  return getter.facts.accessor && getter.file.origin === 'project'
    ? findWork(getter, project)
    : blocked(
        'signature',
        locate(instance),
        `has ${getter.facts.name}(), which is no plain getter and is not read as $${name}.`,
      );
};

/** `$this->name` never reaches a static field, whatever its type or default suggests. */
const staticField: ServiceCheck = ({ service, instance, name }) => {
  const touched = residualsOf(service).flatMap((residual) => touchesOf(residual).flatMap(({ field }) => field ?? []));
  const field = touched.map((other) => instance.findField(other)).find((found) => found?.facts.static);
  return (
    field &&
    blocked(
      'no-field',
      locate(field),
      `declares $${field.facts.name} static, and the code for $${name} uses it through $this.`,
    )
  );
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
