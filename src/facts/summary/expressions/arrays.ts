import type { ArrayLiteral, Expression } from '../../../php/nodes.js';
import { isBuiltinClass } from '../../builtins/signatures.js';
import { NULL, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { evaluateCallableArray } from '../calls/named-methods.js';
import { recordOption } from '../state/literals.js';
import { mentionString } from '../state/mentions.js';
import { evaluate, READ, type Scope } from '../state/scope.js';
import { evaluateKey } from './strings.js';

/** Elements beyond this many distinct strings are just strings: such an array is data, not a list of names. */
const MOST_NAMES = 60;

/** `'SplFileInfo' => ['getPath' => 'string']` speaks of that class of PHP's, and of no method of the project. */
function isMemberTable(key: string, value: Expression): boolean {
  return (
    value.kind === 'array' &&
    /^[A-Z]/.test(key) &&
    value.items.every((item) => item?.key?.kind === 'string' && item.value.kind === 'string') &&
    isBuiltinClass(lower(key))
  );
}

function isTuple({ items }: ArrayLiteral): boolean {
  if (items.length < 2 || items.length > 5 || !items.every(isPositional)) return false;
  return items.some((item) => item?.value.kind !== 'string' && item?.value.kind !== 'number');
}

function isPositional(item: ArrayLiteral['items'][number]): boolean {
  if (!item || item.key || item.spread) return false;
  return !item.byReference || (item.value.kind === 'variable' && item.value.name === 'this');
}

export function evaluateArray(scope: Scope, node: ArrayLiteral): Value {
  const { recorder } = scope;
  if (node.items.length === 0) return recorder.array();
  const callable = evaluateCallableArray(scope, node);
  if (callable !== undefined) return callable;
  if (isTuple(node)) return recorder.tuple(node.items.map((item) => (item ? evaluate(scope, item.value) : NULL)));
  const elements = new Set<Value>();
  for (const item of node.items) {
    if (!item) continue;
    if (item.key) evaluateKey(scope, item.key);
    if (item.key?.kind === 'string') recordOption(scope, item.key.value, item.value);
    if (item.key?.kind === 'string' && isMemberTable(item.key.value, item.value)) {
      elements.add(recorder.array(recorder.type('string')));
      continue;
    }
    if (item.value.kind === 'string' && elements.size > MOST_NAMES) {
      mentionString(recorder, item.value.value, item.start, false);
      elements.add(recorder.type('string'));
      continue;
    }
    const value = evaluate(scope, item.value, item.byReference ? { access: 'reference' } : READ);
    elements.add(item.spread ? recorder.element(value) : value);
  }
  return elements.size > MOST_NAMES ? recorder.array(recorder.unionOf([...elements])) : recorder.arrayOf([...elements]);
}
