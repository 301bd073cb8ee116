import { compareText } from '../../base/paths.js';
import { applyEdits, EditConflict } from '../../edit/apply-edits.js';
import type { Edit } from '../../edit/edit.js';
import { sweep } from '../../edit/sweep/index.js';
import type { FileChange } from '../migration.js';
import type { Planned } from '../planned.js';

/** The latin1 text of a file as the run first read it. */
export type SourceOf = (path: string) => string;

/** One finding's edits in one file. */
export interface Share {
  finding: Planned;
  edits: Edit[];
}

/** Keeps serving the originals of the changed files after they have been replaced on disk. */
export function withOriginals(changes: readonly FileChange[], sourceOf: SourceOf): SourceOf {
  const originals = new Map(changes.map(({ path, before }) => [path, before]));
  return (path) => originals.get(path)?.toString('latin1') ?? sourceOf(path);
}

export function sharesByFile(findings: readonly Planned[]): Map<string, Share[]> {
  const files = new Map<string, Share[]>();
  for (const finding of findings) {
    for (const edit of finding.edits) {
      const shares = files.get(edit.path) ?? [];
      files.set(edit.path, shares);
      const last = shares.at(-1);
      if (last?.finding === finding) last.edits.push(edit);
      else shares.push({ finding, edits: [edit] });
    }
  }
  return files;
}

/** Throws `EditConflict`. */
export function editFile(path: string, source: string, shares: readonly Share[]): FileChange {
  for (const share of shares) if (share.finding.opaque) requireApart(share, shares);
  const edits = shares.flatMap((share) => share.edits);
  const builtIn = shares.flatMap((share) => (share.finding.opaque ? [] : share.edits));
  const after = sweep(source, applyEdits(source, edits), builtIn);
  return { path, before: Buffer.from(source, 'latin1'), after: Buffer.from(after, 'latin1') };
}

export function changesOf(findings: readonly Planned[], sourceOf: SourceOf): FileChange[] {
  const edited = [...sharesByFile(findings)].map(([path, shares]) => editFile(path, sourceOf(path), shares));
  return realChanges(edited);
}

/** Those that differ from the original, by path. */
export function realChanges(changes: readonly FileChange[]): FileChange[] {
  return changes.filter(({ before, after }) => !before.equals(after)).sort((a, b) => compareText(a.path, b.path));
}

/** `applyEdits` lets an edit lie inside a wider one, where plain text would swallow it. */
function requireApart(opaque: Share, shares: readonly Share[]): void {
  for (const theirs of shares.flatMap((share) => (share === opaque ? [] : share.edits))) {
    const mine = opaque.edits.find((edit) => edit.start < theirs.end && theirs.start < edit.end);
    if (mine) throw new EditConflict(theirs, mine);
  }
}
