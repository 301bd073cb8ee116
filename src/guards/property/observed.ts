import { shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { literalsOf } from '../../query/literals.js';
import { isExposed, isReshaped } from '../change.js';
import { possible, traced, type Evidence } from '../evidence.js';
import type { Guard } from '../guard.js';
import type { Reason } from '../reasons/index.js';

/**
 * Guards against code that looks at the object from outside, and would see that a property is new, public or
 * hooked.
 */

export function seen(reason: Reason, flow: Flow | undefined, consequence: string): Evidence | undefined {
  return flow && traced(reason, flow, `hands a ${flow.class.name} to ${flow.by}, ${consequence}.`);
}

/** `json_encode`, `get_object_vars` and `foreach` list the properties that their scope can see, and run get hooks. */
export const listed: Guard = (change, { project: { observers } }) => {
  const { owner, field, name } = change;
  if (owner.facts.form === 'interface') return undefined;
  const seesField = ({ inside }: Flow): boolean =>
    !!inside && !!field && (field.facts.visibility !== 'private' || inside.sharesScopeWith(field.owner));
  const differs = (flow: Flow): boolean => isReshaped(change) || (isExposed(change) && !seesField(flow));
  const isColumnNew = isExposed(change) || change.getHook;
  const flow =
    observers.find('json', owner, differs) ??
    observers.find('vars', owner, differs) ??
    observers.find('foreach', owner, (found) => !found.class.isA('Traversable') && differs(found)) ??
    (isColumnNew ? observers.findProperty('column', owner, name) : undefined);
  return seen('state-observed', flow, `which would now see $${name}`);
};

/**
 * Casts and dumps show storage, with each name marked by its visibility. `var_export` runs hooks, and shows no
 * visibility.
 */
export const dumped: Guard = (change, { project: { observers } }) => {
  const { owner, field, name } = change;
  const storageDiffers = field !== undefined && isExposed(change);
  const differs = ({ by }: Flow): boolean =>
    by.startsWith('var_export') ? isReshaped(change) || change.setHook : storageDiffers;
  const raw = storageDiffers ? (observers.find('cast', owner) ?? observers.find('serialized-text', owner)) : undefined;
  return seen('state-observed', raw ?? observers.find('dump', owner, differs), `which would show $${name} differently`);
};

/** Stored data and the expected output of a dump hold each name with its visibility. */
export const speltOut: Guard = (change, { project }) => {
  const { field, owner } = change;
  if (!field || !isExposed(change)) return undefined;
  const { name } = field.facts;
  const mention = project.catalogue.findMention(`\0${name}`, (_, file) => hasWordFor(file, owner));
  const message = `spells out $${name} with its visibility, as a dump or stored data does.`;
  return mention && possible('state-observed', mention.location, message);
};

function hasWordFor(file: SourceFile, { family }: ClassInfo): boolean {
  const { words } = literalsOf(file);
  return family.some(({ name }) => words.some((word) => word.includes(shortName(name))));
}
