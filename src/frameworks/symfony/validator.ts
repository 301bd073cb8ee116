import { cached } from '../../base/maps.js';
import { traceAt, type Trace } from '../../base/trace.js';
import { locateText, membersIn, stemOf } from '../../facts/text/references.js';
import { partName, shortName } from '../../facts/type-ref.js';
import { attributeOf, conventionalMethod, isSetter } from '../../guards/accessor-names.js';
import { gainsType, isExposed, isHooked, isRenamed, isReshaped } from '../../guards/change.js';
import { traced } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { callsNamed, constructionsOf } from '../../query/calls.js';
import { annotatedWith, findInFamily, union, type ClassTraces } from '../../query/class-traces.js';
import { declares } from '../../query/libraries.js';
import { stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs, mappingsOf } from '../../query/references.js';
import { isMet } from '../../query/versions.js';
import { KNOWS_WRITE_VISIBILITY, VALIDATOR } from './property-access.js';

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

export const validatedGetter: MethodGuard = function* (method, _, { project }) {
  for (const trace of isSetter(method) ? [] : constraintsOn(getters(project), method.owner, attributeOf(method))) {
    yield traced(
      'validator',
      trace,
      (would) => `has a constraint for which the validator ${would} call ${method.facts.name}().`,
    );
  }
};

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

/** Auto-mapping infers constraints on each writable property, from the types and docblocks of it and its accessors. */
export const autoValidatedProperty: Guard = function* (change, { project }) {
  const { owner, field, name, writable } = change;
  if (!findInFamily(autoValidated(project), owner)) return;
  const type = field?.facts.type?.ref.map(partName) ?? ['mixed'];
  const isTypeAlike = type.length === 1 && /^(?:int|float|string|bool)$/.test(type[0] ?? '');
  const wasWritable = !isExposed(change) || conventionalMethod(owner, ['set'], name) !== undefined;
  const seemsWritable = writable === 'public' || !isMet(KNOWS_WRITE_VISIBILITY, project);
  const isAlike = wasWritable ? isTypeAlike && !isHooked(change) && !isRenamed(change) : !seemsWritable;
  if (isAlike) return;
  yield* tracedIn(
    'validator',
    autoValidated(project),
    owner,
    (would) => `has the validator infer the constraints of $${name}, which ${would} change.`,
  );
};
