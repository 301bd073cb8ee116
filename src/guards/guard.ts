import type { Method } from '../project/model.js';
import type { Project } from '../query/project.js';
import type { PropertyChange } from './change.js';
import type { Evidence } from './evidence.js';
import type { Review } from './trust/review.js';

/**
 * What specialising the magic methods shows of a change: the property answers every use as they did,
 * they reject the name, they may serve it in a way that is not known, or they answer differently.
 */
export type MagicVerdict = 'alike' | 'not-served' | 'unknown' | Evidence;

/** All that a guard may consult. */
export interface GuardContext {
  project: Project;
  /** The guards of the frameworks, which run beside the general ones. */
  frameworkGuards: GuardSet;
  unsafe: boolean;
  /** Whether a property may get hooks. */
  hooks: boolean;
  /** Whether the file may be rewritten. */
  isEditable(path: string): boolean;
  /** Given where the run trusts some places, or lists all blockers. */
  review?: Review;
  /** The property that the review files evidence under, where that is not the one of each change. */
  subject?: string;
  /** Given by a transform that has specialised the magic methods. */
  judgeMagic?: (change: PropertyChange) => MagicVerdict;
}

/** Says why a change would alter behaviour, or nothing. */
export type Guard = (change: PropertyChange, context: GuardContext) => Evidence | undefined;

/** Says why a method must stay although its property converts, or nothing. */
export type MethodGuard = (method: Method, change: PropertyChange, context: GuardContext) => Evidence | undefined;

export interface GuardSet {
  guards: readonly Guard[];
  methodGuards: readonly MethodGuard[];
}

/** The evidence of the first guard that has any. */
export function firstEvidence<Args extends unknown[]>(
  guards: readonly ((...args: Args) => Evidence | undefined)[],
  ...args: Args
): Evidence | undefined {
  for (const guard of guards) {
    const evidence = guard(...args);
    if (evidence) return evidence;
  }
  return undefined;
}
