import type { Channel, Value } from '../../facts.js';
import { partName } from '../../type-ref.js';
import { thisValue, type Scope } from './scope.js';

/** Values that travel by a way that no variable, field or call shows. */

const DEEPEST = 4;

export function receiveFrom({ recorder }: Scope, channel: Channel): Value {
  return recorder.intern(`escaped ${channel}`, ['escaped', channel]);
}

export function sendTo(scope: Scope, channel: Channel, value: Value): void {
  const [kind] = scope.recorder.term(value);
  const mayName = (kind === 'string' || kind === 'className') && !channel.startsWith('$');
  if (mayName || mayHoldObject(scope, value)) scope.recorder.facts.globals.push(['escaped', channel, value]);
}

/** `$base[$key] = $value` calls `offsetSet()` where the base is an object. */
export function recordElementWrite(scope: Scope, base: Value, key: Value, value: Value): void {
  if (!mayBeObject(scope, base, 0) || !(mayHoldObject(scope, value) || mayBeObject(scope, key, 0))) return;
  scope.recorder.facts.globals.push(['escaped', 'element', scope.recorder.tuple([base, key, value])]);
}

function mayHoldObject(scope: Scope, value: Value): boolean {
  const term = scope.recorder.term(value);
  return term[0] === 'array' || term[0] === 'tuple' ? term.length > 1 : mayBeObject(scope, value, 0);
}

function mayBeObject(scope: Scope, value: Value, depth: number): boolean {
  const term = scope.recorder.term(value);
  switch (term[0]) {
    case 'unknown':
    case 'string':
    case 'className':
    case 'array':
    case 'tuple':
    case 'arithmetic':
      return false;
    case 'type':
      return term[1].some((part) => partName(part).startsWith('\\'));
    case 'isNot':
      return depth >= DEEPEST * 2 || mayBeObject(scope, term[1], depth + 1);
    case 'union': {
      const [, ...alternatives] = term;
      return depth >= DEEPEST || alternatives.some((inner) => mayBeObject(scope, inner, depth + 1));
    }
    default:
      return true;
  }
}

/** Outside a class, `$this` is the object that a closure is bound to, or whose method includes the file. */
export function thisAsValue(scope: Scope): Value {
  return scope.class ? thisValue(scope) : receiveFrom(scope, 'bound');
}

/** Carries what callers assign to the reference that a method of this lower-case name returns. */
export function referenceChannel(key: string): Channel {
  return `&${key}`;
}

/** Carries a variable from each `goto` of a function to its labels. */
export function jumpChannel(scope: Scope, variable: string): Channel {
  return `&${scope.function.key} ${scope.function.line} $${variable}`;
}
