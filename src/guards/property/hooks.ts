import { locate, type Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isOpen, mayBe } from '../../types/type.js';
import type { PropertyChange } from '../change.js';
import { blocked } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards against uses of a field that reach its storage today, and would run a hook afterwards. */

/** The uses on objects that get the hook, apart from those that stay raw or go away. */
export function hookedUses({ owner, field, hookBodies, replaced }: PropertyChange, project: Project): Use[] {
  return (field ? project.usesOf(field) : []).filter(({ file, facts, scope }) => {
    if (facts.own && facts.name && (hookBodies.includes(scope) || replaced.includes(scope))) return false;
    const receiver = project.typeOf(file, facts.receiver);
    return isOpen(receiver) || receiver.atoms.length === 0 || receiver.atoms.some((atom) => mayBe(atom, owner));
  });
}

function spelling({ facts }: Use): string {
  return facts.name ? `${facts.own ? '$this' : ''}->${facts.name}` : 'a computed property';
}

/** PHP throws on `$this->items[] = 1`, on a reference and on `unset` once the property has a hook. */
export const indirectWrite: Guard = (change, { project }) => {
  if (!change.getHook && !change.setHook) return undefined;
  const isIndirect = ({ file, facts: { access, argument } }: Use): boolean =>
    access === 'indirect-write' ||
    access === 'reference' ||
    access === 'unset' ||
    (!!argument && project.takesByReference(file, argument) !== false);
  // Even the property's own hooks may change it in place only where it has a get hook, and may never unset it.
  const inOwnHook = (change.field ? project.usesOf(change.field) : []).filter(
    ({ scope, facts }) =>
      change.hookBodies.includes(scope) &&
      scope.owner?.overlaps(change.owner) &&
      (!change.getHook || facts.access === 'unset'),
  );
  const use = [...hookedUses(change, project), ...inOwnHook].find(isIndirect);
  if (!use) return undefined;
  const action =
    { 'indirect-write': 'changes', 'unset': 'unsets' }[use.facts.access as string] ?? 'may take a reference to';
  return blocked(
    'indirect-write',
    locate(use),
    `${action} ${spelling(use)}${use.facts.access === 'indirect-write' ? ' in place' : ''}, which PHP forbids on a hooked property.`,
  );
};

export const rawRead: Guard = (change, { project }) => {
  const use = change.getHook ? hookedUses(change, project).find(({ facts }) => facts.access !== 'write') : undefined;
  return (
    use && blocked('raw-read', locate(use), `reads ${spelling(use)} without the getter, and would now run its hook.`)
  );
};

/** The writes that would now run the set hook. */
export function bypassingWrites(change: PropertyChange, project: Project): Use[] {
  return change.setHook
    ? hookedUses(change, project).filter(({ facts }) => facts.access === 'write' || facts.access === 'read-write')
    : [];
}

export const rawWrite: Guard = (change, { project, unsafe }) => {
  const use = bypassingWrites(change, project).find(({ scope }) => !unsafe || scope.facts.key !== '__construct');
  return (
    use && blocked('raw-write', locate(use), `writes ${spelling(use)} without the setter, and would now run its hook.`)
  );
};

/** Code that is generated at run time may use a field that subclasses can see. */
export const generatedUse: Guard = ({ field, getHook, setHook }, { project }) => {
  const name = field && field.facts.visibility !== 'private' && (getHook || setHook) ? field.facts.name : undefined;
  const mention =
    name === undefined
      ? undefined
      : project.catalogue.findMention(name, ({ kind, word }) => kind === 'code' && word === name);
  return (
    mention &&
    blocked(getHook ? 'raw-read' : 'raw-write', mention.location, `has ->${name} in a string that may be run as code.`)
  );
};
