import { cached } from '../../base/maps.js';
import { traceAt, type Trace } from '../../base/trace.js';
import { locateText, membersIn, stemOf } from '../../facts/text/references.js';
import { partName, shortName } from '../../facts/type-ref.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isSetter } from '../../guards/accessor-names.js';
import { gainsType, isExposed, isRenamed, isReshaped } from '../../guards/change.js';
import { certain, possible, small, traced, type Evidence, type Wording } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { alwaysHasValue } from '../../guards/initialisation.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import type { Reason } from '../../guards/reasons/index.js';
import { locate, type ClassInfo, type Field, type Method } from '../../project/model.js';
import { callsNamed, constructionsOf } from '../../query/calls.js';
import { annotatedWith, findInFamily, union, type ClassTraces } from '../../query/class-traces.js';
import { declares } from '../../query/libraries.js';
import { stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs, mappingsOf } from '../../query/references.js';
import { isMet } from '../../query/versions.js';
import { VALIDATOR } from './property-access.js';
import { inferenceLostWith, infersAlike, KNOWS_WRITE_VISIBILITY } from './property-info.js';

/** The validator reads a constrained field by reflection, which runs a get hook. It calls a constrained getter. */

const CONSTRAINTS = 'Symfony\\Component\\Validator\\Constraints\\';

type Constrained = Map<ClassInfo, Map<string, Trace>>;

/** The stems that mapping files and `loadValidatorMetadata()` give constraints, for each class. */
function constrained(project: Project, member: 'property' | 'getter'): Constrained {
  const found: Constrained = new Map();
  const add = (owner: ClassInfo, name: string, trace: Trace): void => {
    cached(found, owner, () => new Map<string, Trace>()).set(stemOf(name), trace);
  };
  for (const [owner, mapping] of mappingsOf(project, 'validator')) {
    const trace = traceAt(locateText(mapping), mapping.certainty);
    for (const name of membersIn(mapping, member)) add(owner, name, trace);
  }
  for (const call of callsNamed(project, `add${member}constraint`, `add${member}constraints`)) {
    const name = stringAt(call.file, call.facts.args[0]);
    if (call.scope.owner && name) add(call.scope.owner, name, traceAt(locate(call), 'certain'));
  }
  return found;
}

const fields = perProject((project) => constrained(project, 'property'));
const getters = perProject((project) => constrained(project, 'getter'));

function constraintsOn(found: Constrained, owner: ClassInfo, name: string): Trace[] {
  return found.size === 0
    ? []
    : [...owner.relatives].flatMap((relative) => found.get(relative)?.get(stemOf(name)) ?? []);
}

export const validatedField: Guard = function* (change, { project }) {
  const { owner, field } = change;
  if (!field || !(change.getHook || isRenamed(change))) return;
  const { name, annotations } = field.facts;
  const isAnnotated = annotations?.some((annotation) => annotation.startsWith('Symfony\\Component\\Validator\\'));
  const own = isAnnotated ? [traceAt(locate(field), 'certain')] : [];
  for (const trace of [...own, ...constraintsOn(fields(project), owner, name)]) {
    yield traced(
      'validator',
      trace,
      (would) => `constrains the stored value of $${name}, which the validator ${would} no longer read.`,
    );
  }
};

export const validatedGetter: MethodGuard = function* (method, change, { project }) {
  const { owner, facts } = method;
  for (const trace of isSetter(method) ? [] : constraintsOn(getters(project), owner, attributeOf(method))) {
    yield traced(
      'validator',
      trace,
      (would) => `has a constraint for which the validator ${would} call ${facts.name}().`,
    );
  }
  if (!hasConstraint(method)) return;
  const { field, name } = change;
  // A constraint on a property finds null where the getter threw.
  if (isSetter(method) || attributeOf(method) !== name || (field && !alwaysHasValue(field, project))) {
    yield certain('validator', locate(method), `has a constraint that would check something else on $${name}.`);
  }
  const members = [...owner.relatives].flatMap((relative) => [
    ...relative.fields.values(),
    ...relative.methods.values(),
  ]);
  if (members.some((member) => member !== method && hasConstraint(member))) {
    yield possible(
      'key-order',
      locate(method),
      `has a constraint whose violations may come at another place on $${name}.`,
    );
  }
};

function hasConstraint({ facts }: Field | Method): boolean {
  return !!facts.annotations?.some((annotation) => annotation.startsWith(CONSTRAINTS));
}

/** The classes that have the constraint: by an attribute, in a mapping file, or from their own code. */
function classesWith(constraint: string, project: Project): ClassTraces {
  const traces = annotatedWith(project, new RegExp(String.raw`\\(?:Constraints|Assert)\\${constraint}$`));
  for (const [owner, mapping] of mappingsOf(project, 'validator')) {
    const isListed = membersIn(mapping, 'constraint').some((name) => shortName(name) === constraint);
    if (isListed) traces.set(owner, traceAt(locateText(mapping), mapping.certainty));
  }
  for (const call of constructionsOf(project).get(CONSTRAINTS + constraint) ?? []) {
    if (call.scope.owner) traces.set(call.scope.owner, traceAt(locate(call), 'certain'));
  }
  return traces;
}

const cascading = perProject((project) => classesWith('Cascade', project));

/** `Cascade` validates the value of each property that its class sees, if that has a class or `array` for a type. */
export const cascadedProperty: Guard = function* (change, { project }) {
  const { owner, field, name } = change;
  const all = cascading(project);
  const type = change.type ?? field?.facts.type?.ref.map(partName) ?? [];
  if (all.size === 0 || !type.some((part) => /^(?:[\\&]|array$|self$|static$)/.test(part))) return;
  const comesToSee = (member: ClassInfo): boolean =>
    field?.facts.visibility === 'private' && !member.sharesScopeWith(field.owner);
  const differs = gainsType(change) || isReshaped(change);
  const affected = owner.family.filter((member) => differs || comesToSee(member));
  for (const trace of affected.flatMap((member) => all.get(member) ?? [])) {
    yield traced(
      'validator',
      trace,
      (would) => `has the validator cascade into $${name}, which it ${would} find changed.`,
    );
  }
};

const autoValidated = perProject((project): ClassTraces => {
  const configured = declares(project, VALIDATOR) ? [] : [mappedAs(project, 'auto-validated')];
  return union(classesWith('EnableAutoMapping', project), ...configured);
});

/** Auto-mapping infers constraints on each writable property, from the type that PropertyInfo finds. */
export const autoValidatedProperty: Guard = function* (change, { project }) {
  const { owner, field, name, writable } = change;
  if (!findInFamily(autoValidated(project), owner)) return;
  const inferred = (reason: Reason, how: string): Iterable<Evidence> =>
    tracedIn(
      reason,
      autoValidated(project),
      owner,
      (would) => `has the validator infer the constraints of $${name}, which ${would} ${how}.`,
    );
  const wasWritable = !isExposed(change) || mutatorsOf(owner, name).length > 0;
  if (!wasWritable) {
    if (writable === 'public' || !isMet(KNOWS_WRITE_VISIBILITY, project)) yield* inferred('validator', 'be new');
    return;
  }
  if (!field || isRenamed(change) || change.getHook || !infersAlike(change, project)) {
    yield* inferred('validator', 'change');
  }
  if (field && isExposed(change) && overtakesViolation(field, project)) {
    yield* inferred('key-order', 'be checked earlier');
  }
};

function mutatorsOf(owner: ClassInfo, name: string): Method[] {
  const singulars = [
    name,
    name.replace(/e?s$/, ''),
    name.replace(/s$/, ''),
    name.replace(/ies$/, 'y'),
    name.replace(/ren$/, ''),
  ];
  const ofItems = singulars.flatMap((singular) =>
    ['add', 'remove'].map((verb) => conventionalMethod(owner, [verb], singular)),
  );
  return [conventionalMethod(owner, ['set'], name), ...ofItems].filter((method) => method !== undefined);
}

/** Public properties come first among those with no constraint of their own. That shows only where two can fail. */
function overtakesViolation(field: Field, project: Project): boolean {
  const { owner } = field;
  const mayFail = (other: Field): boolean => {
    const isNullable = other.facts.type?.ref.some((part) => part === 'null' || part === 'array') ?? true;
    const isWritable = other.facts.visibility === 'public' && !other.facts.setVisibility;
    return (
      !hasConstraint(other) &&
      (isWritable || mutatorsOf(owner, other.facts.name).length > 0) &&
      (isNullable || !alwaysHasValue(other, project))
    );
  };
  const failing = [...owner.relatives].flatMap((relative) => [...relative.fields.values()]).filter(mayFail);
  const lineOf = ({ facts: { name } }: Field): number => {
    const getters = GETTER_PREFIXES.flatMap((prefix) => conventionalMethod(owner, [prefix], name) ?? []);
    return Math.min(...[...getters, ...mutatorsOf(owner, name)].map(({ facts }) => facts.line));
  };
  // Only the field whose accessors come first may move, so no two change places.
  const precedes = (other: Field): boolean =>
    other.owner !== owner || other.facts.visibility === 'public' || lineOf(other) <= lineOf(field);
  return failing.includes(field) && failing.some((other) => other !== field && precedes(other));
}

export const autoValidatedAccessor: MethodGuard = function* (method, change, { project }) {
  const { owner, facts } = method;
  if (!findInFamily(autoValidated(project), owner) || mutatorsOf(owner, change.name).length === 0) return;
  const isLost = isSetter(method) && change.writable !== 'public';
  const loss = isLost ? 'type' : inferenceLostWith(method, change, project);
  const wording: Wording = (would) =>
    `has the validator infer constraints from ${facts.name}(), which ${would} change.`;
  for (const evidence of loss ? tracedIn('validator', autoValidated(project), owner, wording) : []) {
    yield loss === 'check' ? small(evidence) : evidence;
  }
};
