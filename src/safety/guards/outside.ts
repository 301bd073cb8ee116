import { locate, type Use } from '../../index/model.js';
import type { Project } from '../../index/project.js';
import { isVisible } from '../../index/types/field-uses.js';
import { isOpen } from '../../index/types/type.js';
import { blocked } from '../blocker.js';
import { isExposed, type Guard, type PropertyChange } from '../change.js';
import { seen } from './observed.js';

/** Guards against uses of the name that reach no property today, and would reach the new one. */

const MAGIC = ['__get', '__set', '__isset', '__unset'];

/** The uses of the name that reach no property today: they fail, find nothing set, make a dynamic property or go to a magic method. */
export function usesFromOutside({ owner, name, declarations }: PropertyChange, project: Project): Use[] {
  const reachesField = ({ scope }: Use): boolean => declarations.some((field) => field.facts.name === name && isVisible(field, scope));
  return project.usesSeenOn(owner, name).filter((use) => !use.facts.static && !reachesField(use));
}

export const outsideUse: Guard = (change, { project }) => {
  if (!isExposed(change)) return undefined;
  const { owner, name } = change;
  const [use] = usesFromOutside(change, project);
  if (use) return blocked('outside-use', locate(use), `uses ${use.facts.name ? `->${name}` : 'a computed property name'}, which would now reach the property.`);
  return seen('outside-use', project.observers.findProperty('computed-use', owner, name), `which could now reach $${name}`);
};

/** Where a magic method answers for the class, a use on any unknown receiver may be one that works today. */
export const magicProperty: Guard = (change, { project }) => {
  const { owner, name } = change;
  const magic = isExposed(change) ? MAGIC.flatMap((key) => owner.implementations(key))[0] : undefined;
  if (!magic) return undefined;
  const isTagged = [...owner.relatives].some(({ facts }) => facts.tagged?.some(([member]) => member === name));
  if (isTagged || project.input.published) return blocked('magic-property', locate(magic), `declares ${magic.facts.name}(), which may answer for $${name} today.`);
  const use = project.catalogue.foreignUses.get(name)?.find(({ file, facts }) => isOpen(project.typeOf(file, facts.receiver)));
  return use && blocked('magic-property', locate(use), `uses ->${name} on an unknown receiver, which ${magic.facts.name}() may answer today.`);
};
