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

/** Output text. The lines of a fixed piece belong to a string's value. */
interface Piece {
  text: string;
  fixed: boolean;
}

/** Returns the source with the edits applied; throws `EditConflict`, naming two of the given edits. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  const pieces = render(source, { start: 0, end: source.length }, ordered(edits), []);
  return settleGaps(pieces.map((piece) => piece.text).join(''));
}

/** By position, with an insertion before the edit that starts at its place, and a wide edit before those inside it. */
function ordered(edits: readonly Edit[]): Edit[] {
  const width = (edit: Edit): number => edit.end - edit.start || Number.MAX_SAFE_INTEGER;
  const sorted = edits.toSorted(
    (a, b) => a.start - b.start || width(b) - width(a) || Number(!!a.fallback) - Number(!!b.fallback),
  );
  const result: Edit[] = [];
  for (const edit of sorted) {
    const twins: Edit[] = [];
    for (
      let i = result.length - 1, other = result[i];
      other?.start === edit.start && other.end === edit.end;
      other = result[--i]
    ) {
      twins.push(other);
    }
    const [twin] = twins;
    if (twin && (edit.fallback || twins.some((other) => JSON.stringify(other.parts) === JSON.stringify(edit.parts)))) {
      continue;
    }
    if (twin && edit.start < edit.end) throw new EditConflict(twin, edit);
    result.push(edit);
  }
  return result;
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
function render(source: string, range: Copy, all: Edit[], active: Edit[]): Piece[] {
  const visible = range.edits?.length ? ordered([...range.edits, ...all]) : all;
  const isActive = (edit: Edit): boolean => active.some((other) => other.parts === edit.parts);
  const inside = visible.filter((edit) => edit.start >= range.start && edit.end <= range.end && !isActive(edit));
  const pieces: Piece[] = [];
  let position = range.start;
  for (const edit of widenRemovals(source, outermost(inside), range)) {
    pieces.push(...original(source, { start: position, end: edit.start }, range.verbatim));
    for (const part of edit.parts) {
      if (typeof part === 'string') {
        pieces.push({ text: part.replace(/\r?\n/g, () => lineEndAt(source, edit.start)), fixed: false });
      } else pieces.push(...render(source, { verbatim: range.verbatim, ...part }, visible, [...active, edit]));
    }
    position = edit.end;
  }
  pieces.push(...original(source, { start: position, end: range.end }, range.verbatim));
  return range.reindent ? reindented(pieces, range.reindent) : pieces;
}

function original(source: string, span: Span, verbatim: Span[] = []): Piece[] {
  const pieces: Piece[] = [];
  let position = span.start;
  for (const text of verbatim) {
    const [start, end] = [Math.max(text.start, position), Math.min(text.end, span.end)];
    if (start >= end) continue;
    pieces.push({ text: source.slice(position, start), fixed: false }, { text: source.slice(start, end), fixed: true });
    position = end;
  }
  return [...pieces, { text: source.slice(position, span.end), fixed: false }];
}

function reindented(pieces: Piece[], { from, to }: { from: string; to: string }): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && !last.fixed && !piece.fixed) last.text += piece.text;
    else joined.push({ ...piece });
  }
  const lineOpening = new RegExp(`\\n${from}(?![\\r\\n])`, 'g');
  return joined.map((piece) =>
    piece.fixed ? piece : { text: piece.text.replace(lineOpening, `\n${to}`), fixed: false },
  );
}
