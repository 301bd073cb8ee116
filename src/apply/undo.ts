import { listOf } from '../base/list-of.js';
import { describeError, HookshiftError } from '../base/failure.js';
import { findRoot } from '../workspace/discovery/root.js';
import { absolutePath } from '../workspace/file-system.js';
import { requireUndoOptions } from '../workspace/settings/option-checks.js';
import type { RootOptions, UndoOptions } from '../workspace/settings/options.js';
import { Journal, type Original } from './write/journal.js';
import { withLock } from './write/lock.js';
import { digestOf, ProjectFile } from './write/project-file.js';
import { setAside, stateFiles } from './write/state-folder.js';

/** Paths are from the root. */
export interface Undone {
  root: string;
  restored: string[];
  /** The files that had changed since the write, each with the place where its original was put. */
  skipped: { path: string; original: string }[];
}

/** A write that `undo` can take back. */
export interface KeptWrite {
  /** In ISO 8601. */
  startedAt: string;
  paths: string[];
  /** Whether it, or its undo, was stopped halfway. */
  unfinished: boolean;
}

/** In the order in which `undo` takes them back. One that it cannot is there as the error that says why. */
export function keptWrites(options: RootOptions): (KeptWrite | HookshiftError)[] {
  const journals = Journal.all(rootOf(options));
  return journals.map((journal) => {
    if (journal instanceof HookshiftError) return journal;
    return { startedAt: journal.startedAt, paths: journal.paths, unfinished: journal.state !== 'written' };
  });
}

function rootOf({ cwd, root }: RootOptions): string {
  return findRoot(absolutePath(cwd), root, ['.']);
}

/**
 * Restores the files of the last write that has not been undone, finished or not. It can be interrupted and run
 * again.
 */
export async function undo(options: UndoOptions = {}): Promise<Undone> {
  requireUndoOptions(options);
  const root = rootOf(options);
  const nothing = new HookshiftError(`there is no write to undo in ${root}`);
  if (stateFiles(root).length === 0) throw nothing;
  return withLock(root, () => {
    const journal = Journal.latest(root);
    if (!journal) throw nothing;
    return restore(root, journal, options.skipChanged ?? false);
  });
}

function restore(root: string, journal: Journal, skipChanged: boolean): Undone {
  const written: { file: ProjectFile; present: string; original: Buffer | undefined }[] = [];
  const changed: Original[] = [];
  for (const { entry, content } of journal.originals()) {
    const file = new ProjectFile(root, entry.path);
    file.removeLeftovers();
    const present = file.digest();
    const original = entry.created ? undefined : content;
    if (entry.after.length === 0 || present === digestOf(original)) continue;
    if (present !== undefined && entry.after.includes(present)) written.push({ file, present, original });
    else changed.push({ entry, content });
  }
  if (changed.length > 0 && !skipChanged) throw changedSinceWrite(changed.map(({ entry }) => entry.path));
  for (const { file, present } of written) file.requireWritable(present);
  const skipped = changed.map(({ entry, content }) => ({
    path: entry.path,
    original: setAside(root, entry.path, content, 'orig'),
  }));

  if (journal.state === 'written') journal.moveTo('undoing');
  try {
    for (const { file, present, original } of written) file.replace(present, original);
    journal.discard();
  } catch (error) {
    const message = `${describeError(error)}; the undo is unfinished, so mend that and run hookshift undo again`;
    throw new HookshiftError(message, { cause: error });
  }
  return { root, restored: written.map(({ file }) => file.path), skipped };
}

function changedSinceWrite(paths: readonly string[]): HookshiftError {
  return new HookshiftError(
    `${listOf(paths, 5)} changed since the write, so nothing was restored; ` +
      'hookshift undo --skip-changed restores the other files',
  );
}
