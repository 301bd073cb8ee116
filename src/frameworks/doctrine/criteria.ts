import type { Location } from '../../base/location.js';
import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { CallRule } from '../../facts/summary/state/scope.js';
import { stemOf } from '../../facts/text/references.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isSetter } from '../../guards/accessor-names.js';
import { isExposed, isRenamed } from '../../guards/change.js';
import { possible } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { locate, type Call, type ClassInfo } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { callsNamed, constructionsOf, leavesProject } from '../../query/calls.js';
import { findInFamily, reaching } from '../../query/class-traces.js';
import { namesIn } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { receiverOf } from '../../query/values.js';
import { entities } from './entities.js';

/** Criteria read a field through the getter of its name in any spelling, and else as the property of that very name.
 * From version 3 on they take the stored value. */

const NAMESPACE = 'Doctrine\\Common\\Collections\\';
const COMPARISONS = 'eq neq gt gte lt lte in notin isnull isnotnull contains memberof startswith endswith';

export const CRITERIA_RULE: CallRule = { names: exactly(`${COMPARISONS} orderby`), record: recordLiteralArguments };

interface Step {
  /** With `*` for any text. */
  name: string;
  location: Location;
}

function pathsOf({ file, facts }: Call, project: Project): string[] {
  const literal = facts.literals?.[0];
  if (Array.isArray(literal)) return literal.map(([key]) => (typeof key === 'string' ? key : '*'));
  if (typeof literal === 'string') return [literal];
  return facts.name === 'orderby' ? ['*'] : project.namesOf(file, facts.args[0]);
}

/** The query builder has methods of the same names. */
function mayBuildCriteria({ file, facts }: Call, project: Project): boolean {
  const { atoms } = project.typeOf(file, facts.target);
  if (atoms.length === 0) return namesIn(file).includes(`${NAMESPACE}Criteria`);
  return atoms.some((atom) => /^Doctrine\\Common\\Collections\\(?:Criteria|ExpressionBuilder)$/.test(atom.class.name));
}

const steps = perProject((project): Step[] => {
  const built = callsNamed(project, ...COMPARISONS.split(' '), 'orderby').filter((call) =>
    mayBuildCriteria(call, project),
  );
  const comparisons = constructionsOf(project).get(`${NAMESPACE}Expr\\Comparison`) ?? [];
  const ordered = (constructionsOf(project).get(`${NAMESPACE}Criteria`) ?? []).filter(
    ({ facts }) => facts.args.length > 1,
  );
  const stepsOf = (call: Call, paths: string[]): Step[] =>
    paths.flatMap((path) => path.split('.')).map((name) => ({ name, location: locate(call) }));
  return [
    ...[...built, ...comparisons].flatMap((call) => stepsOf(call, pathsOf(call, project))),
    ...ordered.flatMap((call) => stepsOf(call, ['*'])),
  ];
});

const matched = perProject((project) => {
  const calls = callsNamed(project, 'matching').filter((call) => leavesProject(call, project));
  return reaching(
    project,
    calls.map((call) => ({ ...receiverOf(call), location: locate(call) })),
    'everything',
  );
});

/** A mapped collection holds entities that no code has put there. */
function stepsOn(owner: ClassInfo, project: Project): Step[] {
  const all = steps(project);
  return all.length > 0 && (findInFamily(entities(project), owner) ?? findInFamily(matched(project), owner)) ? all : [];
}

export const criteriaGetter: MethodGuard = (method, change, { project }) => {
  const { owner, facts } = method;
  if (isSetter(method) || facts.visibility !== 'public') return [];
  const stems = [stemOf(attributeOf(method)), stemOf(facts.name)];
  // A criterion on an entity has to name a mapped field, for the database.
  const mayBeAny = !findInFamily(entities(project), owner) || change.field?.facts.name !== change.name;
  const hasFallback = owner.family.some((member) => member.findMethod('__call') ?? member.isA('ArrayAccess'));
  const misses = ({ name }: Step): boolean =>
    name.includes('*')
      ? mayBeAny || hasFallback
      : stems.includes(stemOf(name)) && (name !== change.name || hasFallback);
  return stepsOn(owner, project)
    .filter(misses)
    .map(({ location }) => possible('property-path', location, `has a criterion that may call ${facts.name}().`));
};

export const criteriaProperty: Guard = (change, { project }) => {
  const { owner, name, field } = change;
  const isNew = isExposed(change) && !conventionalMethod(owner, [...GETTER_PREFIXES, ''], stemOf(name));
  const differs = (step: Step): boolean =>
    (isNew && step.name === name) || (isRenamed(change) && matchesPattern(step.name, field?.facts.name ?? ''));
  return stepsOn(owner, project)
    .filter(differs)
    .map(({ location }) => possible('property-path', location, `has a criterion that may find $${name} changed.`));
};
