import type { Flow } from '../../flow/observers.js';
import { locate, type Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isVisible } from '../../types/field-uses.js';
import { isOpen } from '../../types/type.js';
import { isExposed, type PropertyChange } from '../change.js';
import { blocked } from '../evidence.js';
import type { Guard, GuardContext, MagicVerdict } from '../guard.js';
import { seen } from './observed.js';

/** Guards against uses of the name that reach no property today, and would reach the new one. */

const MAGIC = ['__get', '__set', '__isset', '__unset'];

function verdictOn(change: PropertyChange, { judgeMagic }: GuardContext): MagicVerdict {
  return judgeMagic?.(change) ?? 'unknown';
}

/** The uses of the name that reach no property today: they fail, find nothing set, make a dynamic property or go to a magic method. */
export function usesFromOutside({ owner, name, declarations }: PropertyChange, project: Project): Use[] {
  const reachesField = ({ scope }: Use): boolean =>
    declarations.some((field) => field.facts.name === name && isVisible(field, scope));
  return project.usesSeenOn(owner, name).filter((use) => !use.facts.static && !reachesField(use));
}

export const outsideUse: Guard = (change, context) => {
  const verdict = verdictOn(change, context);
  if (typeof verdict === 'object') return verdict;
  if (!isExposed(change) || verdict === 'alike') return undefined;
  const { project } = context;
  const { owner, name } = change;
  const [use] = usesFromOutside(change, project);
  if (use) {
    return blocked(
      'outside-use',
      locate(use),
      `uses ${use.facts.name ? `->${name}` : 'a computed property name'}, which would now reach the property.`,
    );
  }
  const seesField = ({ inside }: Flow): boolean =>
    change.declarations.some(
      (field) =>
        field.facts.name === name &&
        !!inside &&
        (field.facts.visibility === 'private' ? inside.sharesScopeWith(field.owner) : inside.overlaps(field.owner)),
    );
  const flow =
    project.observers.findProperty('computed-use', owner, name) ??
    project.observers.findProperty('outside-use', owner, name, (found) => !seesField(found));
  return seen('outside-use', flow, `which could now reach $${name}`);
};

/** Where a magic method answers for the class, a use on any unknown receiver may be one that works today. */
export const magicProperty: Guard = (change, context) => {
  if (verdictOn(change, context) !== 'unknown') return undefined;
  const { project } = context;
  const { owner, name } = change;
  const magic = isExposed(change) ? MAGIC.flatMap((key) => owner.implementations(key))[0] : undefined;
  if (!magic) return undefined;
  const isTagged = [...owner.relatives].some(({ facts }) => facts.tagged?.some(([member]) => member === name));
  if (isTagged || project.input.published) {
    return blocked(
      'magic-property',
      locate(magic),
      `declares ${magic.facts.name}(), which may answer for $${name} today.`,
    );
  }
  const use = project.catalogue.foreignUses
    .get(name)
    ?.find(({ file, facts }) => isOpen(project.typeOf(file, facts.receiver)));
  return (
    use &&
    blocked(
      'magic-property',
      locate(use),
      `uses ->${name} on an unknown receiver, which ${magic.facts.name}() may answer today.`,
    )
  );
};
