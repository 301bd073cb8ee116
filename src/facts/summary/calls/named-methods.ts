import { words } from '../../../base/word-tables.js';
import type { ArrayLiteral, Expression, MethodCall, New } from '../../../php/nodes.js';
import type { CallFacts, Value } from '../../facts.js';
import { isName } from '../../type-ref.js';
import { stringValue } from '../expressions/strings.js';
import { observe } from '../state/observations.js';
import { evaluate, sourceTerm, type Scope } from '../state/scope.js';
import { addCall, setComputedName, type RecordedCall } from './recorded-call.js';

/** Methods that are named in a string beside their object, which ties the name to one class. */

const NEVER_OBJECTS = words('string number constant array template binary');
const COMPUTED_NAMES = words('variable template binary property offset call constant');

/** The value of a method's name, without the mention that a loose string would count as. */
export function evaluateMethodName(scope: Scope, node: Expression): Value {
  return node.kind === 'string' && isName(node.value) ? stringValue(scope.recorder, node.value) : evaluate(scope, node);
}

export function recordNamedMethod(
  scope: Scope,
  named: CallFacts['named'],
  target: Value,
  name: Value,
  offset: number,
): RecordedCall {
  const entry = addCall(scope, { form: 'method', name: '', target }, offset);
  entry.call.named = named;
  setComputedName(scope, entry.call, name);
  return entry;
}

/** The two parts of what may be `[$object, 'method']`. */
export function callableParts(node: Expression): [object: Expression, name: Expression] | undefined {
  if (node.kind !== 'array' || node.items.length !== 2 || node.items.some((item) => !item || item.key || item.spread)) {
    return undefined;
  }
  const object = node.items[0]?.value;
  const name = node.items[1]?.value;
  if (!object || !name || NEVER_OBJECTS.has(object.kind)) return undefined;
  const canBeName = name.kind === 'string' ? isName(name.value) : COMPUTED_NAMES.has(name.kind);
  return canBeName ? [object, name] : undefined;
}

/** An array of two values is taken for a callable when its second is seen to be a name, or the start of one. */
export function evaluateCallableArray(scope: Scope, node: ArrayLiteral): Value | undefined {
  const parts = callableParts(node);
  if (!parts) return undefined;
  const object = evaluate(scope, parts[0]);
  const name = evaluateMethodName(scope, parts[1]);
  if (sourceTerm(scope, name)[0] === 'string') recordNamedMethod(scope, 'callable', object, name, parts[1].start);
  return scope.recorder.tuple([object, name]);
}

/** A pair that is used as a callable names a method, whatever its second value is. */
export function recordCallable(scope: Scope, callable: Value, offset: number): void {
  const [kind, object, name, ...rest] = sourceTerm(scope, callable);
  const isPair = kind === 'tuple' && typeof object === 'number' && typeof name === 'number' && rest.length === 0;
  if (isPair && sourceTerm(scope, name)[0] !== 'string') recordNamedMethod(scope, 'callable', object, name, offset);
}

/** `new ReflectionMethod($cart, 'getTotal')`. Returns whether it has both arguments. */
export function recordReflectionMethod(scope: Scope, { args, start }: New): boolean {
  const [reflected, method] = args?.items ?? [];
  if (!reflected || !method) return false;
  const subject = evaluate(scope, reflected.value);
  const name = evaluateMethodName(scope, method.value);
  recordNamedMethod(scope, 'callable', subject, name, method.start);
  if (scope.recorder.term(name)[0] !== 'string') {
    observe(scope, 'reflect-methods', subject, 'reflection', start, { name });
  }
  return true;
}

/** `(new ReflectionClass($cart))->getMethod('getTotal')`. Returns whether the call is one. */
export function recordReflectedMethod(scope: Scope, node: MethodCall, reflector: Value): boolean {
  const term = scope.recorder.term(reflector);
  return term[0] === 'reflector' && recordFirstAsMethod(scope, 'callable', term[1], node);
}

/** Takes the call's first argument for the name of a method of the object, if it is a name. Returns whether it is. */
export function recordFirstAsMethod(scope: Scope, named: CallFacts['named'], object: Value, call: MethodCall): boolean {
  const name = call.args.items[0]?.value;
  if (name?.kind !== 'string' || !isName(name.value)) return false;
  recordNamedMethod(scope, named, object, scope.recorder.string(name.value), name.start);
  return true;
}
