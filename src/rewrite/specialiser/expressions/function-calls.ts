import { replace } from '../../../edit/edit.js';
import { isThis } from '../../../facts/summary/state/shapes.js';
import { lower } from '../../../facts/type-ref.js';
import type { Expression, FunctionCall } from '../../../php/nodes.js';
import type { ClassInfo } from '../../../project/model.js';
import { copyOf, editsFor, noteMember, type Code, type Frame } from '../frame.js';
import { argumentsOf, functionName } from '../syntax.js';
import { OtherName, truthOf, type Known } from '../values.js';
import { applyFunction, COMPARISONS } from './functions.js';
import {
  compare,
  constantArray,
  contains,
  hasKey,
  hasMethod,
  hasProperty,
  hasVisibleField,
  objectHasProperty,
} from './lookups.js';
import { classMeant, declaredSpelling } from './members.js';
import { combine, fold, foldParts, type Folded } from './operands.js';

/** Calls of PHP's own functions: those that ask about the object or a list, and those whose arguments are known. */

/** The arguments are positional, and none is spread. */
export function foldFunctionCall(frame: Frame, node: FunctionCall, args: Folded[]): Code {
  const codes = args.map(([, code]) => code);
  const value = functionResult(frame, functionName(node) ?? '', codes);
  if (value !== undefined) return combine(frame, node, args, value);
  return foldCallback(frame, node, args) ?? foldParts(frame, node, args);
}

/** The method name in `[$this, $name]`. */
function callbackName(frame: Frame, node: Expression | undefined): Known | undefined {
  if (node?.kind !== 'array' || node.items.length !== 2) return undefined;
  const [object, name] = node.items;
  return object && name && isThis(object.value) ? fold(frame, name.value).value : undefined;
}

/** `call_user_func([$this, 'getName'])` becomes `$this->getName()`. */
function foldCallback(frame: Frame, node: FunctionCall, [callback, ...args]: Folded[]): Code | undefined {
  const name = functionName(node) === 'call_user_func' ? callbackName(frame, callback?.[0]) : undefined;
  if (!hasMethod(frame, name) || typeof name !== 'string' || frame.question.inPlace) return undefined;
  const list = args.flatMap(([argument, code], position) => [
    position > 0 ? ', ' : '',
    copyOf({ node: argument, edits: editsFor(argument, code) }),
  ]);
  return { node, edits: [replace(node, `$this->${declaredSpelling(frame, name)}(`, ...list, ')')] };
}

/** The class in `$this`, `static::class`, `self::class`, `__CLASS__` and `get_class($this)`. */
function classIn(frame: Frame, node: Expression): ClassInfo | undefined {
  if (node.kind === 'classConstant') {
    const isClassName = node.name.kind === 'identifier' && lower(node.name.text) === 'class';
    return isClassName ? classMeant(frame, node.class) : undefined;
  }
  if (node.kind === 'constant') return lower(node.name.text) === '__class__' ? frame.scope : undefined;
  const [argument] = argumentsOf(node, 'get_class') ?? [];
  const isInstance = isThis(argument ?? node) || functionName(node) === 'get_called_class';
  return isInstance ? frame.question.instance : undefined;
}

function functionResult(frame: Frame, name: string, args: Code[]): Known | undefined {
  const [first, second, third] = args;
  if (!first) return undefined;
  if (name === 'is_null' && first.notNull) return false;
  if (!second) return name === 'is_callable' ? isCallable(frame, first) : computedResult(frame, name, args);
  if (name === 'property_exists' && isThis(first.node)) return objectHasProperty(frame, second.value);

  const holder = name === 'property_exists' || name === 'method_exists' ? classIn(frame, first.node) : undefined;
  if (holder && name === 'property_exists') return hasProperty(frame, holder, second.value);
  if (holder && !isThis(first.node)) frame.trace.lookups.identity = true;
  if (holder) return holder === frame.question.instance ? hasMethod(frame, second.value) : undefined;

  if (name === 'array_key_exists' || name === 'key_exists') {
    const listsFields = argumentsOf(second.node, 'get_object_vars')?.every((argument) => isThis(argument));
    return listsFields ? hasVisibleField(frame, first.value) : hasKey(frame, second, first);
  }
  if (name === 'in_array' || name === 'array_search') {
    const strict = third ? truthOf(third.value) : false;
    if (strict === undefined) return undefined;
    return name === 'in_array' ? contains(frame, second, first, strict) : search(frame, second, first, strict);
  }
  if (COMPARISONS.has(name)) return compareStrings(frame, name, first, second, third?.value);
  return computedResult(frame, name, args);
}

function computedResult(frame: Frame, name: string, args: Code[]): Known | undefined {
  const takesArrays = name.startsWith('array_');
  const values = args.map((code) => (code.field && takesArrays ? constantArray(frame, code) : code.value));
  return values.every((value) => value !== undefined) ? applyFunction(name, values) : undefined;
}

function isCallable(frame: Frame, callback: Code): boolean | undefined {
  const { instance } = frame.question;
  const name = callbackName(frame, callback.node);
  const exists = hasMethod(frame, name);
  noteMember(frame, '__call');
  if (typeof name !== 'string' || instance.findMethod(lower(name))?.facts.visibility === 'private') return undefined;
  return exists || !instance.findMethod('__call') ? exists : undefined;
}

function search(frame: Frame, list: Code, needle: Code, strict: boolean): Known | undefined {
  const found = contains(frame, list, needle, strict);
  if (!found) return found;
  const entries = [...(constantArray(frame, list) ?? [])];
  return entries.find(([, value]) => value === needle.value)?.[0];
}

/** Code uses the result for its sign, so two strings that differ give 1 or -1. */
function compareStrings(
  frame: Frame,
  name: string,
  left: Code,
  right: Code,
  length: Known | undefined,
): number | undefined {
  if (name.startsWith('strn') && typeof length !== 'number') return undefined;
  const one = comparedText(name, left.value, length);
  const other = comparedText(name, right.value, length);
  const equal = compare(frame, { ...left, value: one }, { ...right, value: other }, true);
  if (equal === undefined) return undefined;
  if (equal) return 0;
  return typeof one === 'string' && typeof other === 'string' && one < other ? -1 : 1;
}

/** What the comparing function looks at in one of its operands. */
function comparedText(name: string, value: Known | undefined, length: Known | undefined): Known | undefined {
  if (value instanceof OtherName) return name === 'strcmp' ? value : new OtherName('', '', false);
  if (typeof value !== 'string') return undefined;
  const text = COMPARISONS.get(name) ? lower(value) : value;
  return typeof length === 'number' ? text.slice(0, length) : text;
}
