import { indentAt, lineStart, nextLineStart, startsLine } from '../../php/lines.js';
import type { Span } from '../../php/nodes.js';
import { parse } from '../../php/parse.js';
import { walk } from '../../php/walk.js';
import { applyEdits } from '../apply-edits.js';
import { replace, type Edit } from '../edit.js';

/** Some coding standards set the `=` of neighbouring assignments in one column, which a new name moves. */

/** An assignment on a line of its own. */
interface Row {
  line: Span;
  indent: string;
  /** The spaces before the operator. */
  gap: Span;
  /** Where the operator would end after one space. */
  width: number;
}

const PADDED_ASSIGNMENT = /^[ \t]*\$[^ \n]+ {2,}[^\w\s]{0,2}= /m;

/** Restores the columns that the edits broke, in a file that had all its columns in order. */
export function realignAssignments(before: string, after: string): string {
  if (!PADDED_ASSIGNMENT.test(before)) return after;
  const broken = raggedRuns(after);
  if (broken.length === 0 || raggedRuns(before).length > 0) return after;
  return applyEdits(after, broken.flatMap(align));
}

function paddingOf({ gap }: Row): number {
  return gap.end - gap.start - 1;
}

function align(run: Row[]): Edit[] {
  const widest = Math.max(...run.map(({ width }) => width));
  return run.map(({ gap, width }) => replace(gap, ' '.repeat(widest - width + 1)));
}

/**
 * The runs of assignments on neighbouring lines whose operators end in different columns, or all have spaces to
 * spare.
 */
function raggedRuns(source: string): Row[][] {
  const runs: Row[][] = [];
  for (const row of rowsOf(source)) {
    const run = runs.at(-1);
    const last = run?.at(-1);
    if (run && last?.line.end === row.line.start && last.indent === row.indent) run.push(row);
    else runs.push([row]);
  }
  const columnsOf = (run: Row[]): Set<number> => new Set(run.map((row) => row.width + paddingOf(row)));
  return runs.filter((run) => columnsOf(run).size > 1 || run.every((row) => paddingOf(row) > 0));
}

function rowsOf(source: string): Row[] {
  const parsed = parse(source);
  const rows: Row[] = [];
  walk('tree' in parsed ? parsed.tree.statements : [], (node) => {
    if (node.kind !== 'expression' || node.expression.kind !== 'assign' || !startsLine(source, node.start)) return;
    const { target, operator } = node.expression;
    const line = { start: lineStart(source, node.start), end: nextLineStart(source, node.start) };
    const spaces = /^ +/.exec(source.slice(target.end, line.end))?.[0];
    if (!spaces || !source.startsWith(operator, target.end + spaces.length)) return;
    const gap = { start: target.end, end: target.end + spaces.length };
    rows.push({ line, indent: indentAt(source, node.start), gap, width: target.end - node.start + operator.length });
  });
  return rows.sort((a, b) => a.line.start - b.line.start);
}
