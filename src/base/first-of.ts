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
