import { ACCESSOR_PREFIX, lower } from '../facts/type-ref.js';
import type { ClassInfo, Method } from '../project/model.js';
import { isReplaced, type PropertyChange } from './change.js';

/** How frameworks get from a property's name to its accessors, and what a change does to those. */

export const GETTER_PREFIXES = ['get', 'is', 'has'];

export function isSetter({ facts }: Method): boolean {
  return /^set/i.test(facts.name);
}

/** `firstName` for `getFirstName()`. */
export function attributeOf({ facts }: Method): string {
  return facts.name.replace(ACCESSOR_PREFIX, '').replace(/^[A-Z]/, lower);
}

export function snakeCase(name: string): string {
  return lower(name.replace(/([a-z0-9])([A-Z])/g, '$1_$2'));
}

/** The first public method that a prefix and the name make. */
export function conventionalMethod(owner: ClassInfo, prefixes: readonly string[], name: string): Method | undefined {
  return prefixes
    .map((prefix) => owner.findMethod(lower(prefix + name)))
    .find((method) => method?.facts.visibility === 'public');
}

/** Whether the property does afterwards what the method does today. */
export function isAbsorbed(method: Method, change: PropertyChange): boolean {
  if (isReplaced(method, change)) return true;
  const hasHook = isSetter(method) ? change.setHook : change.getHook;
  return change.field !== undefined && method.facts.accessor?.body?.plain === change.field.facts.name && !hasHook;
}
