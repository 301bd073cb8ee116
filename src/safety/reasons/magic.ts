import type { ReasonText } from './text.js';

export const MAGIC_REASONS = {
} as const satisfies Record<string, ReasonText>;
