import { ACCESSOR_PREFIX, lower } from '../facts/type-ref.js';
import type { PropertyChange } from '../guards/change.js';
import type { ClassInfo, Method } from '../project/model.js';
import { isProven } from '../types/proof.js';

/** How frameworks get from a property's name to its accessors, and what a change does to those. */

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
export function isAbsorbed(method: Method, { hookBodies, replaced, field, getHook, setHook }: PropertyChange): boolean {
  if (hookBodies.includes(method) || replaced.includes(method)) return true;
  return (
    field !== undefined &&
    method.facts.accessor?.body?.plain === field.facts.name &&
    !(isSetter(method) ? setHook : getHook)
  );
}

/** A change that stems from no accessor takes the place of what a magic method does for the name. */
export function replacesMagic({ hookBodies, replaced }: PropertyChange): boolean {
  return hookBodies.length === 0 && replaced.length === 0;
}

/** Whether a field that any code may write today loses that. */
export function isNarrowed({ field, writable }: PropertyChange): boolean {
  return (
    field?.facts.visibility === 'public' &&
    !(field.facts.setVisibility ?? field.facts.readonly ?? field.facts.hooks) &&
    writable !== 'public'
  );
}

export function isHooked({ getHook, setHook }: PropertyChange): boolean {
  return getHook || setHook;
}

/** The type is proven from the project's own writes, which a framework's are not among. */
export function gainsType({ field, type }: PropertyChange): boolean {
  return field !== undefined && !field.facts.type && type !== undefined && isProven(type);
}

/** The classes whose objects can have the property. */
export function concreteClasses({ owner }: PropertyChange): ClassInfo[] {
  return owner.family.filter(({ facts }) => facts.form === 'class' && !facts.abstract);
}
