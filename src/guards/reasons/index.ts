import { ACCESSOR_REASONS } from './accessors.js';
import type { FrameworkReason } from './frameworks.js';
import { MAGIC_REASONS } from './magic.js';
import { RUNNER_REASONS } from './runner.js';
import { SHARED_REASONS } from './shared.js';

export const GENERAL_REASONS = { ...SHARED_REASONS, ...ACCESSOR_REASONS, ...MAGIC_REASONS, ...RUNNER_REASONS };

export type Reason = keyof typeof GENERAL_REASONS | FrameworkReason;
