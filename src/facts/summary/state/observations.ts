import type { ObservationFacts, ObservationKind, Value } from '../../facts.js';
import type { Scope } from './scope.js';

export function observe(
  scope: Scope,
  kind: ObservationKind,
  value: Value,
  by: string,
  offset: number,
  details?: Pick<ObservationFacts, 'name' | 'only' | 'call'>,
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
      call: details?.call,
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

export function observeAtLine(
  { recorder, index }: Scope,
  kind: ObservationKind,
  value: Value,
  by: string,
  line: number,
): void {
  recorder.facts.observations.push({
    kind,
    value,
    by,
    name: undefined,
    only: undefined,
    call: undefined,
    scope: index,
    line,
  });
}
