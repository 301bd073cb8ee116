import { Names } from '../../facts/summary/state/names.js';
import type { ClassDeclaration, Comment, Imports, Statement } from '../../php/nodes.js';
import { parse } from '../../php/parse.js';

/** One namespace block of a file. */
export interface Region {
  start: number;
  names: Names;
  statements: Statement[];
  imports: Imports[];
  classes: ClassDeclaration[];
}

export interface Outline {
  regions: Region[];
  comments: Comment[];
}

/** Text that does not parse has an empty outline. The check of the result reports it. */
export function outlineOf(source: string): Outline {
  const parsed = parse(source);
  if ('error' in parsed) return { regions: [], comments: [] };
  const { statements, comments } = parsed.tree;
  const blocks = statements.filter((statement) => statement.kind === 'namespace');
  const regions = blocks.map((block, position) => regionOf(position && block.start, block.name, block.statements));
  return { regions: regions.length > 0 ? regions : [regionOf(0, '', statements)], comments };
}

function regionOf(start: number, namespace: string, statements: Statement[]): Region {
  const names = new Names(namespace);
  const imports = statements.filter((statement) => statement.kind === 'use');
  for (const statement of imports) names.import(statement);
  return { start, names, statements, imports, classes: statements.filter((statement) => statement.kind === 'class') };
}
