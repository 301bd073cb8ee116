import { byWord, words } from '../../../base/word-tables.js';
import type { Argument, Expression, FunctionCall } from '../../../php/nodes.js';
import {
  NULL,
  UNKNOWN,
  type FunctionFacts,
  type ObservationKind,
  type ParameterFacts,
  type Value,
} from '../../facts.js';
import { lower } from '../../type-ref.js';
import { summariseClosure } from '../declarations/functions.js';
import { branch } from '../expressions/conditions.js';
import { widenVariables } from '../expressions/places.js';
import { inspect, serializedBy } from '../expressions/strings.js';
import { recordKey } from '../state/literals.js';
import { observe } from '../state/observations.js';
import { evaluate, READ, type Context, type Scope } from '../state/scope.js';
import { callableParts, evaluateMethodName, recordCallable, recordNamedMethod } from './named-methods.js';
import { addCall, type RecordedCall } from './recorded-call.js';

/** What PHP's own functions do with their arguments, as far as objects and their members go. */

const OBSERVERS = byWord<ObservationKind>([
  ['json_encode http_build_query', 'json'],
  ['get_object_vars', 'vars'],
  ['array_walk array_walk_recursive reset current next end key', 'foreach'],
  ['get_mangled_object_vars', 'cast'],
  ['get_class_vars', 'reflect-properties'],
  ['get_class_methods', 'reflect-methods'],
  ['var_dump print_r var_export debug_zval_dump', 'dump'],
  ['serialize igbinary_serialize', 'serialize'],
]);

/** The position of the callback, and those of the arrays whose elements it is given. */
const CALLBACKS = byWord<[callback: number, arrays: (count: number) => number[]]>([
  ['array_map', [0, (count): number[] => Array.from({ length: count - 1 }, (_, position) => position + 1)]],
  ['array_filter array_walk array_find array_find_key array_any array_all', [1, (): number[] => [0]]],
  ['usort uasort', [1, (): number[] => [0, 0]]],
  ['array_reduce', [1, (): number[] => [-1, 0]]],
]);

const CALLS_BACK = words('call_user_func call_user_func_array forward_static_call forward_static_call_array');
const SAME_ELEMENTS = words(
  'array_values array_filter array_reverse array_slice array_splice array_unique array_diff array_diff_key ' +
    'array_intersect array_intersect_key array_udiff iterator_to_array',
);
const ALL_ELEMENTS = words('array_merge array_replace');
const ONE_ELEMENT = words('reset end current next prev array_pop array_shift array_find');
const KEEPS_ELEMENTS = /sort$|^(?:shuffle|reset|end|next|prev|array_pop|array_shift)$/;
const READS_TEXT = /^(?:str|sub|preg_|md5|sha1|crc32|hash|printf|var_dump|bin2hex)/;

export function evaluateBuiltinCall(
  scope: Scope,
  node: FunctionCall,
  builtin: FunctionFacts,
  { position }: Context,
): Value {
  const { recorder } = scope;
  const { name } = builtin;
  const { items } = node.args;
  if (name === 'assert' && items[0]) return evaluateAssertion(scope, items);
  if (name === 'compact') {
    for (const { value } of items) if (value.kind === 'string') recordKey(scope, value.value);
  }
  if (CALLS_BACK.has(name) && items[0]) return evaluateIndirectCall(scope, node, items[0].value);

  const { 0: callbackAt, 1: arraysAt } = CALLBACKS.get(name) ?? [];
  const stored = builtin.parameters.length > 0 ? recorder.cell() : UNKNOWN;
  const args = items.map((item, index) => {
    if (index === callbackAt) return UNKNOWN;
    if (name === 'method_exists' && index === 1) return evaluateMethodName(scope, item.value);
    const parameter = item.name
      ? builtin.parameters.find((candidate) => candidate.name === item.name)
      : parameterAt(builtin, index);
    const value = evaluate(scope, item.value, argumentContext(scope, name, parameter, stored));
    return item.spread ? recorder.element(value) : value;
  });
  if (name === 'array_push' || name === 'array_unshift') recorder.extend(stored, recorder.arrayOf(args.slice(1)));
  else if (name === 'array_walk') recorder.extend(stored, recorder.array(UNKNOWN));
  else if (name === 'array_splice') recorder.extend(stored, args[3] ?? recorder.array());

  const callback = callbackAt === undefined ? undefined : items[callbackAt]?.value;
  const given =
    arraysAt?.(args.length).map((index) => (index < 0 ? UNKNOWN : recorder.element(args[index] ?? UNKNOWN))) ?? [];
  const mayGiveKeys = name === 'array_filter' && args.length > 2;
  const mapped = callback ? evaluateCallback(scope, callback, mayGiveKeys ? [] : given) : UNKNOWN;
  const { index } = addCall(scope, { form: 'function', name, target: UNKNOWN }, node.start);
  recorder.effects.push(index);
  observeBuiltin(scope, name, args, node.start);

  if (position === 'statement') return NULL;
  return name === 'array_map' ? recorder.array(mapped) : resultOf(scope, node, builtin, args);
}

function resultOf(scope: Scope, node: FunctionCall, builtin: FunctionFacts, args: Value[]): Value {
  const { recorder } = scope;
  const { name } = builtin;
  const { items } = node.args;
  const first = args[0] ?? UNKNOWN;
  const second = args[1] ?? UNKNOWN;
  if (SAME_ELEMENTS.has(name)) return recorder.array(recorder.element(first));
  if (ALL_ELEMENTS.has(name)) return recorder.arrayOf(args.map((value) => recorder.element(value)));
  if (ONE_ELEMENT.has(name)) {
    return recorder.union(recorder.element(first), name.startsWith('array_') ? NULL : recorder.type('false'));
  }
  switch (name) {
    case 'get_class':
      return recorder.add(['classOf', first]);
    case 'get_object_vars':
      return recorder.add(['fields', first]);
    case 'serialize':
      recorder.serializes = true;
      return recorder.add(['serialized', first]);
    case 'array_keys':
    case 'array_flip':
    case 'array_count_values':
    case 'range':
      return recorder.array(recorder.add(['type', ['int', 'string']]));
    case 'array_fill_keys':
      return recorder.array(second);
    case 'array_fill':
      return recorder.array(args[2] ?? UNKNOWN);
    case 'array_column':
      return recorder.arrayOf([recorder.element(recorder.element(first)), UNKNOWN]);
    case 'array_combine':
      return recorder.array(recorder.element(second));
    case 'max':
    case 'min':
      return args.length > 1 ? recorder.unionOf(args) : recorder.element(first);
    case 'func_get_args':
      return ownArguments(scope);
    case 'compact': {
      const values = items.map(({ value }) => (value.kind === 'string' ? scope.variables.get(value.value) : UNKNOWN));
      return recorder.arrayOf([UNKNOWN, ...values]);
    }
    case 'sprintf':
      return formatPattern(scope, items[0]?.value);
    case 'unserialize':
      return unserializedFrom(scope, args, node.start);
    default:
      return declaredResult(scope, builtin, args);
  }
}

/** What `func_get_args()` gives: the parameters, and a few arguments beyond them. */
function ownArguments({ recorder, variables, index, function: { parameters } }: Scope): Value {
  const extra = [0, 1, 2].map((more) => recorder.add(['parameter', index, parameters.length + more]));
  const declared = parameters.map((parameter) => variables.get(parameter.name));
  return recorder.arrayOf([UNKNOWN, ...declared, ...extra]);
}

function unserializedFrom(scope: Scope, args: Value[], offset: number): Value {
  const { recorder } = scope;
  const nested = args.map((value) => recorder.element(recorder.element(value)));
  observe(scope, 'unserialize', recorder.add(['derived', ...nested]), 'unserialize()', offset);
  const original = serializedBy(scope, args[0] ?? UNKNOWN);
  return original === undefined ? recorder.add(['unserialized']) : recorder.add(['copy', original]);
}

function declaredResult({ recorder }: Scope, { name, returnType }: FunctionFacts, args: Value[]): Value {
  const type = returnType?.ref ?? ['mixed'];
  const holdsObjects = type.includes('array') || type.includes('mixed');
  const result = recorder.intern(`returns ${type.join()}`, ['type', type]);
  if (!holdsObjects || !name.startsWith('array_')) return result;
  return recorder.add(['is', recorder.add(['derived', ...args]), type]);
}

function evaluateAssertion(scope: Scope, [condition, ...descriptions]: Argument[]): Value {
  if (condition) [scope.variables.state] = branch(scope, condition.value);
  for (const { value } of descriptions) evaluate(scope, value);
  return scope.recorder.type('bool');
}

function parameterAt({ parameters }: FunctionFacts, position: number): ParameterFacts | undefined {
  const last = parameters.at(-1);
  return parameters[position] ?? (last?.variadic ? last : undefined);
}

/** PHP's own functions keep no reference, so one taken by them is a write in place. */
function argumentContext(
  { recorder }: Scope,
  name: string,
  parameter: ParameterFacts | undefined,
  stored: Value,
): Context {
  if (!parameter?.byReference) return READ;
  // It takes a reference where it can, and stores nothing.
  if (name === 'extract') return { access: 'indirect-write', byReference: true };
  let value: Value = UNKNOWN;
  if (KEEPS_ELEMENTS.test(name)) value = recorder.array(recorder.cell());
  else if (parameter.type?.ref.includes('array')) value = stored;
  else if (name.startsWith('preg_match')) value = recorder.type('array');
  return { access: 'indirect-write', byReference: true, value };
}

export function observeBuiltin(scope: Scope, name: string, args: Value[], offset: number): void {
  const { recorder } = scope;
  const first = args[0] ?? UNKNOWN;
  const second = args[1] ?? UNKNOWN;
  const kind = OBSERVERS.get(name);
  if (kind) for (const value of name === 'var_dump' ? args : [first]) observe(scope, kind, value, `${name}()`, offset);
  if (recorder.serializes && READS_TEXT.test(name)) inspect(scope, args, offset);
  switch (name) {
    case 'sort':
    case 'rsort':
    case 'asort':
    case 'arsort':
    case 'max':
    case 'min':
      return observe(scope, 'ordering', recorder.union(first, recorder.element(first)), `${name}()`, offset);
    case 'array_walk':
    case 'array_walk_recursive':
      return observe(scope, 'foreach-reference', first, `${name}()`, offset);
    case 'apcu_store':
    case 'apcu_add':
      return observe(scope, 'serialize', second, `${name}()`, offset);
    case 'property_exists':
      return observe(scope, 'property-check', first, 'property_exists()', offset, { name: second });
    case 'is_callable':
      return recordCallable(scope, first, offset);
    case 'method_exists':
      return void recordNamedMethod(scope, 'check', first, second, offset);
    case 'array_column':
      for (const column of args.slice(1)) {
        if (column !== NULL) {
          observe(scope, 'column', recorder.element(first), 'array_column()', offset, { name: column });
        }
      }
      return;
    case 'mysqli_fetch_object':
    case 'pg_fetch_object':
      return observe(scope, 'reflect-properties', recorder.unionOf(args.slice(1)), `${name}()`, offset);
    case 'extract':
      recorder.facts.globals.push(['exposed', '', recorder.element(first)]);
      return widenVariables(scope);
    case 'class_alias': {
      const original = spelledClass(scope, first);
      const alias = spelledClass(scope, second);
      if (original && alias) recorder.facts.aliases.push([original, alias]);
      return;
    }
    default:
  }
}

function spelledClass({ recorder }: Scope, value: Value): string | undefined {
  const term = recorder.term(value);
  return term[0] === 'className' || term[0] === 'string' ? term[1].replace(/^\\/, '') : undefined;
}

/** `sprintf('get%s', $field)` builds a name as `"get$field"` does. */
function formatPattern({ recorder }: Scope, format: Expression | undefined): Value {
  if (format?.kind !== 'string' || !/^\w*(?:%s\w*)+$/.test(format.value)) return recorder.type('string');
  return recorder.string(format.value.replaceAll('%s', '*'));
}

function evaluateIndirectCall(scope: Scope, node: FunctionCall, callback: Expression): Value {
  const spreads = /_array$/i.test(scope.recorder.text(node.callee));
  const args = node.args.items.slice(1).map(({ value }) => evaluate(scope, value));
  const spreadAt = spreads ? 0 : node.args.items.slice(1).findIndex((item) => item.spread);
  return evaluateCallback(scope, callback, args, spreadAt);
}

/** Records the call that a function makes to its callback, and returns the callback's result. */
function evaluateCallback(scope: Scope, callback: Expression, args: Value[], spreadAt = -1): Value {
  const { recorder } = scope;
  const { index, call } = addCallbackCall(scope, callback, args, spreadAt >= 0);
  call.args = args;
  if (call.form === 'invoke') recordCallable(scope, call.target, callback.start);
  if (spreadAt >= 0) call.labels = args.map((_, position) => (position === spreadAt ? '...' : null));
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
  if (callback.kind === 'string' && /^\\?\w[\w\\]*$/.test(callback.value)) {
    const name = lower(callback.value.replace(/^\\/, ''));
    observeBuiltin(scope, name, args, callback.start);
    return addCall(scope, { form: 'function', name, target: UNKNOWN }, callback.start);
  }
  const isClosure = callback.kind === 'closure' || callback.kind === 'arrowFunction';
  const given = spreads ? [] : args;
  const target = isClosure ? summariseClosure(scope, callback, given) : evaluate(scope, callback);
  return addCall(scope, { form: 'invoke', name: '', target }, callback.start);
}
