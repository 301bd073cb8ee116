import type { Finding } from '../rewrite/finding.js';
import type { Revision } from '../rewrite/transform.js';

/** A change to a larger share of the files affects most candidates. */
const LARGEST_SHARE = 0.01;

/** What still stands of the findings after a change to the paths, if that is small beside the project. */
export function revisionOf(findings: readonly Finding[], paths: string[], fileCount: number): Revision | undefined {
  if (paths.length > fileCount * LARGEST_SHARE) return undefined;
  const changed = new Set(paths);
  const stands = ({ blockers, edits, isMisfit }: Finding): boolean =>
    edits.length === 0 &&
    !isMisfit &&
    blockers.every(({ location, steps }) => [location, ...steps].every(({ path }) => !changed.has(path)));
  const standing = findings.filter(stands);
  const accessorsOf = (outcome: Finding['outcome']): Set<string> =>
    new Set(standing.flatMap((finding) => (finding.outcome === outcome ? (finding.accessors ?? []) : [])));
  return { changedPaths: changed, skipped: accessorsOf('skipped'), bridged: accessorsOf('bridged') };
}
