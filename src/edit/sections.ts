import { closesFold, isEvidentHeading, isTitle, opensFold } from '../php/headings.js';
import { endsLine, isBlank, lineStart, nextLineStart, startsLine, trimBlank } from '../php/lines.js';
import type { Span } from '../php/nodes.js';

/** Widens the removal of members over the heading of a section that holds no others. It stays within the bounds. */
export function withEmptiedHeading(source: string, removal: Span, bounds: Span): Span {
  const above = commentAbove(source, removal.start);
  if (!above || above.start < bounds.start) return removal;
  const heading = source.slice(above.start, above.end);
  const below = commentBelow(source, removal.end);
  const next = below ? source.slice(below.start, below.end) : '';
  if (opensFold(heading)) {
    return below && closesFold(next) && below.end <= bounds.end ? { start: above.start, end: below.end } : removal;
  }
  if (closesFold(heading) || !(isEvidentHeading(heading) || isTitle(heading)) || !isShort(heading)) return removal;
  const endsSection = below ? isHeadingAt(source, below) : source[skipBlank(source, removal.end)] === '}';
  return endsSection ? { start: above.start, end: removal.end } : removal;
}

/** A banner may frame whole paragraphs, which are not to be lost. */
function isShort(heading: string): boolean {
  return (heading.match(/\w+/g) ?? []).length <= 8;
}

function isHeadingAt(source: string, { start, end }: Span): boolean {
  const text = source.slice(start, end);
  return isEvidentHeading(text) || (isTitle(text) && endsLine(source, nextLineStart(source, end)));
}

function skipBlank(source: string, offset: number): number {
  let position = offset;
  while (position < source.length && isBlank(source.charAt(position))) position++;
  return position;
}

/** A block comment, or a run of line comments. */
const COMMENT = /\/\*[^]*?\*\/|(?:\/\/|#(?!\[))[^\r\n]*(?:\r?\n[ \t]*(?:\/\/|#(?!\[))[^\r\n]*)*/y;

function commentBelow(source: string, offset: number): Span | undefined {
  const start = skipBlank(source, offset);
  COMMENT.lastIndex = start;
  return COMMENT.test(source) && startsLine(source, start) ? { start, end: COMMENT.lastIndex } : undefined;
}

/** The comment on the nearest lines above, if they hold nothing else. */
function commentAbove(source: string, offset: number): Span | undefined {
  let end = offset;
  while (end > 0 && isBlank(source.charAt(end - 1))) end--;
  let start = end;
  for (let line = lineStart(source, end); line > 0; line = lineStart(source, line - 1)) {
    const text = trimBlank(source.slice(line, nextLineStart(source, line)));
    if (!/^(?:\/\/|#(?!\[)|\/?\*|\|)/.test(text)) break;
    start = skipBlank(source, line);
    if (text.startsWith('/*')) break;
  }
  const isComment = start < end && (commentBelow(source, start)?.end ?? 0) >= end;
  return isComment && !source.slice(start, end).includes('?>') ? { start, end } : undefined;
}
