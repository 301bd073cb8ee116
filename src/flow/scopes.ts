import type { FunctionInfo } from '../project/model.js';

/** Whether the function is the other, or a closure within it. */
export function isInside(inner: FunctionInfo | undefined, outer: FunctionInfo): boolean {
  if (inner === outer) return true;
  return inner?.facts.outer !== undefined && isInside(inner.file.functions[inner.facts.outer], outer);
}
