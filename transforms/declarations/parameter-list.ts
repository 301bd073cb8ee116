import type { ClassStyle } from '../../src/edit/class-style.js';
import { replace, type Edit } from '../../src/edit/edit.js';
import { indentAt, startsLine } from '../../src/php/lines.js';
import type { Field } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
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
  if (gaps.some(({ start, end }) => /[^(), \t\r\n]/.test(source.slice(start, end)))) return undefined;
  const outer = indentAt(source, node.start);
  const indent = outer + unit;
  const edits = gaps.map((gap, position) => {
    if (position === 0) return replace(gap, `(\n${indent}`);
    return replace(gap, position === gaps.length - 1 ? `,\n${outer}) ` : `,\n${indent}`);
  });
  return { edits, indent };
}
