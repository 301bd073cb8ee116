/** The first result that is not undefined. Later items are not looked at, since a check can be costly. */
export function firstOf<Item, Result>(
  items: Iterable<Item>,
  check: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = check(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The items of a search, which runs once and only as far as any reader has gone. */
export function replayed<T>(search: Iterator<T>): Iterable<T> {
  const found: T[] = [];
  return {
    *[Symbol.iterator](): Generator<T> {
      for (let position = 0; ; position++) {
        if (position === found.length) {
          const next = search.next();
          if (next.done) return;
          found.push(next.value);
        }
        yield found[position] as T;
      }
    },
  };
}
