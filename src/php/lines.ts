import { isWhitespace } from './lexer/characters.js';

/** Line arithmetic on latin1 source. `\s` and `trim` are avoided: they take the byte 0xA0 for a space. */

export function lineStart(source: string, offset: number): number {
  return offset === 0 ? 0 : source.lastIndexOf('\n', offset - 1) + 1;
}

/** The offset after the line break that ends the line. */
export function nextLineStart(source: string, offset: number): number {
  return source.indexOf('\n', offset) + 1 || source.length;
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function trimBlank(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isWhitespace(text.charCodeAt(start))) start++;
  while (end > start && isWhitespace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** The white space that opens the line. */
export function indentAt(source: string, offset: number): string {
  const start = lineStart(source, offset);
  let end = start;
  while (source[end] === ' ' || source[end] === '\t') end++;
  return source.slice(start, end);
}

export function startsLine(source: string, offset: number): boolean {
  return isBlank(source.slice(lineStart(source, offset), offset));
}

export function endsLine(source: string, offset: number): boolean {
  return isBlank(source.slice(offset, nextLineStart(source, offset)));
}

/** The line end of the line, or of the one before where the line has none. */
export function lineEndAt(source: string, offset: number): string {
  const next = source.indexOf('\n', offset);
  const feed = next < 0 ? source.lastIndexOf('\n') : next;
  return source[feed - 1] === '\r' ? '\r\n' : '\n';
}

/** Returns a function from an offset to its line number, counted from 1. */
export function lineCounter(source: string): (offset: number) => number {
  const starts = [0];
  for (let feed = source.indexOf('\n'); feed >= 0; feed = source.indexOf('\n', feed + 1)) starts.push(feed + 1);
  return (offset) => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}
