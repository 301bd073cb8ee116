import { diffArrays } from 'diff/lib/diff/array.js';

/** Myers' algorithm is quadratic in the number of changed lines. Past this many, the file is diffed in halves. */
const MAX_EDIT_LENGTH = 300;

/** Lines `start` to `end` of the old text become `newStart` to `newEnd` of the new. Counted from 0, ends excluded. */
export interface Difference {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

export interface HunkLine {
  sign: ' ' | '-' | '+';
  /** With its line end, if it has one. */
  text: string;
}

export interface Hunk extends Difference {
  lines: HunkLine[];
}

/** Only LF ends a line, as for git and patch. Each line keeps its end. */
export function splitLines(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = text.indexOf('\n', start) + 1 || text.length;
    lines.push(text.slice(start, end));
  }
  return lines;
}

export function hunksOf(before: string, after: string, context: number): Hunk[] {
  const old = splitLines(before);
  const fresh = splitLines(after);
  const hunks: Hunk[] = [];
  const differences = differencesOf(old, fresh);
  let hunk: Hunk | undefined;
  for (const [position, { start, end, newStart, newEnd }] of differences.entries()) {
    const lead = hunk ? start - hunk.end : Math.min(context, start);
    if (!hunk) {
      hunk = { start: start - lead, end, newStart: newStart - lead, newEnd, lines: [] };
      hunks.push(hunk);
    }
    const next = differences[position + 1];
    const isLast = !next || next.start - end > 2 * context;
    const trail = isLast ? Math.min(context, old.length - end) : 0;
    addLines(hunk, ' ', old.slice(start - lead, start));
    addLines(hunk, '-', old.slice(start, end));
    addLines(hunk, '+', fresh.slice(newStart, newEnd));
    addLines(hunk, ' ', old.slice(end, end + trail));
    hunk.end = end + trail;
    hunk.newEnd = newEnd + trail;
    if (isLast) hunk = undefined;
  }
  return hunks;
}

function addLines(hunk: Hunk, sign: HunkLine['sign'], texts: readonly string[]): void {
  for (const text of texts) hunk.lines.push({ sign, text });
}

function differencesOf(old: string[], fresh: string[]): Difference[] {
  const differences: Difference[] = [];
  collect(old, fresh, { start: 0, end: old.length, newStart: 0, newEnd: fresh.length }, differences);
  return aligned(old, fresh, differences);
}

function collect(old: string[], fresh: string[], range: Difference, differences: Difference[]): void {
  let { start, end, newStart, newEnd } = range;
  while (start < end && newStart < newEnd && old[start] === fresh[newStart]) {
    start++;
    newStart++;
  }
  while (start < end && newStart < newEnd && old[end - 1] === fresh[newEnd - 1]) {
    end--;
    newEnd--;
  }
  const left = old.slice(start, end);
  const right = fresh.slice(newStart, newEnd);
  const parts = diffArrays(left, right, { maxEditLength: MAX_EDIT_LENGTH });
  if (parts) {
    for (const { added, removed, count } of parts) {
      const part = {
        start,
        end: added ? start : start + count,
        newStart,
        newEnd: removed ? newStart : newStart + count,
      };
      if (added || removed) append(differences, part);
      start = part.end;
      newStart = part.newEnd;
    }
    return;
  }
  const [cut, newCut] = cutPoint(left, right);
  collect(old, fresh, { start, end: start + cut, newStart, newEnd: newStart + newCut }, differences);
  collect(old, fresh, { start: start + cut, end, newStart: newStart + newCut, newEnd }, differences);
}

/** A line in the middle half that each side has just once, else the two middles. */
function cutPoint(left: string[], right: string[]): [number, number] {
  const inLeft = uniquePositions(left);
  const inRight = uniquePositions(right);
  const middle = left.length >> 1;
  for (let distance = 0; distance < middle >> 1; distance++) {
    for (const position of [middle + distance, middle - distance]) {
      const line = left[position];
      if (line === undefined) continue;
      const twin = inRight.get(line);
      if (twin !== undefined && inLeft.get(line) !== undefined) return [position, twin];
    }
  }
  return [middle, right.length >> 1];
}

function uniquePositions(lines: string[]): Map<string, number | undefined> {
  const positions = new Map<string, number | undefined>();
  for (const [position, line] of lines.entries()) positions.set(line, positions.has(line) ? undefined : position);
  return positions;
}

function append(differences: Difference[], next: Difference): void {
  const last = differences.at(-1);
  if (last?.end === next.start) {
    last.end = next.end;
    last.newEnd = next.newEnd;
  } else {
    differences.push(next);
  }
}

/**
 * A block that is only removed, or only added, can slide over equal lines at its edges, so a removed method
 * may show as starting at the brace before it. This slides it to join a neighbour, else to a blank line.
 */
function aligned(old: string[], fresh: string[], differences: Difference[]): Difference[] {
  const result: Difference[] = [];
  for (const [position, difference] of differences.entries()) {
    const { start, end, newStart, newEnd } = difference;
    const shift = bestShift(old, fresh, difference, result.at(-1), differences[position + 1]);
    append(result, { start: start + shift, end: end + shift, newStart: newStart + shift, newEnd: newEnd + shift });
  }
  return result;
}

/** By how many lines a difference is to move down. A negative shift moves it up. */
function bestShift(
  old: string[],
  fresh: string[],
  { start, end, newStart, newEnd }: Difference,
  previous: Difference | undefined,
  next: Difference | undefined,
): number {
  const isAddition = start === end;
  if (!isAddition && newStart !== newEnd) return 0;
  const { lines, from, to } = isAddition
    ? { lines: fresh, from: newStart, to: newEnd }
    : { lines: old, from: start, to: end };

  const toPrevious = (previous?.end ?? 0) - start;
  let highest = 0;
  while (highest > toPrevious && lines[from + highest - 1] === lines[to + highest - 1]) highest--;
  if (previous && highest === toPrevious) return highest;

  const toNext = (next?.start ?? old.length) - end;
  let lowest = 0;
  while (lowest < toNext && lines[from + lowest] === lines[to + lowest]) lowest++;
  if (next && lowest === toNext) return lowest;

  for (let shift = lowest; shift >= highest; shift--) {
    if (isBlank(lines[from + shift]) || isBlank(lines[to + shift - 1])) return shift;
  }
  return lowest;
}

function isBlank(line: string | undefined): boolean {
  return line?.trim() === '';
}
