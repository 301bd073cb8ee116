import type { Location } from '../../base/location.js';
import { lower } from '../../facts/type-ref.js';
import { conventionalMethod } from '../../guards/accessor-names.js';
import { isExposed, isHooked, isReplaced, type PropertyChange } from '../../guards/change.js';
import { traced, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { below } from '../../guards/patterns/conventions.js';
import { findColumn, hiddenAttribute } from '../../guards/patterns/records.js';
import type { Reason } from '../../guards/reasons/index.js';
import { locate } from '../../project/model.js';
import { findInFamily } from '../../query/class-traces.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';

/** `Model::__sleep()` names every property that `get_object_vars` lists, and `serialize()` fails on a virtual one. */
const SLEEPS_WITH_HOOKS: Requirement = { packages: ['laravel/framework', 'illuminate/database'], since: ['12.38'] };
const MUTATOR = /^(?:get|set).+Attribute$/i;

const models = below('Illuminate\\Database\\Eloquent\\Model');

/** A mutator or a relation of the property's name. */
function findAttributeMethod(change: PropertyChange): Location | undefined {
  const { owner, name } = change;
  const mutator = `${name.replaceAll('_', '')}attribute`;
  const method = owner.family
    .map((member) => conventionalMethod(member, ['get', 'set'], mutator) ?? member.findMethod(lower(name)))
    .find(Boolean);
  return method && !isReplaced(method, change) ? locate(method) : undefined;
}

export const eloquentProperty: Guard = (change, { project }) => {
  const { owner, name, field } = change;
  const model = findInFamily(models(project), owner);
  if (!model) return undefined;
  const onModel = (reason: Reason, clause: string): Evidence =>
    traced(reason, model, `declares an Eloquent model, ${clause}.`);

  if (/.Attribute$/.test(name)) return onModel('model-attribute', `which calls the mutator of ${name}`);
  const hidden = isExposed(change) ? (findColumn(change, project) ?? findAttributeMethod(change)) : undefined;
  if (hidden) return hiddenAttribute(hidden, change);

  if (!isHooked(change)) return undefined;
  if (field) return onModel('serialized', `whose __sleep() leaves out a hooked property such as $${name}`);
  if (isMet(SLEEPS_WITH_HOOKS, project)) return undefined;
  const needed = describeRequirement(SLEEPS_WITH_HOOKS, project);
  return onModel('framework-version', `which cannot be serialised with a virtual property before ${needed}`);
};

export const eloquentMutator: MethodGuard = ({ owner, facts }, _, { project }) => {
  const model = MUTATOR.test(facts.name) ? findInFamily(models(project), owner) : undefined;
  return (
    model && traced('model-attribute', model, `declares an Eloquent model, which calls ${facts.name}() by convention.`)
  );
};
