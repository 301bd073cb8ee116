import { referencesOf } from '../facts/text/read-text.js';
import { locateText } from '../facts/text/references.js';
import { isExposed, isReshaped, type PropertyChange } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, GuardContext, MethodGuard } from '../guards/guard.js';
import type { ClassInfo } from '../project/model.js';
import { isSetter, replacesMagic } from './accessor-names.js';
import { findMark } from './marks.js';
import { chosenInTemplates, encodedInTemplates, mayConcern } from './views.js';
import { isComponent } from './yii.js';

/** Guards for what all template engines share, and for configuration. Neither kind of file is ever edited. */

const CONFIGURATION = /\.(?:ya?ml|neon|xml|json|ini)(?:\.dist)?$/i;

export const namedInText: MethodGuard = ({ facts }, _, { project }) => {
  const reference = facts.visibility === 'public' ? referencesOf(project).methods.get(facts.key) : undefined;
  if (!reference) return undefined;
  return CONFIGURATION.test(reference.file.path)
    ? blocked('named-in-config', locateText(reference), `names ${facts.name}, which a framework may call.`)
    : blocked('named-in-template', locateText(reference), `calls ${facts.name}().`);
};

export const chosenByTemplate: MethodGuard = (method, _, { project }) => {
  const location = isSetter(method) ? undefined : findMark(chosenInTemplates(project), method.owner);
  return (
    location &&
    blocked('named-in-template', location, `chooses a member at run time, on what may be a ${method.owner.name}.`)
  );
};

/** A `__get` that may give another value for the name than the property will. Yii's calls the getter. */
export function hasRivalMagic(instance: ClassInfo, change: PropertyChange, context: GuardContext): boolean {
  if (!instance.findMethod('__get') || replacesMagic(change) || isComponent(instance, context.project)) return false;
  const verdict = context.judgeMagic?.(change);
  return verdict !== 'alike' && verdict !== 'not-served';
}

/** `$story->year` finds nothing set today, or goes to `__get`. */
export const templateProperty: Guard = (change, context) => {
  const { project } = context;
  const { owner, name } = change;
  const reads = isExposed(change) ? referencesOf(project).properties.get(name) : undefined;
  if (!reads) return undefined;
  const isMagic = owner.family.some((member) => hasRivalMagic(member, change, context));
  const isAnswered = !isMagic && owner.findMethod('__get') && owner.findMethod('__isset');
  const read = isAnswered
    ? undefined
    : reads.find((reference) => isMagic || (reference.quiet && mayConcern(reference, owner, project)));
  const today = isMagic ? '__get() may answer' : `is not set on a ${owner.name}`;
  return read && blocked('template-value', locateText(read), `reads ${name}, which ${today} today.`);
};

export const encodedByTemplate: Guard = (change, { project }) => {
  const location =
    isExposed(change) || isReshaped(change) ? findMark(encodedInTemplates(project), change.owner) : undefined;
  return (
    location &&
    blocked(
      'template-value',
      location,
      `writes what may be a ${change.owner.name} as JSON, which would now hold $${change.name}.`,
    )
  );
};
