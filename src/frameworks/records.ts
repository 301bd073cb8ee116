import type { Location } from '../base/location.js';
import { lower } from '../facts/type-ref.js';
import { isExposed, type PropertyChange } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, MethodGuard } from '../guards/guard.js';
import { callsIn, locate } from '../project/model.js';
import type { Project } from '../query/project.js';
import { conventionalMethod, isHooked } from './accessor-names.js';
import { descendingFrom, findMark, perProject } from './marks.js';
import { quotes } from './usage.js';
import { describeRequirement, isMet, type Requirement } from './versions.js';

/** Eloquent's models and Yii's ActiveRecord keep a row in an array behind `__get` and `__set`, so a declared property hides a column. */

/** `Model::__sleep()` names every property that `get_object_vars` lists, and `serialize()` fails on a virtual one. */
const SLEEPS_WITH_HOOKS: Requirement = { packages: ['laravel/framework', 'illuminate/database'], since: ['12.38'] };
const MUTATOR = /^(?:get|set).+Attribute$/i;
const STARTS_QUERY = /^(?:has(?:one|many)|belongsto|morph|find|via|get[a-z])/;

const models = perProject((project) => descendingFrom(project, 'Illuminate\\Database\\Eloquent\\Model'));
export const activeRecords = perProject((project) =>
  descendingFrom(project, 'yii\\db\\BaseActiveRecord', 'yii\\db\\ActiveRecord', 'CActiveRecord'),
);

/** The columns are in the database, so any string that could name one counts: in a migration, a query, `$fillable` or an array key. */
function findColumn({ owner, name }: PropertyChange, project: Project): Location | undefined {
  const keyed = [...owner.relatives].find(({ inProject, file }) => inProject && quotes(file, name, project));
  return keyed
    ? locate(keyed)
    : project.catalogue.findMention(name, ({ kind, word }) => kind === 'string' && word === name)?.location;
}

export const eloquentProperty: Guard = (change, { project }) => {
  const { owner, name, field } = change;
  const model = findMark(models(project), owner);
  if (!model) return undefined;
  if (/.Attribute$/.test(name)) {
    return blocked('model-attribute', model, `declares an Eloquent model, which calls the mutator of ${name}.`);
  }
  const mutator = `${name.replaceAll('_', '')}attribute`;
  const method = owner.family
    .map((member) => conventionalMethod(member, ['get', 'set'], mutator) ?? member.findMethod(lower(name)))
    .find(Boolean);
  const isOwnGetter = method && (change.hookBodies.includes(method) || change.replaced.includes(method));
  const hidden = isExposed(change)
    ? (findColumn(change, project) ?? (method && !isOwnGetter ? locate(method) : undefined))
    : undefined;
  if (hidden) {
    return blocked(
      'model-attribute',
      hidden,
      `suggests that ${owner.name} has an attribute ${name}, which the property would hide.`,
    );
  }
  if (!isHooked(change)) return undefined;
  if (field) {
    return blocked(
      'serialized',
      model,
      `declares an Eloquent model, whose __sleep() leaves out a hooked property such as $${name}.`,
    );
  }
  if (isMet(SLEEPS_WITH_HOOKS, project)) return undefined;
  const needed = describeRequirement(SLEEPS_WITH_HOOKS, project);
  return blocked(
    'framework-version',
    model,
    `declares an Eloquent model, which cannot be serialised with a virtual property before ${needed}.`,
  );
};

export const eloquentMutator: MethodGuard = ({ owner, facts }, _, { project }) => {
  const model = MUTATOR.test(facts.name) ? findMark(models(project), owner) : undefined;
  return (
    model && blocked('model-attribute', model, `declares an Eloquent model, which calls ${facts.name}() by convention.`)
  );
};

export const activeRecordProperty: Guard = (change, { project }) => {
  const { owner, name } = change;
  if (!isExposed(change) || !findMark(activeRecords(project), owner)) return undefined;
  // `$order->items` runs the query that `getItems()` returns, and keeps its rows.
  const query = owner
    .implementations(`get${lower(name)}`)
    .flatMap(callsIn)
    .find(({ facts }) => STARTS_QUERY.test(facts.name));
  if (query) {
    return blocked(
      'model-attribute',
      locate(query),
      `may build the query of a relation ${name}, which the property would hide.`,
    );
  }
  const column = findColumn(change, project);
  return (
    column &&
    blocked(
      'model-attribute',
      column,
      `suggests that ${owner.name} has an attribute ${name}, which the property would hide.`,
    )
  );
};
