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
