export { defineTransform } from '../transforms/user/define-transform.js';
export type {
  TransformFile,
  TransformFunction,
  TransformSettings,
  UserTransform,
} from '../transforms/user/define-transform.js';
export type { ClassSummary, ProjectIndex } from '../transforms/user/project-index.js';
export type { NodeOfKind, TransformApi } from '../transforms/user/transform-api.js';
export type { Location } from './base/location.js';
export type { Certainty } from './base/trace.js';
export type * as Php from './php/nodes.js';
export { apply } from './apply/apply.js';
export { HookshiftError } from './base/failure.js';
export type { Blocker, FileChange, Finding, Migration, Step, StepLine } from './apply/migration.js';
export type { Notice } from './workspace/notice.js';
export type { ApplyOptions, PlanOptions, Progress, TrustEntry, UndoOptions } from './workspace/settings/options.js';
export { plan } from './api/plan.js';
export { undo, type Undone } from './apply/undo.js';
