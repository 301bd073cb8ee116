import { endsLine, isBlank, lineEndAt, lineStart, nextLineStart, startsLine } from '../php/lines.js';

/**
 * Marks in new text that ask for one blank line above or below their line, and none next to a brace
 * of the class. What the neighbours are is known only once all edits are applied. Neither character
 * exists in latin1, so source cannot hold one.
 */
export const GAP_ABOVE = '\u0100';
export const GAP_BELOW = '\u0101';

export function settleGaps(marked: string): string {
  let text = marked;
  for (let at = text.lastIndexOf(GAP_BELOW); at >= 0; at = text.lastIndexOf(GAP_BELOW, at)) {
    text = text.slice(0, at) + text.slice(at + 1);
    const closesLine = endsLine(text, at) || /^[ \t]*(?:\/\/|#(?!\[))/.test(text.slice(at, nextLineStart(text, at)));
    if (closesLine) text = withGapAt(text, nextLineStart(text, at));
  }
  for (let at = text.lastIndexOf(GAP_ABOVE); at >= 0; at = text.lastIndexOf(GAP_ABOVE, at)) {
    text = text.slice(0, at) + text.slice(at + 1);
    if (startsLine(text, at)) text = withGapAt(text, lineStart(text, at));
  }
  return text;
}

function withGapAt(text: string, boundary: number): string {
  let [above, below] = [boundary, boundary];
  while (above > 0 && isBlank(text.slice(lineStart(text, above - 1), above))) above = lineStart(text, above - 1);
  while (below < text.length && endsLine(text, below)) below = nextLineStart(text, below);
  const closes = /^[ \t]*\}/.test(text.slice(below, nextLineStart(text, below)));
  const opens = /\{[ \t\r]*\n$/.test(text.slice(lineStart(text, Math.max(above - 1, 0)), above));
  if (closes) return text.slice(0, above) + text.slice(below);
  return below > above || opens ? text : text.slice(0, above) + lineEndAt(text, above - 1) + text.slice(below);
}
