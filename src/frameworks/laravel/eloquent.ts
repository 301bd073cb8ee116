import type { Location } from '../../base/location.js';
import { lower } from '../../facts/type-ref.js';
import { conventionalMethod } from '../../guards/accessor-names.js';
import { isExposed, isHooked, isReplaced, type PropertyChange } from '../../guards/change.js';
import { untilUpgrade, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { below } from '../../guards/patterns/conventions.js';
import { columnsLike, hiddenAttribute } from '../../guards/patterns/records.js';
import type { Reason } from '../../guards/reasons/index.js';
import { locate } from '../../project/model.js';
import { findInFamily } from '../../query/class-traces.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';

/** `Model::__sleep()` names every property that `get_object_vars` lists, and `serialize()` fails on a virtual one. */
const SLEEPS_WITH_HOOKS: Requirement = { packages: ['laravel/framework', 'illuminate/database'], since: ['12.38'] };
const MUTATOR = /^(?:get|set).+Attribute$/i;

const models = below('Illuminate\\Database\\Eloquent\\Model');

/** The mutators and relations of the property's name. */
function attributeMethods(change: PropertyChange): Location[] {
  const { owner, name } = change;
  const mutator = `${name.replaceAll('_', '')}attribute`;
  return owner.family
    .flatMap((member) => conventionalMethod(member, ['get', 'set'], mutator) ?? member.findMethod(lower(name)) ?? [])
    .filter((method) => !isReplaced(method, change))
    .map((method) => locate(method));
}

export const eloquentProperty: Guard = function* (change, { project }) {
  const { owner, name, field } = change;
  if (!findInFamily(models(project), owner)) return;
  const onModel = (reason: Reason, clause: string): Iterable<Evidence> =>
    tracedIn(reason, models(project), owner, () => `declares an Eloquent model, ${clause}.`);

  if (/.Attribute$/.test(name)) yield* onModel('model-attribute', `which calls the mutator of ${name}`);
  const hidden = isExposed(change) ? [...columnsLike(change, project), ...attributeMethods(change)] : [];
  for (const location of hidden) yield hiddenAttribute(location, change);

  if (!isHooked(change)) return;
  if (field) yield* onModel('serialized', `whose __sleep() leaves out a hooked property such as $${name}`);
  if (field ?? isMet(SLEEPS_WITH_HOOKS, project)) return;
  const needed = describeRequirement(SLEEPS_WITH_HOOKS, project);
  yield* untilUpgrade(
    needed,
    onModel('framework-version', `which cannot be serialised with a virtual property before ${needed}`),
  );
};

export const eloquentMutator: MethodGuard = function* ({ owner, facts }, _, { project }) {
  if (!MUTATOR.test(facts.name)) return;
  yield* tracedIn(
    'model-attribute',
    models(project),
    owner,
    () => `declares an Eloquent model, which calls ${facts.name}() by convention.`,
  );
};
