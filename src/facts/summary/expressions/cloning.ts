import type { Argument, ArrayItem, Expression } from '../../../php/nodes.js';
import { UNKNOWN, type Value } from '../../facts.js';
import { isName } from '../../type-ref.js';
import { evaluate, type Scope } from '../state/scope.js';
import { recordUse } from './places.js';

/** From PHP 8.5 on, `clone($object, ['name' => $value])` writes to the copy, in the scope of its caller. */

export function evaluateClone(scope: Scope, [object, changes]: readonly (Expression | undefined)[]): Value {
  const copy = scope.recorder.add(['copy', object ? evaluate(scope, object) : UNKNOWN]);
  if (changes?.kind === 'array') {
    for (const item of changes.items) if (item) recordItem(scope, copy, item);
  } else if (changes) recordChanges(scope, copy, evaluate(scope, changes), changes.start);
  return copy;
}

/** `\clone(...)`, and `clone` with a named or spread argument. */
export function evaluateCloneCall(scope: Scope, items: readonly Argument[], start: number): Value {
  const { recorder } = scope;
  if (!items.some(({ spread }) => spread)) {
    const isReversed = items[1]?.name === 'object';
    const operands = items.map(({ value }) => value);
    return evaluateClone(scope, isReversed ? operands.reverse() : operands);
  }
  const values = items.map(({ value, spread }) => {
    const given = evaluate(scope, value);
    return spread ? recorder.element(given) : given;
  });
  const any = recorder.unionOf(values);
  const copy = recorder.add(['copy', items[0]?.spread === false ? (values[0] ?? UNKNOWN) : any]);
  recordChanges(scope, copy, any, start);
  return copy;
}

/** An array that is not spelt out may write any property. */
export function recordChanges(scope: Scope, copy: Value, changes: Value, start: number): void {
  const value = scope.recorder.element(changes);
  recordUse(scope, { name: '', computed: UNKNOWN, receiver: copy }, start, { access: 'write', value });
}

function recordItem(scope: Scope, copy: Value, { key, value, spread, start }: ArrayItem): void {
  if (spread) return recordChanges(scope, copy, evaluate(scope, value), start);
  // A rename edits the name in place, so it must stand between its quotes as it is.
  const isSpelt = key?.kind === 'string' && isName(key.value) && scope.recorder.text(key).slice(1, -1) === key.value;
  const subject = isSpelt ? { name: key.value } : { name: '', computed: key ? evaluate(scope, key) : UNKNOWN };
  const write = { access: 'write', value: evaluate(scope, value) } as const;
  recordUse(scope, { ...subject, receiver: copy }, isSpelt ? key.start + 1 : start, write);
}
