import { UNKNOWN, type Value } from '../facts/facts.js';
import type { FunctionInfo } from '../project/model.js';

/**
 * The values in one column of a data provider's rows. A row that keeps no positions, or a whole table, stands for
 * its cells.
 */
export function columnOf({ file, facts }: FunctionInfo, column: number): Value[] {
  const table = file.term(facts.returns);
  if (table[0] !== 'array' && table[0] !== 'tuple' && table[0] !== 'generator') return [facts.returns];
  const [, ...listed] = table;
  const rows = new Set(listed);
  const cells: Value[] = [];
  for (const row of rows) {
    const term = file.term(row);
    if (term[0] !== 'union' && term[0] !== 'tuple') {
      cells.push(row);
      continue;
    }
    const [kind, ...operands] = term;
    if (kind === 'tuple') cells.push(operands[column] ?? UNKNOWN);
    else for (const alternative of operands) rows.add(alternative);
  }
  return cells;
}
