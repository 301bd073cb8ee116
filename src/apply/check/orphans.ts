import { cached } from '../../base/maps.js';
import { certain } from '../../guards/evidence.js';
import { hasEdits, type Planned, type Rejection } from '../planned.js';

/** The follow-ups among the findings that lack one of those which they follow, each with its rejection. */
export function orphansAmong(findings: readonly Planned[]): Map<Planned, Rejection> {
  const present = new Set(findings.filter(hasEdits).map(({ id }) => id));
  const complete = new Map<readonly string[], boolean>();
  const isOrphan = ({ follows }: Planned): boolean =>
    !!follows && !cached(complete, follows, () => follows.every((id) => present.has(id)));
  const message = 'holds only together with all earlier findings, and one of those was left out.';
  const orphans = findings.filter(hasEdits).filter(isOrphan);
  return new Map(orphans.map((orphan) => [orphan, certain('follow-up', orphan.location, message)]));
}
