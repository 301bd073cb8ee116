import { listOf } from '../../base/list-of.js';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describeError, HookshiftError } from '../../base/failure.js';
import type { FileChange } from '../migration.js';
import { Journal, type FileBefore } from './journal.js';
import { ABSENT, digestOf, ProjectFile } from './project-file.js';
import { setAside } from './state-folder.js';

export const NOTHING_CHANGED = 'no file was changed';

interface Slot {
  file: ProjectFile;
  original: Buffer | undefined;
  originalDigest: string;
  /** What this write last left in the file, and its digest. */
  content: Buffer | undefined;
  present: string;
}

/** Moves a set of files from state to state, and in the end either keeps the last or restores the first. */
export class Transaction {
  private readonly slots: Slot[];
  private journal?: Journal;

  constructor(
    private readonly root: string,
    covered: readonly FileBefore[],
    private readonly signal?: AbortSignal,
  ) {
    this.slots = covered.map(({ path, before }) => {
      const present = digestOf(before);
      return { file: new ProjectFile(root, path), original: before, originalDigest: present, content: before, present };
    });
  }

  /** The changed files that had other names, which keep the old content. */
  get unlinked(): string[] {
    return this.changed.filter(({ file }) => file.hadOtherNames).map(({ file }) => file.path);
  }

  private get changed(): Slot[] {
    return this.slots.filter((slot) => slot.present !== slot.originalDigest);
  }

  requireWritable(paths: readonly string[]): void {
    const wanted = new Set(paths);
    for (const { file, present } of this.slots) if (wanted.has(file.path)) file.requireWritable(present);
  }

  /** Throws unless each file is as this write left it. */
  requireIntact(): void {
    const paths = this.slots.filter(({ file, present }) => file.digest() !== present).map(({ file }) => file.path);
    if (paths.length > 0) throw new HookshiftError(`something else changed ${listOf(paths, 5)} during the write`);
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
    this.requireWritable(steps.map(({ slot }) => slot.file.path));
    this.journal ??= Journal.begin(
      this.root,
      this.slots.map(({ file, original }) => ({ path: file.path, before: original })),
    );
    this.journal.announce(new Map(steps.map(({ slot, next }) => [slot.file.path, next])));
    for (const [position, { slot, content, next }] of steps.entries()) {
      // Signals are heard only between turns of the event loop.
      await nextTurn();
      this.signal?.throwIfAborted();
      slot.file.replace(slot.present, content, () => {
        slot.content = content;
        slot.present = next;
      });
      onCount?.(position + 1, steps.length);
    }
  }

  /** A write that ends where it began leaves the one before it to `undo`. */
  commit(): void {
    this.requireIntact();
    if (this.changed.length === 0) this.journal?.discard();
    else this.journal?.commit(new Set(this.changed.map((slot) => slot.file.path)));
  }

  /** Restores what it can. Returns a clause on the state that the files are left in. */
  async rollBack(): Promise<string> {
    const problems: string[] = [];
    const remarks: string[] = [];
    const trying = async (step: () => Promise<void> | void): Promise<void> => {
      try {
        await step();
      } catch (error) {
        problems.push(describeError(error));
      }
    };
    for (const slot of this.changed) await trying(() => this.restore(slot, remarks));
    if (problems.length === 0) await trying(() => this.journal?.discard());
    const stuck = `not every file could be restored (${problems[0]}), so mend that and run hookshift undo`;
    const outcome = problems.length === 0 ? NOTHING_CHANGED : stuck;
    return remarks.length === 0 ? outcome : `${outcome}, and ${listOf(remarks)}`;
  }

  /** The program works only with all its files restored, so an edit by someone else must not stand in the way. */
  private async restore({ file, original, originalDigest, content, present }: Slot, remarks: string[]): Promise<void> {
    const found = file.digest();
    if (found === originalDigest) return;
    if (found === present || found === ABSENT || found === undefined) return file.replace(found ?? present, original);

    const theirs = file.read() ?? Buffer.alloc(0);
    const merged = content && original && (await withoutChange(theirs, original, content));
    const fate = merged ? 'is kept' : `is set aside in ${setAside(this.root, file.path, theirs, 'edited')}`;
    file.replace(digestOf(theirs), merged ?? original);
    remarks.push(`the edit that was made to ${file.path} meanwhile ${fate}`);
  }
}

/** Takes the change from `before` to `after` out of a file that was edited further, if the two lie apart. */
async function withoutChange(edited: Buffer, before: Buffer, after: Buffer): Promise<Buffer | undefined> {
  const { applyPatch, structuredPatch } = await import('diff');
  const patch = structuredPatch('', '', after.toString('latin1'), before.toString('latin1'));
  const merged = applyPatch(edited.toString('latin1'), patch, { autoConvertLineEndings: false });
  return merged === false ? undefined : Buffer.from(merged, 'latin1');
}
