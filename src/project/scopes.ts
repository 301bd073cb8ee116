import type { FunctionInfo } from './model.js';

/** Whether the function is the other, or a closure within it. */
export function isInside(inner: FunctionInfo | undefined, outer: FunctionInfo): boolean {
  if (inner === outer) return true;
  return inner?.facts.outer !== undefined && isInside(inner.file.functions[inner.facts.outer], outer);
}

/** The function that a closure stands in. */
export function outermost(scope: FunctionInfo): FunctionInfo {
  const outer = scope.facts.form === 'closure' ? scope.file.functions[scope.facts.outer ?? -1] : undefined;
  return outer ? outermost(outer) : scope;
}

/** The closures that stand directly in the function. */
export function closuresIn(scope: FunctionInfo): FunctionInfo[] {
  const { functions } = scope.file;
  return functions.filter(({ facts }) => facts.form === 'closure' && functions[facts.outer ?? -1] === scope);
}
