import { replace } from '../../../src/edit/edit.js';
import { isThis } from '../../../src/facts/summary/state/scope.js';
import { lower } from '../../../src/facts/type-ref.js';
import { blocked } from '../../../src/guards/evidence.js';
import type { Expression, FunctionCall, MethodCall, StaticCall } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';
import { copyOf, editsFor, withValue, type Binding, type Code, type Frame } from '../frame.js';
import { expressionText } from '../printing.js';
import { enter } from '../statements/statements.js';
import { functionName } from '../syntax.js';
import { isIdentifier, OtherName, truthOf, type Known } from '../values.js';
import { combine, fold, foldParts, type Folded } from './expressions.js';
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
import { classMeant, methodFrom } from './members.js';
import { spellMember } from './places.js';

type Call = FunctionCall | MethodCall | StaticCall;

export function foldCall(frame: Frame, node: Call): Code {
  const args = node.args.items.map(({ value }): Folded => [value, fold(frame, value)]);
  const isSimple = !node.args.placeholder && node.args.items.every(({ name, spread }) => name === undefined && !spread);
  const codes = args.map(([, code]) => code);
  if (node.kind === 'call') {
    const value = isSimple ? functionResult(frame, functionName(node) ?? '', codes) : undefined;
    if (value !== undefined) return combine(frame, node, args, value);
    return (isSimple ? foldCallback(frame, node, args) : undefined) ?? foldParts(frame, node, args);
  }
  const callee = isSimple && codes.some(({ derived }) => derived) ? ownMethod(frame, node) : undefined;
  if (callee?.facts.parameters.some(({ byReference }, position) => byReference && codes[position]?.derived)) {
    frame.trace.failure ??= blocked(
      'method-only',
      frame.syntax.locate(node.start),
      `passes the name to ${callee.facts.name}() by reference.`,
    );
  }
  const result = callee && foldResult(frame, node, callee, codes);
  if (result) return result;
  if (node.kind === 'staticCall' || node.name.kind === 'identifier') return foldParts(frame, node, args);
  const name = fold(frame, node.name);
  if (isThis(node.object)) hasMethod(frame, name.value);
  if (typeof name.value !== 'string' || !isIdentifier(name.value)) {
    return foldParts(frame, node, [
      ...args,
      [node.name, name.value === undefined ? name : { node: node.name, edits: [] }],
    ]);
  }
  const { edits } = foldParts(frame, node, [...args, [node.name, { node: node.name, edits: [] }]]);
  return {
    node,
    edits: [
      ...edits,
      ...spellMember(frame, node, isThis(node.object) ? declaredSpelling(frame, name.value) : name.value),
    ],
  };
}

function declaredSpelling({ question, scope }: Frame, name: string): string {
  const declared = methodFrom(question.instance, scope, name)?.facts.name;
  return declared !== undefined && lower(declared) === lower(name) ? declared : name;
}

/** The method of `$this` that a call means, where its name is written out. */
export function ownMethod(frame: Frame, node: Expression): Method | undefined {
  if ((node.kind !== 'methodCall' && node.kind !== 'staticCall') || node.name.kind !== 'identifier') return undefined;
  const { instance } = frame.question;
  if (node.kind === 'methodCall') {
    return isThis(node.object) ? methodFrom(instance, frame.scope, node.name.text) : undefined;
  }
  const holder = classMeant(frame, node.class);
  return holder && instance.is(holder) ? holder.findMethod(lower(node.name.text)) : undefined;
}

/** The value of a call that does nothing but return a constant, or the condition that `__isset` comes down to. */
function foldResult(frame: Frame, node: Expression, callee: Method, args: Binding[]): Code | undefined {
  const { trace } = frame;
  const isIsset = callee.facts.key === '__isset';
  if (!args.every(({ value }) => value !== undefined)) return undefined;
  const attempt = { ...trace, matched: false, failure: undefined, methods: new Set<Method>() };
  const [step, ...others] =
    enter({ ...frame, trace: attempt }, callee, args, false)?.filter(
      (candidate) => !('binds' in candidate && candidate.binds),
    ) ?? [];
  trace.matched ||= attempt.matched;
  trace.reflexive ||= attempt.reflexive;
  trace.compared ||= attempt.compared;
  trace.listed ||= attempt.listed;
  trace.doubt ??= attempt.doubt;
  if (step?.kind !== 'return' || !step.code || step.code.slot || others.length > 0 || attempt.failure) return undefined;
  const { value } = step.code;
  const declared = callee.facts.returnType?.ref.join() ?? 'mixed';
  const isUnconverted = declared === 'mixed' || declared === (typeof value === 'boolean' ? 'bool' : typeof value);
  const text = value === undefined && isIsset && !frame.question.inPlace ? expressionText(step.frame, step.code) : '';
  const isCondition = /^(?:isset|array_key_exists)\([^()]*\)$/.test(text) && !/\$(?!this\b)|::/.test(text);
  if (value === undefined ? !isCondition : !isUnconverted) return undefined;
  for (const method of attempt.methods) trace.methods.add(method);
  return withValue(
    frame,
    { node, edits: isCondition ? [replace(node, text)] : foldParts(frame, node).edits },
    value,
    true,
  );
}

/** `isset($this->name)` asks `__isset` where no field is in sight, unless `__isset` is already running for the name. */
export function foldMagicIsset(frame: Frame, node: Expression, property: string): Code | undefined {
  const {
    question: { instance, name },
    stack,
    trace,
  } = frame;
  if (property !== (name instanceof OtherName ? '' : name)) return undefined;
  const method = instance.findMethod('__isset');
  trace.reflexive = true;
  if (!method || stack[0] === method || frame.question.insideIsset) {
    return withValue(frame, { node, edits: [] }, false, true);
  }
  const asking = { ...frame, question: { ...frame.question, insideIsset: true } };
  const result = foldResult(asking, node, method, [{ value: name, derived: true }]);
  return result?.value === undefined ? result : withValue(frame, result, truthOf(result.value), true);
}

/** The method name in `[$this, $name]`. */
function callbackName(frame: Frame, node: Expression | undefined): Known | undefined {
  const [object, name, extra] = node?.kind === 'array' ? node.items : [];
  return object && name && extra === undefined && isThis(object.value) ? fold(frame, name.value).value : undefined;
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
function classIn(frame: Frame, node: Expression): Frame['scope'] | undefined {
  if (node.kind === 'classConstant') {
    return node.name.kind === 'identifier' && lower(node.name.text) === 'class'
      ? classMeant(frame, node.class)
      : undefined;
  }
  if (node.kind === 'constant') return lower(node.name.text) === '__class__' ? frame.scope : undefined;
  const [argument] = node.kind === 'call' && functionName(node) === 'get_class' ? node.args.items : [];
  return isThis(argument?.value ?? node) || functionName(node) === 'get_called_class'
    ? frame.question.instance
    : undefined;
}

function functionResult(frame: Frame, name: string, args: Code[]): Known | undefined {
  const [first, second, third] = args;
  if (!first) return undefined;
  if (name === 'is_null' && first.notNull) return false;
  if (name === 'is_callable' && !second) {
    const method = callbackName(frame, first.node);
    const exists = hasMethod(frame, method);
    const isPlain =
      typeof method === 'string' && frame.question.instance.findMethod(lower(method))?.facts.visibility !== 'private';
    return isPlain && (exists || !frame.question.instance.findMethod('__call')) ? exists : undefined;
  }
  if (second) {
    if (name === 'property_exists' && isThis(first.node)) return objectHasProperty(frame, second.value);
    const holder = name === 'property_exists' || name === 'method_exists' ? classIn(frame, first.node) : undefined;
    if (holder) {
      return name === 'property_exists'
        ? hasProperty(frame, holder, second.value)
        : holder === frame.question.instance
          ? hasMethod(frame, second.value)
          : undefined;
    }
    const listsFields =
      second.node.kind === 'call' &&
      functionName(second.node) === 'get_object_vars' &&
      second.node.args.items.every(({ value }) => isThis(value));
    if (name === 'array_key_exists' || name === 'key_exists') {
      return listsFields ? hasVisibleField(frame, first.value) : hasKey(frame, second, first);
    }
    const strict = third ? truthOf(third.value) : false;
    if (name === 'in_array') return strict === undefined ? undefined : contains(frame, second, first, strict);
    if (name === 'array_search') return strict === undefined ? undefined : search(frame, second, first, strict);
    if (COMPARISONS.has(name)) return compareStrings(frame, name, first, second, third?.value);
  }
  const values = args.map((code) =>
    code.field && name.startsWith('array_') ? constantArray(frame, code) : code.value,
  );
  return values.every((value) => value !== undefined) ? applyFunction(name, values) : undefined;
}

function search(frame: Frame, list: Code, needle: Code, strict: boolean): Known | undefined {
  const found = contains(frame, list, needle, strict);
  return found && [...(constantArray(frame, list) ?? [])].find(([, value]) => value === needle.value)?.[0];
}

/** Code uses the result for its sign, so two strings that differ give 1 or -1. */
function compareStrings(
  frame: Frame,
  name: string,
  left: Code,
  right: Code,
  length: Known | undefined,
): number | undefined {
  const [one, other] = [left, right].map(({ value }) => {
    if (value instanceof OtherName) return name === 'strcmp' ? value : new OtherName('', '', false);
    return typeof value === 'string'
      ? (COMPARISONS.get(name) ? lower(value) : value).slice(0, typeof length === 'number' ? length : undefined)
      : undefined;
  });
  if (name.startsWith('strn') && typeof length !== 'number') return undefined;
  const equal = compare(frame, { ...left, value: one }, { ...right, value: other }, true);
  return equal === undefined
    ? undefined
    : equal
      ? 0
      : typeof one === 'string' && typeof other === 'string' && one < other
        ? -1
        : 1;
}
