import { append } from '../../base/maps.js';

/** Sorts items into sets that are connected through the keys that they share. */
export function connected<T>(items: readonly T[], keysOf: (item: T) => Iterable<unknown>): T[][] {
  const byKey = new Map<unknown, T[]>();
  for (const item of items) for (const key of keysOf(item)) append(byKey, key, item);
  const setOf = new Map<T, T[]>();
  for (const first of items) {
    const set: T[] = [];
    const pending = [first];
    for (const item of pending) {
      if (setOf.has(item)) continue;
      setOf.set(item, set);
      for (const key of keysOf(item)) pending.push(...(byKey.get(key)?.splice(0) ?? []));
    }
  }
  for (const item of items) setOf.get(item)?.push(item);
  return [...new Set(setOf.values())];
}
