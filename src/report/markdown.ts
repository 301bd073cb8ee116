import type { Migration } from '../apply/migration.js';
import { headline } from './text/summary.js';
import { totalsOf } from './totals.js';

/** A description for a pull request. */
export function markdownReport(migration: Migration): string {
  return `${headline(migration, totalsOf(migration))}\n`;
}
