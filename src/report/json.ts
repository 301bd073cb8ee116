import type { Migration } from '../apply/migration.js';
import { readable } from '../base/latin1.js';
import { unifiedDiff } from './text/diff.js';
import { totalsOf } from './totals.js';

/** Rises only when a key goes or changes its meaning. */
const VERSION = 1;

export function jsonReport(migration: Migration): string {
  const { accessors, applied, verifyRuns, findings, notices } = migration;
  const changes = migration.changes().map((change) => ({ path: change.path, diff: readable(unifiedDiff(change)) }));
  const summary = totalsOf(migration);
  const report = { version: VERSION, accessors, applied, verifyRuns, summary, findings, notices, changes };
  return `${JSON.stringify(report, null, 2)}\n`;
}
