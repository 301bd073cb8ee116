import type { GuardContext } from '../guards/guard.js';
import type { Finding } from './finding.js';

export type AccessorPolicy = 'remove' | 'keep' | 'deprecate';

/** A small change to a project that has been planned. Accessors are named as in `Finding.accessors`. */
export interface Revision {
  changedPaths: ReadonlySet<string>;
  /** The accessors that were skipped for evidence in other files than those. */
  skipped: ReadonlySet<string>;
  /** Those that were bridged for such evidence. */
  bridged: ReadonlySet<string>;
}

export interface PlanContext extends GuardContext {
  /** Leaves out what the change does not affect. Such a plan only tells whether anything is left to edit. */
  revision?: Revision;
  accessors: AccessorPolicy;
  /** The names of all the transforms in this run. */
  transforms: readonly string[];
  /**
   * Whether classes in the file are candidates: it is under the paths, not excluded, and not test code unless
   * named.
   */
  isTarget(path: string): boolean;
  /** Whether the file is under the paths and not excluded, even as test code. */
  isSelected(path: string): boolean;
}

/** A transform plans findings and does no I/O. */
export interface Transform {
  name: string;
  plan(context: PlanContext): Finding[];
}
