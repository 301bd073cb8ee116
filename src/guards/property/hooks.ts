import { traceAt, weakened, type Trace } from '../../base/trace.js';
import { callsIn, locate, usesIn, type Call, type Field, type FunctionInfo, type Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isMeantForAnother } from '../../types/field-uses.js';
import { isOpen, mayBe } from '../../types/type.js';
import { isHooked, isReplaced, type PropertyChange } from '../change.js';
import { certain, possible, small, traced, type Evidence } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards against uses of a field that reach its storage today, and would run a hook afterwards. */

/** The uses on objects that get the hook, apart from those that stay raw or go away. */
function hookedUses(change: PropertyChange, project: Project): Use[] {
  if (!change.field) return [];
  return project.usesOf(change.field).filter((use) => {
    const { file, facts, scope } = use;
    if (facts.own && facts.name && isReplaced(scope, change)) return false;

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

function spelling({ facts }: Use): string {
  return facts.name ? `${facts.own ? '$this' : ''}->${facts.name}` : 'a computed property';
}

/** PHP throws on `$this->items[] = 1`, on a reference and on `unset` once the property has a hook. */
export const indirectWrite: Guard = function* (change, { project }) {
  if (!isHooked(change)) return;
  for (const use of [...hookedUses(change, project), ...restrictedInHooks(change, project)]) {
    const { access, argument } = use.facts;
    const isReference = access === 'reference' || (argument && project.takesByReference(use.file, argument));
    const forbidden = (trace: Trace, action: string): Evidence =>
      traced('indirect-write', trace, (would) => `${would} ${action}, which PHP forbids on a hooked property.`);
    const trace = traceOfUse(use, project);
    if (access === 'indirect-write') yield forbidden(trace, `change ${spelling(use)} in place`);
    else if (access === 'unset') yield forbidden(trace, `unset ${spelling(use)}`);
    else if (isReference ?? argument) {
      yield forbidden(isReference ? trace : weakened(trace), `take a reference to ${spelling(use)}`);
    }
  }
};

export const rawRead: Guard = (change, { project }) =>
  (change.getHook ? hookedUses(change, project) : [])
    .filter(({ facts }) => facts.access !== 'write')
    .map((use) =>
      traced(
        'raw-read',
        traceOfUse(use, project),
        (would) => `reads ${spelling(use)} without the getter, and ${would} now run its hook.`,
      ),
    );

/** Whether the setter checks or normalises its argument, and does nothing else that a constructor could meet too early. */
function onlyChecks(setter: FunctionInfo, field: Field | undefined, project: Project): boolean {
  const isStore = ({ facts }: Use): boolean =>
    !!facts.own && facts.name === field?.facts.name && facts.access === 'write';
  const isCheck = (call: Call): boolean => {
    const { form, own } = call.facts;
    const isBuiltin =
      form === 'function' && project.targetsOf(call).functions.some(({ file }) => file.origin === 'builtin');
    return own === undefined && (isBuiltin || form === 'new');
  };
  return setter.facts.escapesAt === undefined && usesIn(setter).every(isStore) && callsIn(setter).every(isCheck);
}

export const rawWrite: Guard = function* (change, { project }) {
  const setters = change.hookBodies.filter(({ facts }) => facts.parameters.length > 0);
  for (const use of change.setHook ? hookedUses(change, project) : []) {
    if (use.facts.access !== 'write' && use.facts.access !== 'read-write') continue;
    const evidence = traced(
      'raw-write',
      traceOfUse(use, project),
      (would) => `writes ${spelling(use)} without the setter, and ${would} now run its hook.`,
    );
    const isSmall =
      use.scope.facts.key === '__construct' && setters.every((setter) => onlyChecks(setter, change.field, project));
    yield isSmall ? small(evidence) : evidence;
  }
};

/** Code that is generated at run time may use a field that subclasses can see. */
export const generatedUse: Guard = (change, { project }) => {
  const { field, getHook } = change;
  if (!field || field.facts.visibility === 'private' || !isHooked(change)) return [];
  const { name } = field.facts;
  const mentions = project.catalogue.mentionsOf(name, ({ kind, word }) => kind === 'code' && word === name);
  const reason = getHook ? 'raw-read' : 'raw-write';
  return mentions.map(({ location }) =>
    possible(reason, location, `has ->${name} in a string that may be run as code.`),
  );
};

/** A property without a field is virtual or abstract, and PHP spells both with hooks. */
export const unwantedHook: Guard = (change, { hooks }) => {
  if (hooks || (change.field && !isHooked(change))) return [];
  const place = change.hookBodies[0] ?? change.field ?? change.owner;
  return [certain('needs-hook', locate(place), `needs a hook for $${change.name}, and hooks are turned off.`)];
};
