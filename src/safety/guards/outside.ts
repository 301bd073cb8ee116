import { locate, type Use } from '../../index/model.js';
import type { Sighting } from '../../index/observers.js';
import type { Project } from '../../index/project.js';
import { isVisible } from '../../index/types/field-uses.js';
import { isOpen } from '../../index/types/type.js';
import type { PlanContext } from '../../plan/transform.js';
import { blocked, type Blocker } from '../blocker.js';
import { isExposed, type Guard, type PropertyChange } from '../change.js';
import { seen } from './observed.js';

/** Guards against uses of the name that reach no property today, and would reach the new one. */

const MAGIC = ['__get', '__set', '__isset', '__unset'];

/**
 * What specialising the magic methods shows of a change: the property answers every use as they did,
 * they reject the name, they may serve it in a way that is not known, or they answer differently.
 */
export type MagicVerdict = 'alike' | 'not-served' | 'unknown' | Blocker;

/** A transform that has specialised the magic methods adds this to its context. */
export interface MagicAware {
  judgeMagic?: (change: PropertyChange) => MagicVerdict;
}

function verdictOn(change: PropertyChange, { judgeMagic }: PlanContext & MagicAware): MagicVerdict {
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
  if (use)
    return blocked(
      'outside-use',
      locate(use),
      `uses ${use.facts.name ? `->${name}` : 'a computed property name'}, which would now reach the property.`,
    );
  const seesField = ({ inside }: Sighting): boolean =>
    change.declarations.some(
      (field) =>
        field.facts.name === name &&
        !!inside &&
        (field.facts.visibility === 'private' ? inside.sharesScopeWith(field.owner) : inside.overlaps(field.owner)),
    );
  const sighting =
    project.observers.findProperty('computed-use', owner, name) ??
    project.observers.findProperty('outside-use', owner, name, (found) => !seesField(found));
  return seen('outside-use', sighting, `which could now reach $${name}`);
};

/** Where a magic method answers for the class, a use on any unknown receiver may be one that works today. */
export const magicProperty: Guard = (change, context) => {
  if (verdictOn(change, context) !== 'unknown') return undefined;
  const { project } = context;
  const { owner, name } = change;
  const magic = isExposed(change) ? MAGIC.flatMap((key) => owner.implementations(key))[0] : undefined;
  if (!magic) return undefined;
  const isTagged = [...owner.relatives].some(({ facts }) => facts.tagged?.some(([member]) => member === name));
  if (isTagged || project.input.published)
    return blocked(
      'magic-property',
      locate(magic),
      `declares ${magic.facts.name}(), which may answer for $${name} today.`,
    );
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
