import { ACCESSOR_REASONS } from './accessors.js';
import { FRAMEWORK_REASONS } from './frameworks.js';
import { MAGIC_REASONS } from './magic.js';
import { RUNNER_REASONS } from './runner.js';
import { SHARED_REASONS } from './shared.js';

export const REASONS = {
  ...SHARED_REASONS,
  ...ACCESSOR_REASONS,
  ...MAGIC_REASONS,
  ...FRAMEWORK_REASONS,
  ...RUNNER_REASONS,
};

export type Reason = keyof typeof REASONS;
