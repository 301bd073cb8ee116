import { setImmediate as nextTurn } from 'node:timers/promises';
import { describeError, HookshiftError } from '../../base/failure.js';
import type { FileChange } from '../migration.js';
import { Journal, type FileBefore } from './journal.js';
import { digestOf, ProjectFile } from './project-file.js';

interface Slot {
  file: ProjectFile;
  original: Buffer | undefined;
  originalDigest: string;
  /** The digest of what is on disk. */
  present: string;
}

/** Moves a set of files from state to state, and in the end either keeps the last or restores the first. */
export class Transaction {
  private readonly slots: Slot[];
  private journal?: Journal;

  /** Covers the files of the given changes, and checks that each may be written. */
  constructor(
    private readonly root: string,
    changes: readonly FileBefore[],
    private readonly signal?: AbortSignal,
  ) {
    this.slots = changes.map(({ path, before }) => {
      const present = digestOf(before);
      return { file: new ProjectFile(root, path), original: before, originalDigest: present, present };
    });
    for (const { file, present } of this.slots) file.requireWritable(present);
  }

  /** Gives the changed files their new content, and all others their original. */
  async write(
    changes: readonly Pick<FileChange, 'path' | 'after'>[],
    onCount?: (done: number, total: number) => void,
  ): Promise<void> {
    const contents = new Map(changes.map(({ path, after }) => [path, after]));
    const steps = this.slots.flatMap((slot) => {
      const content = contents.get(slot.file.path) ?? slot.original;
      const next = digestOf(content);
      return next === slot.present ? [] : [{ slot, content, next }];
    });
    if (steps.length === 0) return;
    this.journal ??= Journal.begin(
      this.root,
      this.slots.map(({ file, original }) => ({ path: file.path, before: original })),
    );
    this.journal.announce(new Map(steps.map(({ slot, next }) => [slot.file.path, next])));
    for (const [position, { slot, content, next }] of steps.entries()) {
      // Signals are heard only between turns of the event loop.
      await nextTurn();
      this.signal?.throwIfAborted();
      slot.file.replace(slot.present, content);
      slot.present = next;
      onCount?.(position + 1, steps.length);
    }
  }

  /** A write that ends where it began leaves the one before it to `undo`. */
  commit(): void {
    const changed = this.slots.filter((slot) => slot.present !== slot.originalDigest);
    if (changed.length === 0) this.journal?.discard();
    else this.journal?.commit(new Set(changed.map((slot) => slot.file.path)));
  }

  /** Restores what it can. Returns a clause on the state that the files are left in. */
  rollBack(): string {
    const problems: string[] = [];
    const trying = (step: () => void): void => {
      try {
        step();
      } catch (error) {
        if (!(error instanceof HookshiftError)) throw error;
        problems.push(describeError(error));
      }
    };
    for (const { file, original, originalDigest, present } of this.slots) {
      if (present !== originalDigest) trying(() => file.replace(present, original));
    }
    if (problems.length === 0) trying(() => this.journal?.discard());
    return problems.length === 0
      ? 'no file was changed'
      : `not every file could be restored (${problems[0]}), so run hookshift undo`;
  }
}
