import { words } from '../../../base/word-tables.js';
import type { Expression, FunctionCall } from '../../../php/nodes.js';
import { NULL, SAME_KEY, SAME_NAME, SMALL_INT, UNKNOWN, type FunctionFacts, type Value } from '../../facts.js';
import { shortName } from '../../type-ref.js';
import { serializedBy } from '../expressions/strings.js';
import { receiveFrom } from '../state/channels.js';
import { recordKey, recordSpelling } from '../state/literals.js';
import { observe } from '../state/observations.js';
import { thisValue, type Scope } from '../state/scope.js';
import { isConstant } from '../state/shapes.js';
import { urlParts } from './url-parts.js';

/** What PHP's own functions return, as far as objects and their members go. */

const SAME_ELEMENTS = words('array_values array_splice iterator_to_array');
const FILTERS = words(
  'array_filter array_unique array_diff array_diff_key array_intersect array_intersect_key array_udiff',
);
const ONE_ELEMENT = words('reset end current pos next prev array_pop array_shift array_find array_first array_last');
const MEASURES = words('count sizeof iterator_count strlen mb_strlen mb_strwidth substr_count strspn strcspn ord time');

export function builtinResult(scope: Scope, node: FunctionCall, builtin: FunctionFacts, args: Value[]): Value {
  const { recorder } = scope;
  const { name } = builtin;
  const { items } = node.args;
  const first = args[0] ?? UNKNOWN;
  const second = args[1] ?? UNKNOWN;
  if (MEASURES.has(name)) return SMALL_INT;
  if (SAME_ELEMENTS.has(name)) return recorder.array(recorder.element(first));
  if (FILTERS.has(name)) return recorder.merged([first], SAME_KEY);
  if (ONE_ELEMENT.has(name)) {
    return recorder.union(recorder.element(first), name.startsWith('array_') ? NULL : recorder.type('false'));
  }
  switch (name) {
    case 'array_reverse':
    case 'array_slice':
      return recorder.merged([first], SAME_NAME);
    case 'array_merge':
      return recorder.merged(args, SAME_NAME);
    case 'array_replace':
    case 'array_replace_recursive':
      return recorder.merged(args, SAME_KEY);
    case 'get_class':
      return recorder.add(['classOf', args[0] ?? thisValue(scope)]);
    case 'get_object_vars':
    case 'get_mangled_object_vars':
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
      return recorder.arrayOf([
        UNKNOWN,
        recorder.element(recorder.add(['fields', recorder.element(first)])),
        second === NULL ? recorder.element(first) : NULL,
      ]);
    case 'array_combine':
      return recorder.array(recorder.element(second));
    case 'max':
    case 'min':
      return args.length > 1 ? recorder.unionOf(args) : recorder.element(first);
    case 'func_get_args':
      return recorder.arrayOf([UNKNOWN, ...ownArguments(scope)]);
    case 'func_get_arg':
      return ownArgument(scope, items[0]?.value);
    case 'compact':
      return recorder.arrayOf([UNKNOWN, ...items.flatMap(({ value }) => compacted(scope, value))]);
    case 'debug_backtrace':
      return showsObjects(recorder.text(node.args))
        ? recorder.add(['is', receiveFrom(scope, 'trace'), ['array']])
        : recorder.type('array');
    case 'apcu_fetch':
    case 'apcu_entry':
    case 'shm_get_var':
    case 'igbinary_unserialize':
    case 'msgpack_unpack':
    case 'msgpack_unserialize':
      return recorder.add(['unserialized']);
    case 'get_defined_vars':
      return recorder.arrayOf([UNKNOWN, ...allVariables(scope)]);
    case 'get_called_class':
      return scope.class ? recorder.add(['classOf', thisValue(scope)]) : recorder.type('string');
    case 'constant':
      return items[0]?.value.kind === 'string'
        ? receiveFrom(scope, `const ${shortName(items[0].value.value)}`)
        : UNKNOWN;
    case 'ucfirst':
    case 'lcfirst':
    case 'strtolower':
    case 'strtoupper':
      return recordSpelling(scope, ['type', ['string']], name, [first]);
    case 'str_replace':
    case 'str_ireplace':
      return replacedIn(scope, node, args[2], builtin);
    case 'substr_replace':
      return replacedIn(scope, node, args[0], builtin);
    case 'preg_replace':
    case 'preg_replace_callback':
      return recorder.union(replacedIn(scope, node, args[2], builtin), NULL);
    case 'parse_url':
      return items.length === 1 ? urlParts(scope) : declaredResult(scope, builtin, args);
    case 'microtime':
      return isConstant(items[0]?.value, 'true') ? recorder.type('float') : declaredResult(scope, builtin, args);
    case 'sprintf':
      return formatPattern(scope, items[0]?.value);
    case 'unserialize':
      return unserializedFrom(scope, node, args);
    default:
      return declaredResult(scope, builtin, args);
  }
}

/** A replacement gives an array only when its subject is one, and then one of strings. */
function replacedIn(scope: Scope, { args }: FunctionCall, subject: Value | undefined, builtin: FunctionFacts): Value {
  const { recorder } = scope;
  if (subject === undefined || args.items.some(({ name, spread }) => name ?? spread)) {
    return declaredResult(scope, builtin, []);
  }
  return recorder.union(recorder.type('string'), recorder.add(['is', subject, [['array', ['string']]]]));
}

function showsObjects(options: string): boolean {
  return options.includes('PROVIDE_OBJECT') || !/IGNORE_ARGS|^\(\s*2\b/.test(options);
}

export function allVariables({ variables }: Scope): Value[] {
  return variables.names().map((name) => variables.get(name));
}

/** The variables that an argument of `compact()` names. Their names become keys. */
function compacted(scope: Scope, names: Expression): Value[] {
  if (names.kind === 'array') return names.items.flatMap((item) => (item ? compacted(scope, item.value) : []));
  if (names.kind !== 'string') return allVariables(scope);
  recordKey(scope, names.value);
  return [scope.variables.get(names.value)];
}

/** What `func_get_args()` gives: the parameters, and the arguments beyond them. The last stands for all the rest. */
function ownArguments({ recorder, variables, index, function: { parameters } }: Scope): Value[] {
  const extra = [0, 1, 2].map((more) => recorder.add(['parameter', index, parameters.length + more]));
  const declared = parameters.map((parameter) => variables.get(parameter.name));
  return [...declared, ...extra];
}

function ownArgument(scope: Scope, position: Expression | undefined): Value {
  const all = ownArguments(scope);
  const isSpelt = position?.kind === 'number' && !scope.function.parameters.some(({ variadic }) => variadic);
  const chosen = isSpelt ? all[Number(position.text)] : undefined;
  return scope.recorder.unionOf([UNKNOWN, ...(chosen === undefined ? all : [chosen])]);
}

/** The options may list the classes that the data holds. What the program stored itself is seen where it does that. */
function unserializedFrom(scope: Scope, node: FunctionCall, args: Value[]): Value {
  const { recorder } = scope;
  const options = node.args.items[0]?.name ? args : args.slice(1);
  const listed = options.map((value) => recorder.element(recorder.element(value)));
  observe(scope, 'unserialize', recorder.add(['derived', ...listed]), 'unserialize()', node.start);
  const original = serializedBy(scope, args[0] ?? UNKNOWN);
  return original === undefined ? recorder.add(['unserialized']) : recorder.add(['copy', original]);
}

function declaredResult({ recorder }: Scope, { name, returnType }: FunctionFacts, args: Value[]): Value {
  const type = returnType?.ref ?? ['mixed'];
  const holdsObjects = type.includes('array') || type.includes('mixed');
  const result = recorder.intern(`returns ${type.join()}`, ['type', type]);
  if (!holdsObjects || !/^(?:array_|filter_var)/.test(name)) return result;
  return recorder.add(['is', recorder.add(['derived', ...args]), type]);
}

/** `sprintf('get%s', $field)` builds a name as `"get$field"` does. */
function formatPattern({ recorder }: Scope, format: Expression | undefined): Value {
  if (format?.kind !== 'string' || !/^\w*(?:%s\w*)+$/.test(format.value)) return recorder.type('string');
  return recorder.string(format.value.replaceAll('%s', '*'));
}
