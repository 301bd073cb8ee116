import { EditConflict } from '../../edit/apply-edits.js';
import { certain } from '../../guards/evidence.js';
import { lineCounter } from '../../php/lines.js';
import { halfConversions } from '../../plan/whole-classes.js';
import type { FileChange } from '../migration.js';
import { withRejections, type Planned, type Rejection } from '../planned.js';
import { editFile, realChanges, sharesByFile, type Share, type SourceOf } from './edited-files.js';
import { sift } from './sift.js';

/** Says, by path, what is wrong with those of the edited files that it does not accept. */
export type Judge = (changes: readonly FileChange[]) => Promise<Map<string, Rejection>>;

export interface Settlement {
  rejections: Map<Planned, Rejection>;
  /** The files as the other findings leave them. The judge has accepted each. */
  changes: FileChange[];
}

/**
 * Rejects the findings whose edits conflict with earlier ones or leave a file that the judge refuses.
 * Each file is edited and judged once, and again only when it loses a finding.
 */
export async function settle(findings: readonly Planned[], sourceOf: SourceOf, judge: Judge): Promise<Settlement> {
  const shares = sharesByFile(findings);
  const rejections = new Map<Planned, Rejection>();
  const changes = new Map<string, FileChange>();
  const standing = (path: string): Share[] =>
    (shares.get(path) ?? []).filter((share) => !rejections.has(share.finding));

  let pending = [...shares.keys()];
  while (pending.length > 0) {
    const files = pending.map((path): FileShares => [path, standing(path)]);
    const { edited, faults } = await examine(files, sourceOf, judge);
    for (const change of edited) changes.set(change.path, change);
    const affected = new Set<string>();
    for (const path of pending) {
      const fault = faults.get(path);
      if (!fault || affected.has(path)) continue;
      const trial = async (chosen: Share[]): Promise<Rejection | undefined> => {
        const examined = await examine([[path, chosen]], sourceOf, judge);
        return examined.faults.get(path);
      };
      const culprits = await sift(standing(path), fault, trial);
      for (const [{ finding }, rejection] of culprits) {
        rejections.set(finding, rejection);
        for (const edit of finding.edits) affected.add(edit.path);
      }
    }

    pending = [...affected];
  }
  return { rejections, changes: realChanges([...changes.values()]) };
}

/** As `settle`, and also rejects what would leave a class half converted. */
export async function settleWhole(findings: readonly Planned[], sourceOf: SourceOf, judge: Judge): Promise<Settlement> {
  const rejections = new Map<Planned, Rejection>();
  const standing = (): Planned[] => findings.filter((finding) => !rejections.has(finding));
  for (;;) {
    const present = withRejections(findings, rejections);
    const held = halfConversions(present);
    findings.forEach((finding, position) => {
      const evidence = held.get(present[position] ?? finding);
      if (evidence) rejections.set(finding, evidence);
    });
    const settlement = await settle(standing(), sourceOf, judge);
    if (settlement.rejections.size === 0) return { rejections, changes: settlement.changes };
    for (const [finding, rejection] of settlement.rejections) rejections.set(finding, rejection);
  }
}

type FileShares = [path: string, shares: Share[]];

interface Examined {
  edited: FileChange[];
  /** By path: a conflict of edits, or what the judge refuses. */
  faults: Map<string, Rejection>;
}

async function examine(files: readonly FileShares[], sourceOf: SourceOf, judge: Judge): Promise<Examined> {
  const edited: FileChange[] = [];
  const conflicts: [string, Rejection][] = [];
  for (const [path, shares] of files) {
    try {
      edited.push(editFile(path, sourceOf(path), shares));
    } catch (error) {
      if (!(error instanceof EditConflict)) throw error;
      conflicts.push([path, conflictIn(path, sourceOf(path), shares, error)]);
    }
  }
  const refusals = await judge(realChanges(edited));
  return { edited, faults: new Map([...conflicts, ...refusals]) };
}

function conflictIn(
  path: string,
  source: string,
  shares: readonly Share[],
  { first, second }: EditConflict,
): Rejection {
  const earlier = shares.slice(0, -1).find(({ edits }) => edits.includes(first) || edits.includes(second));
  const line = lineCounter(source)(Math.max(first.start, second.start));
  const message = earlier
    ? `is also edited by the ${earlier.finding.transform} finding for ${earlier.finding.subject}.`
    : 'would be edited in two ways at once.';
  return certain('edit-conflict', { path, line }, message);
}
