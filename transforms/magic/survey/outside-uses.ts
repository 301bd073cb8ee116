import { traceAt, type Trace } from '../../../src/base/trace.js';
import { traceOfUse } from '../../../src/guards/property/hooks.js';
import { locate, type ClassInfo, type Field, type Use } from '../../../src/project/model.js';
import { matchesPattern } from '../../../src/project/name-patterns.js';
import type { Project } from '../../../src/query/project.js';
import { isAtLarge } from '../../../src/query/receivers/receivers.js';
import { isMagic } from '../../../src/rewrite/specialiser/tables.js';
import { isVisible, runsInAnyScope } from '../../../src/types/field-uses.js';
import { isOpen } from '../../../src/types/type.js';

/** A use that goes to a magic method today, with the way of an object to it. It may stand in a dependency. */
export interface MagicUse {
  use: Use;
  trace: Trace;
}

export function mayName({ file, facts }: Use, name: string, project: Project): boolean {
  if (facts.name) return facts.name === name;
  return project.namesOf(file, facts.computed).some((pattern) => matchesPattern(pattern, name));
}

export function isAssignment({ facts: { access } }: Use): boolean {
  return access === 'write' || access === 'read-write';
}

/** An included file or a rebound closure may see a hidden field, and just as well may not. */
export function reachesField({ scope }: Use, field: Field): boolean {
  const isSure = field.facts.visibility === 'public' || scope.facts.boundTo !== undefined || !runsInAnyScope(scope);
  return isVisible(field, scope) && (isSure || !!scope.owner?.sharesScopeWith(field.owner));
}

/** The uses of the name that an object of the class may get to by a way that is not seen. */
function usesOnUnknown(project: Project, owner: ClassInfo, name: string): Use[] {
  const isLost = !!project.observers.find('lost', owner);
  return (project.catalogue.foreignUses.get(name) ?? []).filter(({ file, facts }) => {
    if (!isOpen(project.typeOf(file, facts.receiver))) return false;
    const tokens = project.graph.tokensAt(file, facts.receiver);
    if (isLost || tokens.length === 0 || tokens.some(({ form, choice }) => form === 'unnamed' && !choice)) return true;
    const isHandedBack = tokens.some(({ form, isVague }) => form === 'opaque' || isVague);
    return isHandedBack && owner.family.some((instance) => isAtLarge(instance, project));
  });
}

export function usesThroughMagic(
  project: Project,
  owner: ClassInfo,
  name: string,
  field: Field | undefined,
): MagicUse[] {
  const declared = new Set(project.usesSeenOn(owner, name));
  const flows = (['outside-use', 'computed-use'] as const).flatMap((kind) => [
    ...project.observers.all(kind, owner, name),
  ]);
  const reached = flows.flatMap((trace) => (trace.use && !declared.has(trace.use) ? { use: trace.use, trace } : []));
  const unknown = usesOnUnknown(project, owner, name).filter((use) => !declared.has(use));
  return [
    ...[...declared].map((use) => ({ use, trace: traceOfUse(use, project) })),
    ...reached,
    ...unknown.map((use) => ({ use, trace: traceAt(locate(use), 'possible') })),
  ].filter(({ use }) => {
    const { facts, scope } = use;
    if (facts.static || (facts.own && !facts.name && isMagic(scope))) return false;
    return !(field && reachesField(use, field)) && mayName(use, name, project);
  });
}
