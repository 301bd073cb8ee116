import type { Assignment, Expression } from '../../../php/nodes.js';
import { UNKNOWN, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { referenceChannel, sendTo } from '../state/channels.js';
import { recordOption } from '../state/literals.js';
import type { Effect } from '../state/recorder.js';
import { evaluate, READ, type Scope } from '../state/scope.js';
import { literalKey } from '../state/shapes.js';
import { operatorResult } from './operator-result.js';
import { evaluateKey } from './strings.js';

export function evaluateAssignment(scope: Scope, { operator, target, value: source }: Assignment): Value {
  const { recorder, variables } = scope;
  const firstEffect = recorder.effects.length;
  const takesReference = operator === '=&' || (target.kind === 'array' && holdsReference(target));
  const skipped = operator === '??=' ? variables.fork() : undefined;
  // What the new name is given later, its source holds too.
  const aliased = takesReference ? recorder.cell() : UNKNOWN;
  const value = evaluate(scope, source, takesReference ? { access: 'reference', value: aliased } : READ);
  if (skipped) variables.state = variables.merge([variables.state, skipped]);
  const overtakenBy = recorder.effects.slice(firstEffect);

  if (target.kind === 'offset' && target.offset?.kind === 'string') recordOption(scope, target.offset.value, source);
  if (operator === '=&') recorder.extend(aliased, evaluate(scope, target, { access: 'reference', value }));
  if (operator === '=') assignTo(scope, target, value, overtakenBy, aliased);
  if (takesReference && source.kind === 'methodCall' && source.name.kind === 'identifier') {
    sendTo(scope, referenceChannel(lower(source.name.text)), aliased);
  }
  if (operator === '=' || operator === '=&') return value;

  // The stored value depends on the old one, which is known only once the target has been walked.
  const stored = recorder.cell();
  const old = evaluate(scope, target, { access: 'read-write', value: stored, overtakenBy });
  const result =
    operator === '??='
      ? recorder.union(recorder.add(['isNot', old, ['null']]), value)
      : operatorResult(scope, operator.slice(0, -1), old, value);
  recorder.extend(stored, result);
  return result;
}

function holdsReference(pattern: Expression): boolean {
  return (
    pattern.kind === 'array' && pattern.items.some((item) => item && (item.byReference || holdsReference(item.value)))
  );
}

/** The cell `aliased` gets what the references in a pattern are given later. */
export function assignTo(
  scope: Scope,
  target: Expression,
  value: Value,
  overtakenBy?: Effect[],
  aliased = UNKNOWN,
): void {
  if (target.kind !== 'array') return void evaluate(scope, target, { access: 'write', value, overtakenBy });
  target.items.forEach((item, position) => {
    if (!item) return;
    if (item.key) evaluateKey(scope, item.key);
    const { recorder } = scope;
    const part = item.key
      ? recorder.keyed(['offset', value], [literalKey(item.key)])
      : recorder.add(['item', value, position]);
    if (!item.byReference) return assignTo(scope, item.value, part, overtakenBy, aliased);
    recorder.extend(
      aliased,
      recorder.add(['derived', evaluate(scope, item.value, { access: 'reference', value: part })]),
    );
  });
}

export function assignVariable(scope: Scope, name: string, value: Value): void {
  scope.variables.set(name, value);
  scope.recorder.effects.push(`assign ${name}`);
  const { globals } = scope.recorder.facts;
  if (scope.function.form === 'script') globals.push(['top-level', name, value]);
  else if (scope.globals?.has(name)) globals.push(['declared', name, value]);
}

/** After this, other code can change the variable at any time. */
export function referenceVariable(scope: Scope, name: string, value: Value = UNKNOWN): Value {
  const cell = scope.variables.bind(name);
  assignVariable(scope, name, scope.recorder.union(value, UNKNOWN));
  return cell;
}

export function globalCell({ recorder }: Scope, name: string): number {
  recorder.facts.globals.push(['named', name, UNKNOWN]);
  return recorder.cell(recorder.add(['sharedVariable', name]));
}
