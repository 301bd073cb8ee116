import { endsLine, isBlank, lineStart, nextLineStart, startsLine } from '../php/lines.js';
import type { Span } from '../php/nodes.js';
import { closesBlock, followsOpeningBrace } from './braces.js';
import type { Edit } from './edit.js';
import { withEmptiedHeading } from './sections.js';

/** Widens the `tidy` removals among sorted, disjoint edits over the white space that they would leave behind. */
export function widenRemovals(source: string, edits: Edit[], bounds: Span): Edit[] {
  const joined = joinRemovals(source, edits);
  const withHeadings = joined.map((edit, position) => {
    const room = { start: joined[position - 1]?.end ?? bounds.start, end: joined[position + 1]?.start ?? bounds.end };
    return edit.removedMethod ? { ...edit, ...withEmptiedHeading(source, edit, room) } : edit;
  });
  const merged = joinRemovals(source, withHeadings);
  let floor = bounds.start;
  return merged.map((edit, position) => {
    const wide = edit.tidy ? withSurroundings(source, edit) : edit;
    const ceiling = merged[position + 1]?.start ?? bounds.end;
    const result = { ...edit, start: Math.max(wide.start, floor), end: Math.min(wide.end, ceiling) };
    floor = result.end;
    return result;
  });
}

function joinRemovals(source: string, edits: Edit[]): Edit[] {
  const joined: Edit[] = [];
  for (const edit of edits) {
    const last = joined.at(-1);
    if (edit.tidy && last?.tidy && isBlank(source.slice(last.end, edit.start))) {
      joined[joined.length - 1] = { ...last, end: edit.end };
    } else joined.push(edit);
  }
  return joined;
}

function withSurroundings(source: string, span: Span): Span {
  let { start, end } = span;
  if (!endsLine(source, end)) {
    while (source[end] === ' ' || source[end] === '\t') end++;
    return { start, end };
  }
  if (!startsLine(source, start)) {
    while (source[start - 1] === ' ' || source[start - 1] === '\t') start--;
    return { start, end };
  }
  start = lineStart(source, start);
  end = nextLineStart(source, end);
  let above = start;
  let below = end;
  while (above > 0 && startsLine(source, above - 1)) above = lineStart(source, above - 1);
  while (below < source.length && endsLine(source, below)) below = nextLineStart(source, below);

  if (closesBlock(source, below)) return { start: above, end };
  if (followsOpeningBrace(source, above)) return { start, end: below };
  return below > end ? { start: above, end } : { start, end };
}
