import { byWord, words } from '../../../base/word-tables.js';
import type { Expression, FunctionCall } from '../../../php/nodes.js';
import { builtinFunction } from '../../builtins/signatures.js';
import { UNKNOWN, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { callableParts, evaluateMethodName, recordCallable, recordNamedMethod } from '../calls/named-methods.js';
import { addCall, type RecordedCall } from '../calls/recorded-call.js';
import { summariseClosure } from '../declarations/functions.js';
import { receiveFrom } from '../state/channels.js';
import { evaluate, type Scope } from '../state/scope.js';
import { observeBuiltin } from './observers.js';

/** What PHP's own functions hand to a callback. */

interface Callback {
  /** Counted from the end where it is negative. */
  position: number;
  /** The arguments that it gets, given those of the function. */
  given(scope: Scope, args: Value[]): Value[];
}

function elementOf({ recorder }: Scope, array: Value | undefined): Value {
  return recorder.element(array ?? UNKNOWN);
}

function anyElement(scope: Scope, arrays: Value[]): Value {
  return scope.recorder.unionOf(arrays.filter((array) => array !== UNKNOWN).map((array) => elementOf(scope, array)));
}

function leafOf(scope: Scope, array: Value | undefined): Value {
  return scope.recorder.add(['derived', elementOf(scope, array), elementOf(scope, elementOf(scope, array))]);
}

const CALLBACKS = byWord<Callback>([
  ['array_map', { position: 0, given: (scope, args) => args.slice(1).map((array) => elementOf(scope, array)) }],
  [
    'array_find array_find_key array_any array_all',
    { position: 1, given: (scope, [array]) => [elementOf(scope, array)] },
  ],
  // With a mode, the first argument may be a key.
  [
    'array_filter',
    { position: 1, given: (scope, args) => [args.length > 2 ? leafOf(scope, args[0]) : elementOf(scope, args[0])] },
  ],
  [
    'array_walk',
    { position: 1, given: (scope, [array, , extra = UNKNOWN]) => [elementOf(scope, array), UNKNOWN, extra] },
  ],
  [
    'array_walk_recursive',
    { position: 1, given: (scope, [array, , extra = UNKNOWN]) => [leafOf(scope, array), UNKNOWN, extra] },
  ],
  ['usort uasort', { position: 1, given: (scope, [array]) => [elementOf(scope, array), elementOf(scope, array)] }],
  [
    'array_udiff array_udiff_assoc array_uintersect array_uintersect_assoc',
    { position: -1, given: (scope, args) => [anyElement(scope, args), anyElement(scope, args)] },
  ],
  [
    'array_reduce',
    {
      position: 1,
      given: (scope, [array, , initial = UNKNOWN]) => [
        scope.recorder.cell(scope.recorder.union(UNKNOWN, initial)),
        elementOf(scope, array),
      ],
    },
  ],
  ['iterator_apply', { position: 1, given: (scope, [, , list]) => [elementOf(scope, list), elementOf(scope, list)] }],
  ['register_shutdown_function register_tick_function', { position: 0, given: (_, args) => args.slice(1) }],
  ['set_exception_handler', { position: 0, given: (scope) => [receiveFrom(scope, 'thrown')] }],
]);

const CALLS_BACK = words('call_user_func call_user_func_array forward_static_call forward_static_call_array');

/** Whether the function only calls its first argument with the others. */
export function callsBack(name: string): boolean {
  return CALLS_BACK.has(name);
}

/** Where the function's callback stands among that many arguments. */
export function callbackPosition(name: string, count: number): number | undefined {
  const position = CALLBACKS.get(name)?.position;
  return position !== undefined && position < 0 ? count + position : position;
}

/** Records the call that the function makes to its callback, and returns the callback's result. */
export function evaluateCallbackOf(scope: Scope, name: string, callback: Expression, args: Value[]): Value {
  const given = CALLBACKS.get(name)?.given(scope, args) ?? [];
  const result = evaluateCallback(scope, callback, given);
  if (name === 'array_reduce') scope.recorder.extend(given[0] ?? UNKNOWN, result);
  return result;
}

export function evaluateIndirectCall(scope: Scope, node: FunctionCall, callback: Expression): Value {
  const spreads = /_array$/i.test(scope.recorder.text(node.callee));
  const args = node.args.items.slice(1).map(({ value }) => evaluate(scope, value));
  const spreadAt = spreads ? 0 : node.args.items.slice(1).findIndex((item) => item.spread);
  return evaluateCallback(scope, callback, args, spreadAt);
}

/** Records the call that a function makes to its callback, and returns the callback's result. */
export function evaluateCallback(scope: Scope, callback: Expression, args: Value[], spreadAt = -1): Value {
  const { recorder } = scope;
  const { index, call } = addCallbackCall(scope, callback, args, spreadAt >= 0);
  call.args = args;
  if (call.form === 'invoke') recordCallable(scope, call.target, callback.start);
  if (spreadAt >= 0) call.labels = args.map((_, position) => (position === spreadAt ? '...' : null));
  const [list = UNKNOWN] = args;
  // A list that cannot be empty gives a first argument.
  if (spreadAt === 0 && args.length === 1 && recorder.filledArrays.has(list)) {
    call.args = [recorder.element(list), list];
    call.labels = [null, '...'];
  }
  recorder.effects.push(index);
  return recorder.add(['result', index]);
}

function addCallbackCall(scope: Scope, callback: Expression, args: Value[], spreads: boolean): RecordedCall {
  const parts = callableParts(callback);
  if (parts) {
    const object = evaluate(scope, parts[0]);
    const name = evaluateMethodName(scope, parts[1]);
    return recordNamedMethod(scope, undefined, object, name, callback.start);
  }
  const name = functionNamedBy(scope, callback);
  if (name !== undefined) {
    observeBuiltin(scope, name, spreads ? args.map((value) => scope.recorder.element(value)) : args, callback.start);
    return addCall(scope, { form: 'function', name, target: UNKNOWN }, callback.start);
  }
  const isClosure = callback.kind === 'closure' || callback.kind === 'arrowFunction';
  const given = spreads ? [] : args;
  const target = isClosure ? summariseClosure(scope, callback, given) : evaluate(scope, callback);
  return addCall(scope, { form: 'invoke', name: '', target }, callback.start);
}

/** `'name'`, or `name(...)` of one of PHP's own functions. */
function functionNamedBy({ names }: Scope, callback: Expression): string | undefined {
  if (callback.kind === 'string') {
    return /^\\?\w[\w\\]*$/.test(callback.value) ? lower(callback.value.replace(/^\\/, '')) : undefined;
  }
  if (callback.kind !== 'call' || !callback.args.placeholder || callback.callee.kind !== 'name') return undefined;
  const name = names.globalFunction(callback.callee.text);
  return name !== undefined && builtinFunction(name) ? name : undefined;
}
