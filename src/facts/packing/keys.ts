import type { CallFacts } from '../facts.js';
import { shortName } from '../type-ref.js';

/** The key of the calls whose name is computed. */
export const COMPUTED = '';
/** The key of the calls of a value, such as a closure. */
export const INVOKED = '()';

/**
 * What a call is listed under: its lower-case name, or for a function its name without the namespace,
 * followed by `()`.
 */
export function callKey({ form, name }: CallFacts): string {
  if (!name) return form === 'invoke' ? INVOKED : COMPUTED;
  return form === 'function' ? `${shortName(name)}()` : name;
}

/** The same for a key in any letter case. */
export function hashOf(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ (key.charCodeAt(at) | 32), 0x01000193);
  return hash;
}
