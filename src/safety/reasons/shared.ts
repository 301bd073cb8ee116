import type { ReasonText } from './text.js';

export const SHARED_REASONS = {
} as const satisfies Record<string, ReasonText>;
