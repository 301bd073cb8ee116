import type { ArgumentList } from '../../../php/nodes.js';
import { NULL, UNKNOWN, type CallFacts, type Value } from '../../facts.js';
import { sendTo } from '../state/channels.js';
import { sourceTerm, thisValue, type Scope } from '../state/scope.js';

/** After `Closure::bind()`, `bindTo()` or `call()`, `$this` in the closure may be the object that it was bound to. */
export function recordRebinding(scope: Scope, { form, target, args }: CallFacts, list: ArgumentList): void {
  const { recorder } = scope;
  const { facts } = recorder;
  facts.bindsClosures = true;
  const [callee = UNKNOWN, object = NULL] = form === 'static' ? args : [target, ...args];
  sendTo(scope, 'bound', object);
  const term = sourceTerm(scope, callee);
  const closure = term[0] === 'closure' ? facts.functions[term[1]] : undefined;
  if (closure && form === 'static' && namesClosure(scope, target)) closure.boundTo = literalScope(scope, args, list);
  if (!closure || object === NULL || (scope.class && object === thisValue(scope))) return;

  const known = recorder.reboundObjects.get(closure);
  if (known !== undefined) return recorder.extend(known, object);
  const receiver: Value = recorder.cell(object);
  if (scope.class) recorder.extend(receiver, thisValue(scope));
  recorder.reboundObjects.set(closure, receiver);

  // A class that is declared in the closure has a `$this` of its own.
  const sharesThis = (position: number): boolean => facts.functions[position]?.class === closure.class;
  for (const use of facts.uses.slice(closure.firstUse, closure.endUse)) {
    if (use.own && sharesThis(use.scope)) [use.own, use.receiver] = [undefined, receiver];
  }
  const rebound = (value: Value): Value => (sourceTerm(scope, value)[0] === 'this' ? receiver : value);
  for (const call of facts.calls.slice(closure.firstCall, closure.endCall)) {
    if (!sharesThis(call.scope)) continue;
    const isOnThis = call.own !== undefined && call.form === 'method';
    if (isOnThis) [call.own, call.target] = [undefined, receiver];
    call.args = call.args.map(rebound);
  }
  closure.returns = rebound(closure.returns);
}

function namesClosure({ recorder }: Scope, target: Value): boolean {
  const term = recorder.term(target);
  return term[0] === 'className' && term[1] === 'Closure';
}

/** The class in `Closure::bind(function () {...}, $object, Cart::class)`. No other code has the unbound closure. */
function literalScope({ recorder }: Scope, args: Value[], { items }: ArgumentList): string | undefined {
  const kind = items[0]?.value.kind;
  const isInPlace = (kind === 'closure' || kind === 'arrowFunction') && items.every(({ name }) => name === undefined);
  const term = recorder.term(args[2] ?? UNKNOWN);
  return isInPlace && term[0] === 'className' ? term[1] : undefined;
}
