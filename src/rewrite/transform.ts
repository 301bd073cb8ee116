import type { GuardContext } from '../guards/guard.js';
import type { Finding } from './finding.js';

export type AccessorPolicy = 'remove' | 'keep' | 'deprecate';

export interface PlanContext extends GuardContext {
  /** Whether to look for the evidence that lies behind the first. */
  listsAll: boolean;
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
