import { lineEndAt } from '../php/lines.js';
import type { Span } from '../php/nodes.js';
import type { Copy, Edit } from './edit.js';
import { settleGaps } from './gaps.js';
import { widenRemovals } from './tidy.js';

/** Two edits overlap in part, or put different text in one place. */
export class EditConflict extends Error {
  constructor(
    readonly first: Edit,
    readonly second: Edit,
  ) {
    super(`edits at bytes ${first.start} and ${second.start} overlap`);
  }
}

/** Output text. The lines of a fixed segment belong to a string's value. */
interface Segment {
  text: string;
  fixed: boolean;
}

/** Returns the source with the edits applied; throws `EditConflict`, naming two of the given edits. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  const segments = render(source, { start: 0, end: source.length }, ordered(edits), []);
  return settleGaps(segments.map((segment) => segment.text).join(''));
}

/** By position, with an insertion before the edit that starts at its place, and a wide edit before those inside it. */
function ordered(edits: readonly Edit[]): Edit[] {
  const width = (edit: Edit): number => edit.end - edit.start || Number.MAX_SAFE_INTEGER;
  const sorted = edits.toSorted(
    (a, b) => a.start - b.start || width(b) - width(a) || Number(!!a.fallback) - Number(!!b.fallback),
  );
  const result: Edit[] = [];
  for (const edit of sorted) {
    const twins = lastWithSpan(result, edit);
    const [twin] = twins;
    if (twin && (edit.fallback || twins.some((other) => sameParts(other, edit)))) continue;
    if (twin && edit.start < edit.end) throw new EditConflict(twin, edit);
    result.push(edit);
  }
  return result;
}

/** The edits at the end of the list that have this span, the last first. */
function lastWithSpan(edits: Edit[], { start, end }: Span): Edit[] {
  const lastOther = edits.findLastIndex((edit) => edit.start !== start || edit.end !== end);
  return edits.slice(lastOther + 1).reverse();
}

function sameParts(one: Edit, other: Edit): boolean {
  return JSON.stringify(one.parts) === JSON.stringify(other.parts);
}

function outermost(edits: Edit[]): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits) {
    const last = result.at(-1);
    if (!last || edit.start >= last.end) result.push(edit);
    else if (edit.end > last.end) throw new EditConflict(last, edit);
  }
  return result;
}

/** `active` holds the edits being expanded, so that one which copies its own span does not recur. */
function render(source: string, range: Copy, all: Edit[], active: Edit[]): Segment[] {
  const visible = range.edits?.length ? ordered([...range.edits, ...all]) : all;
  const isActive = (edit: Edit): boolean => active.some((other) => other.parts === edit.parts);
  const inside = visible.filter((edit) => edit.start >= range.start && edit.end <= range.end && !isActive(edit));
  const segments: Segment[] = [];
  let position = range.start;
  for (const edit of widenRemovals(source, outermost(inside), range)) {
    segments.push(...original(source, { start: position, end: edit.start }, range.verbatim));
    for (const part of edit.parts) {
      if (typeof part === 'string') {
        const text = part.replace(/\r?\n/g, () => lineEndAt(source, edit.start));
        segments.push({ text, fixed: false });
      } else {
        segments.push(...render(source, { verbatim: range.verbatim, ...part }, visible, [...active, edit]));
      }
    }
    position = edit.end;
  }
  segments.push(...original(source, { start: position, end: range.end }, range.verbatim));
  return range.reindent ? reindented(segments, range.reindent) : segments;
}

function original(source: string, span: Span, verbatim: Span[] = []): Segment[] {
  const segments: Segment[] = [];
  let position = span.start;
  for (const text of verbatim) {
    const start = Math.max(text.start, position);
    const end = Math.min(text.end, span.end);
    if (start >= end) continue;
    segments.push(
      { text: source.slice(position, start), fixed: false },
      { text: source.slice(start, end), fixed: true },
    );
    position = end;
  }
  return [...segments, { text: source.slice(position, span.end), fixed: false }];
}

function reindented(segments: Segment[], { from, to }: { from: string; to: string }): Segment[] {
  const joined: Segment[] = [];
  for (const segment of segments) {
    const last = joined.at(-1);
    if (last && !last.fixed && !segment.fixed) last.text += segment.text;
    else joined.push({ ...segment });
  }
  const lineOpening = new RegExp(`\\n${from}(?![\\r\\n])`, 'g');
  return joined.map((segment) =>
    segment.fixed ? segment : { text: segment.text.replace(lineOpening, `\n${to}`), fixed: false },
  );
}
