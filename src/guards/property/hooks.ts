import { traceAt, weakened, type Trace } from '../../base/trace.js';
import { locate, type Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isMeantForAnother } from '../../types/field-uses.js';
import { isOpen, mayBe } from '../../types/type.js';
import { isHooked, isReplaced, type PropertyChange } from '../change.js';
import { certain, possible, traced } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards against uses of a field that reach its storage today, and would run a hook afterwards. */

/** The uses on objects that get the hook, apart from those that stay raw or go away. */
function hookedUses(change: PropertyChange, project: Project): Use[] {
  if (!change.field) return [];
  return project.usesOf(change.field).filter((use) => {
    const { file, facts, scope } = use;
    if (facts.own && facts.name && isReplaced(scope, change)) return false;
    if (isWithdrawnUse(use, project)) return false;
    if (isMeantForAnother(use)) return true;
    const receiver = project.typeOf(file, facts.receiver);
    return isOpen(receiver) || receiver.atoms.length === 0 || receiver.atoms.some((atom) => mayBe(atom, change.owner));
  });
}

/** Even the property's own hooks may change it in place only where it has a get hook, and may never unset it. */
function restrictedInHooks({ field, owner, hookBodies, getHook }: PropertyChange, project: Project): Use[] {
  if (!field) return [];
  return project
    .usesOf(field)
    .filter(({ scope }) => hookBodies.includes(scope) && scope.owner?.overlaps(owner))
    .filter(({ facts }) => !getHook || facts.access === 'unset');
}

/** A use is certain to mean the property if it spells the name, on a receiver whose class is known. */
export function traceOfUse(use: Use, project: Project): Trace {
  const { name, own, receiver } = use.facts;
  const isKnown = (): boolean => own ?? project.typeOf(use.file, receiver).atoms.length > 0;
  return traceAt(locate(use), name && isKnown() && !isMeantForAnother(use) ? 'certain' : 'possible');
}

export function isWithdrawnUse(use: Use, project: Project): boolean {
  return !!project.withdrawal && project.isWithdrawn(locate(use), traceOfUse(use, project).certainty);
}

function spelling({ facts }: Use): string {
  return facts.name ? `${facts.own ? '$this' : ''}->${facts.name}` : 'a computed property';
}

/** PHP throws on `$this->items[] = 1`, on a reference and on `unset` once the property has a hook. */
export const indirectWrite: Guard = (change, { project }) => {
  if (!isHooked(change)) return undefined;
  const isIndirect = (use: Use): boolean => {
    const { access, argument } = use.facts;
    if (access === 'indirect-write' || access === 'reference' || access === 'unset') return true;
    return (
      argument !== undefined && (project.takesByReference(use.file, argument) ?? !project.isWithdrawn(locate(use)))
    );
  };
  const use = [...hookedUses(change, project), ...restrictedInHooks(change, project)].find(isIndirect);
  if (!use) return undefined;

  const trace = traceOfUse(use, project);
  const forbidden = (action: string): string => `${action}, which PHP forbids on a hooked property.`;
  switch (use.facts.access) {
    case 'indirect-write':
      return traced('indirect-write', trace, forbidden(`changes ${spelling(use)} in place`));
    case 'unset':
      return traced('indirect-write', trace, forbidden(`unsets ${spelling(use)}`));
    default: {
      const { argument } = use.facts;
      const isSure = !argument || project.takesByReference(use.file, argument);
      return traced(
        'indirect-write',
        isSure ? trace : weakened(trace),
        forbidden(`may take a reference to ${spelling(use)}`),
      );
    }
  }
};

export const rawRead: Guard = (change, { project }) => {
  const use = change.getHook ? hookedUses(change, project).find(({ facts }) => facts.access !== 'write') : undefined;
  if (!use) return undefined;
  const message = `reads ${spelling(use)} without the getter, and would now run its hook.`;
  return traced('raw-read', traceOfUse(use, project), message);
};

/** The writes that would now run the set hook. */
export function bypassingWrites(change: PropertyChange, project: Project): Use[] {
  if (!change.setHook) return [];
  return hookedUses(change, project).filter(({ facts }) => facts.access === 'write' || facts.access === 'read-write');
}

export const rawWrite: Guard = (change, { project, unsafe }) => {
  const use = bypassingWrites(change, project).find(({ scope }) => !unsafe || scope.facts.key !== '__construct');
  if (!use) return undefined;
  const message = `writes ${spelling(use)} without the setter, and would now run its hook.`;
  return traced('raw-write', traceOfUse(use, project), message);
};

/** Code that is generated at run time may use a field that subclasses can see. */
export const generatedUse: Guard = (change, { project }) => {
  const { field, getHook } = change;
  if (!field || field.facts.visibility === 'private' || !isHooked(change)) return undefined;
  const { name } = field.facts;
  const mention = project.catalogue.findMention(name, ({ kind, word }) => kind === 'code' && word === name);
  const reason = getHook ? 'raw-read' : 'raw-write';
  return mention && possible(reason, mention.location, `has ->${name} in a string that may be run as code.`);
};

/** A property without a field is virtual or abstract, and PHP spells both with hooks. */
export const unwantedHook: Guard = (change, { hooks }) => {
  if (hooks || (change.field && !isHooked(change))) return undefined;
  const place = change.hookBodies[0] ?? change.field ?? change.owner;
  return certain('needs-hook', locate(place), `needs a hook for $${change.name}, and hooks are turned off.`);
};
