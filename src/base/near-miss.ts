/** The known word that the given one is probably a misspelling of. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  const limit = word.length > 7 ? 2 : Number(word.length > 3);
  return known.find((candidate) => isWithin(word.toLowerCase(), candidate.toLowerCase(), limit));
}

/** Whether so many insertions, removals, replacements and swaps turn one word into the other. */
function isWithin(a: string, b: string, slips: number): boolean {
  if (a === b) return true;
  if (a !== '' && a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), slips);
  if (slips === 0) return false;
  const rests: [number, number][] = [
    [1, 0],
    [0, 1],
    [1, 1],
  ];
  if (a[0] === b[1] && a[1] === b[0]) rests.push([2, 2]);
  return rests.some(([left, right]) => isWithin(a.slice(left), b.slice(right), slips - 1));
}
