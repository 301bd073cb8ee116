const standardFlatMap = Array.prototype.flatMap;

/** What the standard's method does. V8's own leaves compiled code for each element, and takes 4% of a run. */
export function flatMap<Item, Result>(
  this: readonly Item[],
  map: (item: Item, index: number, items: readonly Item[]) => Result | readonly Result[],
  receiver?: unknown,
): Result[] {
  if (!isPlainArray(this) || typeof map !== 'function') return standardFlatMap.call(this, map, receiver) as Result[];
  const results: Result[] = [];
  for (let index = 0, { length } = this; index < length; index++) {
    if (!(index in this)) continue;
    const mapped = map.call(receiver, this[index] as Item, index, this);
    if (!Array.isArray(mapped)) results.push(mapped as Result);
    else for (let at = 0; at < mapped.length; at++) if (at in mapped) results.push(mapped[at] as Result);
  }
  return results;
}

function isPlainArray(value: unknown): boolean {
  return Array.isArray(value) && value.constructor === Array;
}
