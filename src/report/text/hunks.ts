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
  const [old, fresh] = [splitLines(before), splitLines(after)];
  const hunks: Hunk[] = [];
  const differences = differencesOf(old, fresh);
  let hunk: Hunk | undefined;
  for (const [position, { start, end, newStart, newEnd }] of differences.entries()) {
    const lead = hunk ? start - hunk.end : Math.min(context, start);
    if (!hunk) hunks.push((hunk = { start: start - lead, end, newStart: newStart - lead, newEnd, lines: [] }));
    const next = differences[position + 1];
    const isLast = !next || next.start - end > 2 * context;
    const trail = isLast ? Math.min(context, old.length - end) : 0;
    const runs = [
      [' ', old, start - lead, start],
      ['-', old, start, end],
      ['+', fresh, newStart, newEnd],
      [' ', old, end, end + trail],
    ] as const;
    for (const [sign, lines, from, to] of runs) {
      for (let line = from; line < to; line++) hunk.lines.push({ sign, text: lines[line] as string });
    }
    [hunk.end, hunk.newEnd] = [end + trail, newEnd + trail];
    if (isLast) hunk = undefined;
  }
  return hunks;
}

function differencesOf(old: string[], fresh: string[]): Difference[] {
  const differences: Difference[] = [];
  collect(old, fresh, { start: 0, end: old.length, newStart: 0, newEnd: fresh.length }, differences);
  return aligned(old, fresh, differences);
}

function collect(old: string[], fresh: string[], range: Difference, differences: Difference[]): void {
  let { start, end, newStart, newEnd } = range;
  for (; start < end && newStart < newEnd && old[start] === fresh[newStart]; newStart++) start++;
  for (; start < end && newStart < newEnd && old[end - 1] === fresh[newEnd - 1]; newEnd--) end--;
  const [left, right] = [old.slice(start, end), fresh.slice(newStart, newEnd)];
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
      [start, newStart] = [part.end, part.newEnd];
    }
    return;
  }
  const [cut, newCut] = cutPoint(left, right);
  collect(old, fresh, { start, end: start + cut, newStart, newEnd: newStart + newCut }, differences);
  collect(old, fresh, { start: start + cut, end, newStart: newStart + newCut, newEnd }, differences);
}

/** A line in the middle half that each side has just once, else the two middles. */
function cutPoint(left: string[], right: string[]): [number, number] {
  const [inLeft, inRight] = [uniquePositions(left), uniquePositions(right)];
  const middle = left.length >> 1;
  for (let distance = 0; distance < middle >> 1; distance++) {
    for (const position of [middle + distance, middle - distance]) {
      const line = left[position] as string;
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
  if (last?.end === next.start) [last.end, last.newEnd] = [next.end, next.newEnd];
  else differences.push(next);
}

/**
 * A block that is only removed, or only added, can slide over equal lines at its edges, so a removed method
 * may show as starting at the brace before it. This slides it to join a neighbour, else to a blank line.
 */
function aligned(old: string[], fresh: string[], differences: Difference[]): Difference[] {
  const result: Difference[] = [];
  for (const [position, difference] of differences.entries()) {
    const { start, end, newStart, newEnd } = difference;
    const [previous, next] = [result.at(-1), differences[position + 1]];
    let shift = 0;
    if (start === end || newStart === newEnd) {
      const [lines, from, to] = start === end ? [fresh, newStart, newEnd] : [old, start, end];
      const [floor, ceiling] = [(previous?.end ?? 0) - start, (next?.start ?? old.length) - end];
      let [highest, lowest] = [0, 0];
      while (highest > floor && lines[from + highest - 1] === lines[to + highest - 1]) highest--;
      while (lowest < ceiling && lines[from + lowest] === lines[to + lowest]) lowest++;
      const hasBlankEdge = (by: number): boolean =>
        [lines[from + by], lines[to + by - 1]].some((line) => line?.trim() === '');
      if (previous && highest === floor) shift = highest;
      else if (next && lowest === ceiling) shift = lowest;
      else {
        shift = Array.from({ length: lowest - highest + 1 }, (_, step) => lowest - step).find(hasBlankEdge) ?? lowest;
      }
    }
    append(result, { start: start + shift, end: end + shift, newStart: newStart + shift, newEnd: newEnd + shift });
  }
  return result;
}
