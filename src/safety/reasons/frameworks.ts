import type { ReasonText } from './text.js';

export const FRAMEWORK_REASONS = {
} as const satisfies Record<string, ReasonText>;
