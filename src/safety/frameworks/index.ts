import type { Guard, MethodGuard } from '../change.js';

export const FRAMEWORK_GUARDS: readonly Guard[] = [];
export const FRAMEWORK_METHOD_GUARDS: readonly MethodGuard[] = [];
