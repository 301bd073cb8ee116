import type { ClassLayout } from '../facts/facts.js';
import { endsLine, indentAt, isBlank, startsLine } from '../php/lines.js';
import type { Span } from '../php/nodes.js';
import { insert, type Copy, type Edit, type Part } from './edit.js';
import { GAP_ABOVE, GAP_BELOW } from './gaps.js';

/** How one class is laid out, so that new code looks like the code around it. */
export interface ClassStyle {
  source: string;
  layout: ClassLayout;
  /** The indentation of its members. */
  indent: string;
  /** One level of indentation. */
  unit: string;
}

export function styleOf(source: string, layout: ClassLayout): ClassStyle {
  const outer = indentAt(source, layout.start);
  const own = startsLine(source, layout.firstMember) ? indentAt(source, layout.firstMember) : undefined;
  const step = own?.startsWith(outer) ? own.slice(outer.length) : '';
  const unit = step || (/\n(\t| {2,8})(?=[^ \t*\r\n])/.exec(source)?.[1] ?? '    ');
  return { source, layout, indent: own ?? outer + unit, unit };
}

/** A line break that continues at the offset's indentation, or a space where the offset does not open its line. */
export function breakBefore(source: string, offset: number): string {
  return startsLine(source, offset) ? `\n${indentAt(source, offset)}` : ' ';
}

/** Adds a member after the class's properties. */
export function addMember({ source, layout, indent }: ClassStyle, parts: Part[]): Edit {
  if (!endsLine(source, layout.anchor)) return insert(layout.anchor, ' ', ...parts);
  return insert(layout.anchor, `\n${indent}${GAP_ABOVE}`, ...parts, GAP_BELOW);
}

const LEADING_COMMENTS = /^(?:(?:\/\/|#(?!\[))[^\n]*\n[ \t\r\n]*)+/;

/** Carries the statements in a span, without the white space around them, to a new indentation. */
export function carry(
  source: string,
  span: Span,
  indent: string,
  details: Pick<Copy, 'verbatim' | 'edits'> & { unit: string },
): Copy {
  let { start, end } = span;
  while (start < end && isBlank(source.charAt(start))) start++;
  while (end > start && isBlank(source.charAt(end - 1))) end--;
  // A comment may stand at the margin, so the first line of code sets the level.
  const code = start + (LEADING_COMMENTS.exec(source.slice(start, end))?.[0].length ?? 0);
  const from = indentAt(source, code) + (startsLine(source, code) ? '' : details.unit);
  return { start, end, reindent: { from, to: indent }, verbatim: details.verbatim, edits: details.edits };
}
