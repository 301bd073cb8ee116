import type { Method } from '../project/model.js';
import type { Project } from '../query/project.js';
import type { PropertyChange } from './change.js';
import type { Evidence } from './evidence.js';
import type { Review } from './review.js';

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

  /** Whether a property may get hooks. */
  hooks: boolean;
  /** Whether the file may be rewritten. */
  isEditable(path: string): boolean;
  review: Review;
  /** The property that the review files evidence under, where that is not the one of each change. */
  subject?: string;
  /** Given by a transform that has specialised the magic methods. */
  judgeMagic?: (change: PropertyChange) => MagicVerdict;
}

/** Yields all that says why a change would alter behaviour. */
export type Guard = (change: PropertyChange, context: GuardContext) => Iterable<Evidence>;

/** Yields all that says why a method must stay although its property converts. */
export type MethodGuard = (method: Method, change: PropertyChange, context: GuardContext) => Iterable<Evidence>;

export interface GuardSet {
  guards: readonly Guard[];
  methodGuards: readonly MethodGuard[];
  ties: readonly TieGuard[];
}

/** Evidence against the removal of a method, which falls if the other methods go with it. */
export interface Tie {
  methods: readonly Method[];
  evidence: Iterable<Evidence>;
}

export type TieGuard = (method: Method, context: GuardContext) => Tie | undefined;

/** The evidence of the first check that has any. Nobody can overrule a check. */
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

export function subjectOf({ owner, name }: Pick<PropertyChange, 'owner' | 'name'>, { subject }: GuardContext): string {
  return subject ?? `${owner.name}::$${name}`;
}

/** The first that stands of some evidence against the context's subject. */
export function weigh(
  { review, subject = '' }: GuardContext,
  pieces: Iterable<Evidence | undefined>,
): Evidence | undefined {
  return review.weigh(subject, present(pieces));
}

function* present(pieces: Iterable<Evidence | undefined>): Generator<Evidence> {
  for (const piece of pieces) if (piece) yield piece;
}
