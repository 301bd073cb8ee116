import { Journal } from './journal.js';
import { activeWriter } from './lock.js';

/** Where the project's writes stand at one moment. */
export interface WriteState {
  /** Differs once any run has written or undone anything. */
  stamp?: string;
  /** A clause on why the files may be half migrated. */
  unfinished?: string;
}

export function writeState(root: string): WriteState {
  return { stamp: Journal.stamp(root), unfinished: activeWriter(root) ?? interruption(root) };
}

/** A clause on the write or undo that the journal shows to be unfinished. */
export function interruption(root: string): string | undefined {
  const journal = Journal.unfinished(root);
  if (!journal) return undefined;
  if (journal instanceof Error) return `a write was interrupted, so the files may be half migrated; ${journal.message}`;
  const write = `the write of ${journal.startedAt.slice(0, 16).replace('T', ' ')} UTC`;
  const what = journal.state === 'writing' ? write : `the undo of ${write}`;
  return `${what} was interrupted, so the files may be half migrated; run hookshift undo to restore them`;
}
