import type { ArgumentList, MethodCall } from '../../../php/nodes.js';
import type { CallFacts, Value } from '../../facts.js';
import { observe } from '../state/observations.js';
import type { Scope } from '../state/scope.js';
import { recordFirstAsMethod } from './named-methods.js';
import { firstArgument } from './recorded-call.js';

/** What the rules of test frameworks record. */

/** Takes the first argument for the class of a test double. `only` lists the methods that a partial one replaces. */
export function recordDouble(scope: Scope, call: CallFacts, { start }: ArgumentList, only?: string[]): void {
  if (call.args.length > 0) observe(scope, 'double', firstArgument(call), 'a test double', start, { only });
}

/** Takes the call's one argument for the name of a method that the double replaces. Returns whether it is one. */
export function recordStub(scope: Scope, node: MethodCall, double: Value): boolean {
  return node.args.items.length === 1 && recordFirstAsMethod(scope, 'stub', double, node);
}
