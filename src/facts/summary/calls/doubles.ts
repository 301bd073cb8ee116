import type { ArgumentList, Expression, MethodCall, StaticCall } from '../../../php/nodes.js';
import type { CallFacts, StubSite, Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { observe } from '../state/observations.js';
import { spanOf } from '../state/recorder.js';
import type { Scope } from '../state/scope.js';
import { ownField } from '../state/shapes.js';
import { recordFirstAsMethod } from './named-methods.js';
import { firstArgument } from './recorded-call.js';

/** What the rules of test frameworks record. */

/** Takes the first argument for the class of a test double. `only` lists the methods that a partial one replaces. */
export function recordDouble(scope: Scope, call: CallFacts, { start }: ArgumentList, only?: string[]): void {
  if (call.args.length === 0) return;
  const details = { only, call: scope.recorder.facts.calls.lastIndexOf(call) };
  observe(scope, 'double', firstArgument(call), 'a test double', start, details);
}

/** Takes the call's one argument for the name of a method that the double replaces. Returns whether it is one. */
export function recordStub(scope: Scope, node: MethodCall, double: Value): boolean {
  return node.args.items.length === 1 && recordFirstAsMethod(scope, 'stub', double, node);
}

/** The call, where it has one of these lower-case names and that many plain arguments. */
export function callNamed(node: Expression | undefined, names: RegExp, count: number): MethodCall | undefined {
  if (node?.kind !== 'methodCall' || node.nullsafe || node.name.kind !== 'identifier') return undefined;
  return names.test(lower(node.name.text)) && hasPlainArguments(node.args, count) ? node : undefined;
}

export function hasPlainArguments({ items, placeholder }: ArgumentList, count: number): boolean {
  return !placeholder && items.length === count && items.every(({ spread, name }) => !spread && name === undefined);
}

/** The parts of a statement that gives a stubbed method one result. */
export interface ConstantStub {
  double: Expression;
  /** The call that names the method. */
  naming: MethodCall;
  last: MethodCall;
  /** The call whose one argument is the result, or `null`, `true` or `false`. */
  answer: MethodCall | StaticCall | string;
}

export function recordConstantStub(scope: Scope, { double, naming, last, answer }: ConstantStub): void {
  const { recorder } = scope;
  // A stub is recorded right after the call that names it.
  const position = recorder.positionOf(naming) + 1;
  const stub = recorder.facts.calls[position];
  const name = naming.args.items[0]?.value;
  const result = resultGivenBy(scope, answer);
  const variable = variableOf(double);
  if (stub?.named !== 'stub' || !name || !result || variable === undefined) return;
  if (recorder.commentsIn(double.end, last.end).length > 0) return;
  stub.stub = { calls: { start: double.end, end: last.end }, name: spanOf(name), ...result };
  // Later uses of the variable come through the stub, which tells them from those that find no answer.
  scope.variables.narrow(variable, recorder.add(['passed', stub.target, position, 0]));
}

function variableOf(node: Expression): string | undefined {
  if (node.kind === 'variable') return node.name === 'this' ? undefined : node.name;
  const field = ownField(node);
  return field === undefined ? undefined : `this->${field}`;
}

function resultGivenBy(
  { recorder }: Scope,
  answer: ConstantStub['answer'],
): Pick<StubSite, 'answer' | 'value'> | undefined {
  if (typeof answer === 'string') return { answer, value: recorder.type(answer) };
  const node = answer.args.items[0]?.value;
  const call = recorder.facts.calls[recorder.positionOf(answer)];
  const bindsLoosely = node?.kind === 'binary' && ['and', 'or', 'xor'].includes(node.operator);
  if (!node || !call || bindsLoosely || recorder.multilineTextIn(node.start, node.end).length > 0) return undefined;
  return { answer: spanOf(node), value: firstArgument(call) };
}
