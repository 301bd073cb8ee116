import type { Flow } from '../../graph/ask/observers.js';
import { locate, type ClassInfo, type Field, type Use } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import type { Project } from '../../query/project.js';
import { isVisible } from '../../types/field-uses.js';
import { isOpen } from '../../types/type.js';
import { isErrorRead } from '../caught-errors.js';
import { isExposed, isRenamed, type PropertyChange } from '../change.js';
import { fatal, possible, traced } from '../evidence.js';
import type { Guard, GuardContext, MagicVerdict } from '../guard.js';
import { traceOfUse } from './hooks.js';
import { seen } from './observed.js';

/** Guards against uses of the name that reach no property today, and would reach the new one. */

const MAGIC = ['__get', '__set', '__isset', '__unset'];

function verdictOn(change: PropertyChange, { judgeMagic }: GuardContext): MagicVerdict {
  return judgeMagic?.(change) ?? 'unknown';
}

/** Such a use fails today, finds nothing set, makes a dynamic property or goes to a magic method. */
export const outsideUse: Guard = function* (change, context) {
  const verdict = verdictOn(change, context);
  if (typeof verdict === 'object') {
    yield fatal(verdict);
    return;
  }
  if (!isExposed(change) || verdict === 'alike') return;
  const { project } = context;
  const { owner, name } = change;
  const namesakes = change.declarations.filter((field) => field.facts.name === name);
  const reachesNoField = ({ facts, scope }: Use): boolean =>
    !facts.static && !namesakes.some((field) => isVisible(field, scope));
  const differs = (use: Use): boolean =>
    !!use.facts.name || (mayBeNamed(use, name, project) && !failsAlike(use, owner.family, change, project));
  for (const use of project.usesSeenOn(owner, name)) {
    if (!reachesNoField(use) || !differs(use)) continue;
    const spelling = use.facts.name ? `->${name}` : 'a computed property name';
    yield traced(
      'outside-use',
      traceOfUse(use, project),
      (would) => `uses ${spelling}, which ${would} now reach the property.`,
    );
  }
  for (const flow of project.observers.all('computed-use', owner, name)) {
    const isHarmless = flow.use && (!reachesNoField(flow.use) || failsAlike(flow.use, [flow.class], change, project));
    if (!isHarmless) yield seen('outside-use', flow, `now reach $${name}`);
  }
  for (const flow of project.observers.all('outside-use', owner, name)) {
    if (!namesakes.some((field) => sees(flow, field))) yield seen('outside-use', flow, `now reach $${name}`);
  }
};

function mayBeNamed({ file, facts }: Use, name: string, project: Project): boolean {
  return project.namesOf(file, facts.computed).some((pattern) => matchesPattern(pattern, name));
}

/** Whether a write to the hidden field throws today, and still does afterwards. */
function failsAlike(use: Use, instances: ClassInfo[], change: PropertyChange, project: Project): boolean {
  const { field, writable } = change;
  if (!field || isRenamed(change) || field.facts.visibility === 'public') return false;
  // A subclass does not have its parent's private field, so the use finds nothing there or makes a dynamic property.
  const hasField = (instance: ClassInfo): boolean =>
    field.facts.visibility === 'protected' || instance.sharesScopeWith(field.owner);
  const isAnswered = (instance: ClassInfo): boolean => MAGIC.some((key) => instance.findMethod(key));
  if (!instances.every((instance) => hasField(instance) && !isAnswered(instance))) return false;
  switch (use.facts.access) {
    case 'write':
    case 'read-write':
    case 'unset':
      return writable !== 'public' && !isErrorRead(use.scope, project) && !use.scope.owner?.overlaps(field.owner);
    default:
      return false;
  }
}

function sees({ inside, class: instance }: Flow, { owner, facts }: Field): boolean {
  if (facts.visibility === 'public' && instance.is(owner)) return true;
  if (!inside) return false;
  return facts.visibility === 'private' ? inside.sharesScopeWith(owner) : inside.overlaps(owner);
}

/** Where a magic method answers for the class, a use on any unknown receiver may be one that works today. */
export const magicProperty: Guard = function* (change, context) {
  if (verdictOn(change, context) !== 'unknown' || !isExposed(change)) return;
  const { project } = context;
  const { owner, name } = change;
  const [magic] = MAGIC.flatMap((key) => owner.implementations(key));
  if (!magic) return;
  const method = `${magic.facts.name}()`;
  const isTagged = [...owner.relatives].some(({ facts }) => facts.tagged?.some(([member]) => member === name));
  if (isTagged || project.isPublished(owner)) {
    yield possible('magic-property', locate(magic), `declares ${method}, which may answer for $${name} today.`);
  }
  for (const use of project.catalogue.foreignUses.get(name) ?? []) {
    if (!isOpen(project.typeOf(use.file, use.facts.receiver))) continue;
    yield possible(
      'magic-property',
      locate(use),
      `uses ->${name} on an unknown receiver, which ${method} may answer today.`,
    );
  }
};
