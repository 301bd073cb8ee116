/** Resolves to what went wrong with the items, or to `undefined` when they pass. */
export type Trial<Item, Failure> = (items: Item[]) => Promise<Failure | undefined>;

/**
 * Finds the items that make a trial fail, given that it passes with none of them and ends in `failure`
 * with all. Earlier items win over later ones. Each culprit among n items costs log2(n) + 1 trials,
 * and all the other items have passed one together.
 */
export async function sift<Item, Failure>(
  items: readonly Item[],
  failure: Failure,
  trial: Trial<Item, Failure>,
): Promise<Map<Item, Failure>> {
  const culprits = new Map<Item, Failure>();
  const remaining = [...items];
  let passing = 0;
  let latest: Failure | undefined = failure;
  while (latest !== undefined) {
    let failing = remaining.length;
    while (failing - passing > 1) {
      const middle = (passing + failing) >> 1;
      const result = await trial(remaining.slice(0, middle));
      if (result === undefined) {
        passing = middle;
      } else {
        failing = middle;
        latest = result;
      }
    }
    for (const culprit of remaining.splice(passing, 1)) culprits.set(culprit, latest);
    latest = passing < remaining.length ? await trial([...remaining]) : undefined;
  }
  return culprits;
}
