import { locateText, type Reference } from '../../facts/text/references.js';
import type { ClassInfo } from '../../project/model.js';
import { tracesInFamily } from '../../query/class-traces.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { encodedInTemplates } from '../../query/templates/template-values.js';
import { mayConcern } from '../../query/templates/views.js';
import { isExposed, isReshaped, replacesMagic, type PropertyChange } from '../change.js';
import { possible, suspected, type Evidence } from '../evidence.js';
import type { Guard, GuardContext } from '../guard.js';

/** Guards for what all template engines share. */

/** A `__get` that may give another value for the name than the property will. */
export function hasRivalMagic(
  instance: ClassInfo,
  change: PropertyChange,
  { project, judgeMagic }: GuardContext,
): boolean {
  if (!instance.findMethod('__get') || replacesMagic(change)) return false;
  if (project.frameworks.some((framework) => framework.forwardsToGetters?.(instance, project))) return false;
  const verdict = judgeMagic?.(change);
  return verdict !== 'alike' && verdict !== 'not-served';
}

/** `$story->year` finds nothing set today, or goes to `__get`. */
export const templateProperty: Guard = (change, context) => {
  const { project } = context;
  const { owner, name } = change;
  const reads = isExposed(change) ? (referencesOf(project).properties.get(name) ?? []) : [];
  const differing = (found: Reference[], today: string): Evidence[] =>
    found
      .flatMap(placesOf)
      .map((read) => possible('template-value', locateText(read), `may read ${name}, which ${today} today.`));
  if (reads.length === 0) return [];
  if (owner.family.some((member) => hasRivalMagic(member, change, context))) {
    return differing(reads, '__get() may answer');
  }
  if (owner.findMethod('__get') && owner.findMethod('__isset')) return [];
  return differing(
    reads.filter((read) => read.quiet && mayConcern(read, owner, project)),
    `is not set on a ${owner.name}`,
  );
};

export const encodedByTemplate: Guard = function* (change, { project }) {
  const { owner, name } = change;
  if (!isExposed(change) && !isReshaped(change)) return;
  for (const trace of tracesInFamily(encodedInTemplates(project), owner)) {
    yield suspected(
      'template-value',
      trace,
      `writes what may be a ${owner.name} as JSON, which would now hold $${name}.`,
    );
  }
};
