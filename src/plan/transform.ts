import type { Project } from '../index/project.js';
import type { Finding } from './finding.js';

export type AccessorPolicy = 'remove' | 'keep' | 'deprecate';

export interface PlanContext {
  project: Project;
  accessors: AccessorPolicy;
  unsafe: boolean;
  /** The names of all the transforms in this run. */
  transforms: readonly string[];
  /** Whether classes in the file are candidates: it is under the paths, not excluded, and not test code unless named. */
  isTarget(path: string): boolean;
  /** Whether calls in the file may be rewritten. True of every target. */
  isEditable(path: string): boolean;
}

/** A transform plans findings and does no I/O. */
export interface Transform {
  name: string;
  plan(context: PlanContext): Finding[];
}
