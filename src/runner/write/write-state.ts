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
  const journal = Journal.latest(root);
  return { stamp: journal?.stamp, unfinished: activeWriter(root) ?? interruption(journal) };
}

/** A clause on the write or undo that the journal shows to be unfinished. */
export function interruption(journal: Journal | undefined): string | undefined {
  if (!journal || journal.state === 'written') return undefined;
  const write = `the write of ${journal.startedAt.slice(0, 16).replace('T', ' ')} UTC`;
  const what = journal.state === 'writing' ? write : `the undo of ${write}`;
  return `${what} was interrupted, so the files may be half migrated; run hookshift undo to restore them`;
}
