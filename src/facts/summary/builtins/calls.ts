import type { Argument, Expression, FunctionCall } from '../../../php/nodes.js';
import { builtinFunction } from '../../builtins/signatures.js';
import { NULL, UNKNOWN, type FunctionFacts, type ParameterFacts, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { evaluateMethodName } from '../calls/named-methods.js';
import { addCall } from '../calls/recorded-call.js';
import { branch } from '../expressions/conditions.js';
import { evaluate, READ, type Context, type Scope } from '../state/scope.js';
import { isConstant } from '../state/shapes.js';
import { callbackPosition, callsBack, evaluateCallbackOf, evaluateIndirectCall } from './callbacks.js';
import { observeBuiltin } from './observers.js';
import { builtinResult } from './results.js';

/** What PHP's own functions do with their arguments, as far as objects and their members go. */

const KEEPS_ELEMENTS = /sort$|^(?:reset|end|next|prev|array_pop)$/;
/** These give the elements of an array other keys. */
const RENUMBERS = /^(?:[ru]?sort|shuffle|array_(?:shift|unshift|splice|multisort))$/;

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
  if (name === 'function_exists' && isBuiltinName(items[0]?.value)) return recorder.type('bool');
  if (callsBack(name) && items[0]) return evaluateIndirectCall(scope, node, items[0].value);

  const callbackAt = callbackPosition(name, items.length);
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
  else if (name.startsWith('array_walk')) recorder.extend(stored, recorder.array(UNKNOWN));
  else if (name === 'settype') {
    recorder.extend(stored, recorder.add(['derived', recorder.add(['fields', args[0] ?? UNKNOWN])]));
  } else if (name === 'array_splice') recorder.extend(stored, args[3] ?? recorder.array());

  for (const array of RENUMBERS.test(name) ? args.slice(0, name === 'array_multisort' ? undefined : 1) : []) {
    recorder.extend(stored, recorder.array(recorder.element(array)));
  }

  const callback = callbackAt === undefined ? undefined : items[callbackAt]?.value;
  const mapped = callback ? evaluateCallbackOf(scope, name, callback, args) : UNKNOWN;
  const result = recorder.term(mapped);
  if (name.startsWith('array_walk') && result[0] === 'result') {
    recorder.extend(stored, recorder.add(['derived', recorder.add(['passed', UNKNOWN, result[1], 0])]));
  }
  const { index } = addCall(scope, { form: 'function', name, target: UNKNOWN }, node.start);
  recorder.effects.push(index);
  observeBuiltin(scope, name, args, node.start);

  if (position === 'statement') return NULL;
  if (name === 'array_reduce') return recorder.unionOf([UNKNOWN, mapped, args[2] ?? NULL]);
  // Without a callback, `array_map` zips its arrays.
  const maps = name === 'array_map' && !isConstant(callback, 'null');
  return maps ? recorder.array(mapped) : builtinResult(scope, node, builtin, args);
}

function isBuiltinName(node: Expression | undefined): boolean {
  return node?.kind === 'string' && builtinFunction(lower(node.value)) !== undefined;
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
  if (RENUMBERS.test(name)) value = stored;
  else if (KEEPS_ELEMENTS.test(name)) value = recorder.array(recorder.cell());
  else if (parameter.type?.ref.includes('array') || name === 'settype') value = stored;
  else if (name.startsWith('preg_match')) value = recorder.type('array');
  return { access: 'indirect-write', byReference: true, value };
}
