import type { Expression } from '../../../php/nodes.js';
import type { Access, ClassFacts, FunctionFacts, ObservationFacts, ObservationKind, Value } from '../../facts.js';
import type { TypeRef } from '../../type-ref.js';
import type { Names } from './names.js';
import type { Effect, Recorder } from './recorder.js';
import type { Variables } from './variables.js';

export interface EnclosingClass {
  index: number;
  facts: ClassFacts;
  /** The term for `$this`. */
  self?: Value;
}

/** Where a declaration stands. */
export interface Surroundings {
  recorder: Recorder;
  names: Names;
  class?: EnclosingClass;
  templates: readonly string[];
}

/** The function whose body is being walked. */
export interface Scope extends Surroundings {
  index: number;
  function: FunctionFacts;
  variables: Variables;
  returned: Value[];
  yielded?: Value[];
  /** Variables named in `global`. */
  globals?: Set<string>;
  /** Types from the `@global` tags of the function. */
  globalTypes?: Map<string, TypeRef>;
  tryDepth: number;
  interpolating: boolean;
}

/** How the expression at hand is used by what stands around it. */
export interface Context {
  access: Access;
  argument?: [call: number, position: number];
  /** An indirect write by one of PHP's own functions, which takes the whole value by reference. */
  byReference?: boolean;
  /** What a write stores. */
  value?: Value;
  position?: 'statement' | 'callee';
  /** Side effects that PHP runs before it fetches a property here, though they stand after it. */
  overtakenBy?: Effect[];
  /** A getter call here is read quietly once the call around it becomes a property. */
  quiet?: boolean;
}

export const READ: Context = { access: 'read' };

export function observe(
  scope: Scope,
  kind: ObservationKind,
  value: Value,
  by: string,
  offset: number,
  details?: Pick<ObservationFacts, 'name' | 'only'>,
): void {
  const term = scope.recorder.term(value)[0];
  const holdsNoObject =
    term === 'type' ||
    term === 'unknown' ||
    ((term === 'array' || term === 'tuple') && (kind === 'foreach' || kind === 'cast'));
  if (!holdsNoObject) {
    scope.recorder.facts.observations.push({
      kind,
      value,
      by,
      name: details?.name,
      only: details?.only,
      scope: scope.index,
      line: scope.recorder.lineAt(offset),
    });
  }
}

/** Returns whether the class is one of those that PHP's own errors have. */
export function noteCaught(scope: Scope, className: string): boolean {
  const isError = /^\\?(?:Throwable|Error|TypeError|ArgumentCountError)$/i.test(className);
  if (isError) scope.function.catchesErrors = scope.recorder.facts.catchesErrors = true;
  return isError;
}

export function unwrapped(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === 'parens') inner = inner.inner;
  return inner;
}

export function isThis(expression: Expression): boolean {
  const inner = unwrapped(expression);
  return inner.kind === 'variable' && inner.name === 'this';
}

/** The name in `$this->name`. */
export function ownField(expression: Expression | undefined): string | undefined {
  const inner = expression && unwrapped(expression);
  return inner?.kind === 'property' && isThis(inner.object) && inner.name.kind === 'identifier'
    ? inner.name.text
    : undefined;
}

export function isConstant(expression: Expression | undefined, name: string): boolean {
  const inner = expression && unwrapped(expression);
  return inner?.kind === 'constant' && inner.name.text.replace(/^\\/, '').toLowerCase() === name;
}
