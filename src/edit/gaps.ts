import { endsLine, isBlank, lineEndAt, lineStart, nextLineStart, startsLine } from '../php/lines.js';
import { closesBlock, followsOpeningBrace } from './braces.js';

/**
 * Placeholders in new text that ask for one blank line above or below their line, and none next to a brace
 * of the class. What the neighbours are is known only once all edits are applied. Neither character
 * exists in latin1, so source cannot hold one.
 */
export const GAP_ABOVE = '\u0100';
export const GAP_BELOW = '\u0101';

export function settleGaps(output: string): string {
  let text = output;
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
  let above = boundary;
  let below = boundary;
  while (above > 0 && isBlank(text.slice(lineStart(text, above - 1), above))) above = lineStart(text, above - 1);
  while (below < text.length && endsLine(text, below)) below = nextLineStart(text, below);
  if (closesBlock(text, below)) return text.slice(0, above) + text.slice(below);
  if (below > above || followsOpeningBrace(text, above)) return text;
  return text.slice(0, above) + lineEndAt(text, above - 1) + text.slice(below);
}
