import type { Expression, MethodCall } from '../../../php/nodes.js';
import type { Value } from '../../facts.js';
import { evaluate, type Context, type Scope } from '../state/scope.js';

/** The walk recurses through about this many links of a chain at a time. */
const STRETCH = 32;

/** Walks what a method is called on. A chain of any length is walked in stretches, the innermost first. */
export function evaluateReceiver(scope: Scope, call: MethodCall, context: Context): Value {
  const { walkedAhead } = scope.recorder;
  const { object } = call;
  if (!baseOf(object)) return evaluate(scope, object, context);
  const known = walkedAhead.get(object);
  if (known !== undefined) return known;
  for (const receiver of stretchesBelow(object, walkedAhead).reverse()) {
    walkedAhead.set(receiver, evaluate(scope, receiver, context));
  }
  return evaluate(scope, object, context);
}

/** The receivers at which the chain is cut, from the outside in. */
function stretchesBelow(top: Expression, walked: ReadonlyMap<Expression, Value>): Expression[] {
  const receivers: Expression[] = [];
  let length = 0;
  for (let link: Expression | undefined = top; link && !walked.has(link); link = baseOf(link)) {
    if (++length < STRETCH || link.kind !== 'methodCall' || !baseOf(link.object) || walked.has(link.object)) continue;
    receivers.push(link.object);
    length = 0;
  }
  return receivers;
}

function baseOf(node: Expression): Expression | undefined {
  if (node.kind === 'methodCall' || node.kind === 'property') return node.object;
  return node.kind === 'offset' ? node.base : undefined;
}
