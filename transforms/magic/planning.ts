import type { Field } from '../../src/project/model.js';
import type { Claim, FutureProperty, Replacement } from '../../src/rewrite/claim.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { PlanContext } from '../../src/rewrite/transform.js';

/** How `magic` gives way to the other transforms of a run, and what they add to its findings. */
export interface MagicOverlaps {
  /** What is already planned. `magic` declares no property that a claim declares. */
  claims: readonly Claim[];
  /** The transform that a name belongs to, if one that runs takes it. */
  transformFor(isReadonly: boolean): string | undefined;
  /** What becomes of the getters of a field that is made public. With `movesDocs` they write its docblock. */
  planGetters(field: Field, name: string, movesDocs: boolean): Replacement | undefined;
  /** What can convert only once these properties exist. */
  planDependants(properties: readonly FutureProperty[]): Replacement[];
  /** Takes a claim's finding out of the run, to be part of one of `magic`. False if it is taken already. */
  absorb(finding: Finding): boolean;
}

export interface Planning {
  context: PlanContext;
  /** The context for the shared guards, in which the magic methods' own uses are already judged. */
  guarded: PlanContext;
  overlaps: MagicOverlaps;
}
