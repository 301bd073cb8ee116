import { lineStart, nextLineStart } from '../php/lines.js';

/** Blank lines are not kept next to the braces of a block. */

/** Whether the line that starts at the offset opens with `}`. */
export function closesBlock(text: string, start: number): boolean {
  return /^[ \t]*\}/.test(text.slice(start, nextLineStart(text, start)));
}

/** Whether the line before the one that starts at the offset ends in `{`. */
export function followsOpeningBrace(text: string, start: number): boolean {
  const previous = lineStart(text, Math.max(start - 1, 0));
  return /\{[ \t\r]*\n$/.test(text.slice(previous, start));
}
