import type { Outcome } from '../rewrite/finding.js';
import type { Finding, Migration } from '../apply/migration.js';
import { compareText } from '../base/paths.js';

export interface Totals extends Record<Outcome, number> {
  filesAnalysed: number;
  filesChanged: number;
  callSites: number;
  /** By each finding's main reason, the commonest first. */
  reasons: ReasonCount[];
}

export interface ReasonCount {
  reason: string;
  bridged: number;
  skipped: number;
}

export function totalsOf(migration: Migration): Totals {
  const totals = {
    filesAnalysed: migration.filesAnalysed,
    filesChanged: migration.changes().length,
    converted: 0,
    bridged: 0,
    skipped: 0,
    callSites: 0,
  };
  for (const { outcome, callSites } of migration.findings) {
    totals[outcome]++;
    totals.callSites += callSites;
  }
  return { ...totals, reasons: reasonCounts(migration.findings) };
}

export function reasonCounts(findings: readonly Finding[]): ReasonCount[] {
  const counts = new Map<string, ReasonCount>();
  for (const { outcome, blockers } of findings) {
    const [main] = blockers;
    if (outcome === 'converted' || !main) continue;
    const count = counts.get(main.reason) ?? { reason: main.reason, bridged: 0, skipped: 0 };
    counts.set(main.reason, count);
    count[outcome]++;
  }
  const size = ({ bridged, skipped }: ReasonCount): number => bridged + skipped;
  return [...counts.values()].sort((a, b) => size(b) - size(a) || compareText(a.reason, b.reason));
}
