import type { ReasonText } from './text.js';

export const RUNNER_REASONS = {
} as const satisfies Record<string, ReasonText>;
