import type { ClassStyle } from '../../edit/class-style.js';
import { replace, type Edit } from '../../edit/edit.js';
import { indentAt, startsLine } from '../../php/lines.js';
import type { Field } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { methodNode } from '../specialiser/syntax.js';

export interface SpreadList {
  edits: Edit[];
  /** The indentation of each parameter afterwards. */
  indent: string;
}

/**
 * Gives each parameter of the constructor that promotes the field a line of its own, so that a comment can stand above
 * it. Every field asks in the same words, so the edits of any set of findings fit together.
 */
export function spreadParameters(field: Field, { source, unit }: ClassStyle, project: Project): SpreadList | undefined {
  const { promoted, layout } = field.facts;
  const constructor = field.owner.methods.get('__construct');
  if (!promoted || !layout || !constructor || startsLine(source, layout.declaration.start)) return undefined;
  const node = methodNode(project, constructor);
  if (!node?.body || !startsLine(source, node.start)) return undefined;
  const ends = [node.name.end, ...node.parameters.map(({ end }) => end)];
  const starts = [...node.parameters.map(({ doc, start }) => Math.min(doc?.start ?? start, start)), node.body.start];
  const gaps = ends.map((start, position) => ({ start, end: starts[position] ?? start }));
  const outer = indentAt(source, node.start);
  const indent = outer + unit;
  const edits: Edit[] = [];
  for (const [position, gap] of gaps.entries()) {
    const text = source.slice(gap.start, gap.end);
    const code = text.replace(COMMENT, (comment) => '_'.repeat(comment.length));
    if (/[^(),_ \t\r\n]|_.*\(|\).*_/s.test(code)) return undefined;
    const isLast = position === gaps.length - 1;
    const { closing, leading } = commentsIn(text, code, isLast);
    const lines = [[position === 0 ? '(' : ',', ...closing].join(' '), ...leading];
    edits.push(replace(gap, lines.join(`\n${indent}`), isLast ? `\n${outer}) ` : `\n${indent}`));
  }
  return { edits, indent };
}

/** A docblock is none of them: it would come to document the next parameter. */
const COMMENT = /\/\*(?!\*).*?\*\/|(?:\/\/|#(?!\[))[^\r\n]*/g;

/**
 * The comments between two parameters: those that close the line of the first, and those that lead up to the
 * second.
 */
function commentsIn(text: string, code: string, isLast: boolean): { closing: string[]; leading: string[] } {
  const lineEnd = code.indexOf('\n');
  const sign = isLast ? code.length : code.search(/[(,]/);
  const boundary = lineEnd < 0 ? sign : lineEnd;
  return { closing: text.slice(0, boundary).match(COMMENT) ?? [], leading: text.slice(boundary).match(COMMENT) ?? [] };
}
