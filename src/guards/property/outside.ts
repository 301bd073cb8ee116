import type { Flow } from '../../flow/observers.js';
import { locate, type ClassInfo, type Field, type Use } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import type { Project } from '../../query/project.js';
import { isVisible } from '../../types/field-uses.js';
import { isOpen } from '../../types/type.js';
import { isErrorCaught, isErrorRead } from '../caught-errors.js';
import { isExposed, isRenamed, type PropertyChange } from '../change.js';
import { possible, traced } from '../evidence.js';
import type { Guard, GuardContext, MagicVerdict } from '../guard.js';
import { isWithdrawnUse, traceOfUse } from './hooks.js';
import { seen } from './observed.js';

/** Guards against uses of the name that reach no property today, and would reach the new one. */

const MAGIC = ['__get', '__set', '__isset', '__unset'];

function verdictOn(change: PropertyChange, { judgeMagic }: GuardContext): MagicVerdict {
  return judgeMagic?.(change) ?? 'unknown';
}

/** Such a use fails today, finds nothing set, makes a dynamic property or goes to a magic method. */
export const outsideUse: Guard = (change, context) => {
  const verdict = verdictOn(change, context);
  if (typeof verdict === 'object') return verdict;
  if (!isExposed(change) || verdict === 'alike') return undefined;
  const { project } = context;
  const { owner, name } = change;
  const namesakes = change.declarations.filter((field) => field.facts.name === name);

  const reachesNoField = ({ facts, scope }: Use): boolean =>
    !facts.static && !namesakes.some((field) => isVisible(field, scope));
  const differs = (use: Use): boolean =>
    !!use.facts.name || (mayBeNamed(use, name, project) && !failsAlike(use, owner.family, change, project));
  const use = project
    .usesSeenOn(owner, name)
    .find((candidate) => reachesNoField(candidate) && differs(candidate) && !isWithdrawnUse(candidate, project));
  if (use) {
    const spelling = use.facts.name ? `->${name}` : 'a computed property name';
    return traced('outside-use', traceOfUse(use, project), `uses ${spelling}, which would now reach the property.`);
  }

  const seesNoField = (flow: Flow): boolean => !namesakes.some((field) => sees(flow, field));
  const flow =
    project.observers.findProperty(
      'computed-use',
      owner,
      name,
      (found) => !found.use || (reachesNoField(found.use) && !failsAlike(found.use, [found.class], change, project)),
    ) ?? project.observers.findProperty('outside-use', owner, name, seesNoField);
  return seen('outside-use', flow, `which could now reach $${name}`);
};

function mayBeNamed({ file, facts }: Use, name: string, project: Project): boolean {
  return project.namesOf(file, facts.computed).some((pattern) => matchesPattern(pattern, name));
}

/**
 * Whether a use of the hidden field throws today, and no working program can tell what it does afterwards: a
 * write still throws, and a read that threw without a catch was never made.
 */
function failsAlike(use: Use, instances: ClassInfo[], change: PropertyChange, project: Project): boolean {
  const { field, writable } = change;
  if (!field || isRenamed(change) || field.facts.visibility === 'public') return false;
  // A subclass does not have its parent's private field, so the use finds nothing there or makes a dynamic property.
  const hasField = (instance: ClassInfo): boolean =>
    field.facts.visibility === 'protected' || instance.sharesScopeWith(field.owner);
  const isAnswered = (instance: ClassInfo): boolean => MAGIC.some((key) => instance.findMethod(key));
  if (!instances.every((instance) => hasField(instance) && !isAnswered(instance))) return false;
  switch (use.facts.access) {
    case 'read':
      return !isErrorCaught(use.scope, project);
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
export const magicProperty: Guard = (change, context) => {
  if (verdictOn(change, context) !== 'unknown' || !isExposed(change)) return undefined;
  const { project } = context;
  const { owner, name } = change;
  const [magic] = MAGIC.flatMap((key) => owner.implementations(key));
  if (!magic) return undefined;

  const method = `${magic.facts.name}()`;
  const isTagged = [...owner.relatives].some(({ facts }) => facts.tagged?.some(([member]) => member === name));
  if (isTagged || project.isPublished(owner)) {
    return possible('magic-property', locate(magic), `declares ${method}, which may answer for $${name} today.`);
  }
  const use = project.catalogue.foreignUses
    .get(name)
    ?.find((found) => isOpen(project.typeOf(found.file, found.facts.receiver)) && !project.isWithdrawn(locate(found)));
  const message = `uses ->${name} on an unknown receiver, which ${method} may answer today.`;
  return use && possible('magic-property', locate(use), message);
};
