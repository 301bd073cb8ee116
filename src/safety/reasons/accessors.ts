import type { ReasonText } from './text.js';

export const ACCESSOR_REASONS = {
} as const satisfies Record<string, ReasonText>;
