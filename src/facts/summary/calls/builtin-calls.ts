import { byWord, words } from '../../../base/word-tables.js';
import type { Expression, FunctionCall } from '../../../php/nodes.js';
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
import { addCall } from './recorded-call.js';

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
  'array_values array_filter array_reverse array_slice array_splice array_unique array_diff array_diff_key array_intersect array_intersect_key array_udiff iterator_to_array',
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
  if (name === 'assert' && items[0]) {
    return evaluateAssertion(
      scope,
      items.map((item) => item.value),
    );
  }
  if (name === 'compact') for (const { value } of items) if (value.kind === 'string') recordKey(scope, value.value);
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
  else if (name === 'array_splice' || name === 'array_walk') {
    recorder.extend(stored, name === 'array_walk' ? recorder.array(UNKNOWN) : (args[3] ?? recorder.array()));
  }

  const callback = callbackAt === undefined ? undefined : items[callbackAt]?.value;
  const given =
    arraysAt?.(args.length).map((index) => (index < 0 ? UNKNOWN : recorder.element(args[index] ?? UNKNOWN))) ?? [];
  const mapped = callback
    ? evaluateCallback(scope, callback, name === 'array_filter' && args.length > 2 ? [] : given)
    : UNKNOWN;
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
    case 'func_get_args': {
      const { parameters } = scope.function;
      const extra = [0, 1, 2].map((more) => recorder.add(['parameter', scope.index, parameters.length + more]));
      return recorder.arrayOf([
        UNKNOWN,
        ...parameters.map((parameter) => scope.variables.get(parameter.name)),
        ...extra,
      ]);
    }
    case 'compact':
      return recorder.arrayOf([
        UNKNOWN,
        ...items.map(({ value }) => (value.kind === 'string' ? scope.variables.get(value.value) : UNKNOWN)),
      ]);
    case 'sprintf':
      return formatPattern(scope, items[0]?.value);
    case 'unserialize': {
      const result = recorder.add(['derived', ...args.map((value) => recorder.element(recorder.element(value)))]);
      observe(scope, 'unserialize', result, 'unserialize()', node.start);
      const original = serializedBy(scope, first);
      return original === undefined ? recorder.add(['unserialized']) : recorder.add(['copy', original]);
    }
    default: {
      const type = builtin.returnType?.ref ?? ['mixed'];
      const holdsObjects = type.includes('array') || type.includes('mixed');
      const result = recorder.intern(`returns ${type.join()}`, ['type', type]);
      return holdsObjects && name.startsWith('array_')
        ? recorder.add(['is', recorder.add(['derived', ...args]), type])
        : result;
    }
  }
}

function evaluateAssertion(scope: Scope, [condition, ...rest]: Expression[]): Value {
  if (condition) [scope.variables.state] = branch(scope, condition);
  for (const description of rest) evaluate(scope, description);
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
  if (!parameter?.byReference || name === 'extract') return READ;
  if (KEEPS_ELEMENTS.test(name)) {
    return { access: 'indirect-write', byReference: true, value: recorder.array(recorder.cell()) };
  }
  const changesArray = parameter.type?.ref.includes('array') ?? false;
  return {
    access: 'indirect-write',
    byReference: true,
    value: changesArray ? stored : name.startsWith('preg_match') ? recorder.type('array') : UNKNOWN,
  };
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
      const [original, alias] = [first, second]
        .map((value) => recorder.term(value))
        .map((term) => (term[0] === 'className' || term[0] === 'string' ? term[1].replace(/^\\/, '') : undefined));
      if (original && alias) recorder.facts.aliases.push([original, alias]);
      return;
    }
    default:
  }
}

/** `sprintf('get%s', $field)` builds a name as `"get$field"` does. */
function formatPattern({ recorder }: Scope, format: Expression | undefined): Value {
  const pattern =
    format?.kind === 'string' && /^\w*(?:%s\w*)+$/.test(format.value) ? format.value.replaceAll('%s', '*') : undefined;
  return pattern ? recorder.string(pattern) : recorder.type('string');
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
  const isClosure = callback.kind === 'closure' || callback.kind === 'arrowFunction';
  const parts = callableParts(callback);
  const isFunction = callback.kind === 'string' && /^\\?\w[\w\\]*$/.test(callback.value);
  const functionName = isFunction ? lower(callback.value.replace(/^\\/, '')) : '';
  if (isFunction) observeBuiltin(scope, functionName, args, callback.start);
  const { index, call } = parts
    ? recordNamedMethod(
        scope,
        undefined,
        evaluate(scope, parts[0]),
        evaluateMethodName(scope, parts[1]),
        callback.start,
      )
    : addCall(
        scope,
        isFunction
          ? { form: 'function', name: functionName, target: UNKNOWN }
          : {
              form: 'invoke',
              name: '',
              target: isClosure
                ? summariseClosure(scope, callback, spreadAt < 0 ? args : [])
                : evaluate(scope, callback),
            },
        callback.start,
      );
  call.args = args;
  if (call.form === 'invoke') recordCallable(scope, call.target, callback.start);
  if (spreadAt >= 0) call.labels = args.map((_, position) => (position === spreadAt ? '...' : null));
  recorder.effects.push(index);
  return recorder.add(['result', index]);
}
