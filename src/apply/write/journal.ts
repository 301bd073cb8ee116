import { closeSync, existsSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { digest } from '../../base/digest.js';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { members, readJson } from '../../workspace/json-file.js';
import type { FileChange } from '../migration.js';
import { STATE_FOLDER, stateFiles, statePath } from './state-folder.js';

const VERSION = 1;

/** A journal's state is the name of its file, so one rename moves it on. */
export type JournalState = 'writing' | 'written' | 'undoing';

/** An unfinished journal comes before that of the write that preceded it. */
const STATES: readonly JournalState[] = ['undoing', 'writing', 'written'];

export interface JournalEntry {
  path: string;
  /** The digest of the original. */
  before: string;
  /** The original's length. The originals lie end to end, in the order of the entries. */
  size: number;
  /** The digests of the contents that hookshift may have put there. */
  after: string[];
}

/** A file as it was before the write. */
export interface Original {
  entry: JournalEntry;
  content: Buffer;
}

interface JournalRecord {
  version: typeof VERSION;
  id: string;
  startedAt: string;
  files: JournalEntry[];
}

/** What it takes to reverse one write. It is on disk before the first file changes. */
export class Journal {
  private constructor(
    private readonly root: string,
    private current: JournalState,
    private readonly record: JournalRecord,
  ) {}

  static latest(root: string): Journal | undefined {
    const state = latestState(root);
    const record = state && readRecord(root, state);
    return record && new Journal(root, state, record);
  }

  /** Leaves a finished journal unread, so that one which this release cannot undo stops nothing else. */
  static unfinished(root: string): Journal | undefined {
    return latestState(root) === 'written' ? undefined : Journal.latest(root);
  }

  /** Differs once any run has written or undone anything. */
  static stamp(root: string): string | undefined {
    const state = latestState(root);
    return state && `${state} ${attempt(() => digest(readFileSync(journalPath(root, state))))}`;
  }

  static begin(root: string, originals: readonly Pick<FileChange, 'path' | 'before'>[]): Journal {
    const files = originals.map(({ path, before }) => ({
      path,
      before: digest(before),
      size: before.length,
      after: [],
    }));
    const id = digest(`${Date.now()} ${Math.random()}`);
    const journal = new Journal(root, 'writing', { version: VERSION, id, startedAt: new Date().toISOString(), files });
    try {
      writeDurably(root, `${id}.originals`, Buffer.concat(originals.map((original) => original.before)));
      journal.save();
    } catch (error) {
      journal.discard();
      throw error;
    }
    return journal;
  }

  get state(): JournalState {
    return this.current;
  }

  get startedAt(): string {
    return this.record.startedAt;
  }

  /** Records, by path, the digests of contents that are about to be written. */
  announce(digests: ReadonlyMap<string, string>): void {
    for (const entry of this.record.files) {
      const next = digests.get(entry.path);
      if (next !== undefined && next !== entry.before && !entry.after.includes(next)) entry.after.push(next);
    }
    this.save();
  }

  /** Throws unless every copy is sound. */
  originals(): Original[] {
    const all = attempt(() => readFileSync(statePath(this.root, `${this.record.id}.originals`))) ?? Buffer.alloc(0);
    let offset = 0;
    return this.record.files.map((entry) => {
      const content = all.subarray(offset, offset + entry.size);
      offset += entry.size;
      if (digest(content) !== entry.before) throw damaged(`the copy of ${entry.path} in ${STATE_FOLDER}`);
      return { entry, content };
    });
  }

  /** Files that the write leaves as they were are no business of `undo`. */
  commit(changedPaths: ReadonlySet<string>): void {
    const untouched = this.record.files.filter((entry) => !changedPaths.has(entry.path));
    for (const entry of untouched) entry.after = [];
    if (untouched.length > 0) this.save();
    this.moveTo('written');
  }

  moveTo(state: JournalState): void {
    journalling(() => renameSync(journalPath(this.root, this.current), journalPath(this.root, state)));
    this.current = state;
    sweep(this.root);
  }

  discard(): void {
    journalling(() => rmSync(journalPath(this.root, this.current), { force: true }));
    sweep(this.root);
  }

  private save(): void {
    writeDurably(this.root, `${this.current}.json`, JSON.stringify(this.record));
  }
}

function journalPath(root: string, state: JournalState): string {
  return statePath(root, `${state}.json`);
}

function latestState(root: string): JournalState | undefined {
  return STATES.find((state) => existsSync(journalPath(root, state)));
}

function readRecord(root: string, state: JournalState): JournalRecord | undefined {
  const name = `${STATE_FOLDER}/${state}.json`;
  const file = readJson(journalPath(root, state), name);
  if (!file) return undefined;
  const { version } = members(file.value);
  if (typeof version === 'number' && version > VERSION) {
    throw new HookshiftError(`${name} has format ${version}, from a newer hookshift; use that release to undo it`);
  }
  if (!isRecord(file.value)) throw damaged(name);
  return file.value;
}

function isRecord(value: unknown): value is JournalRecord {
  const { version, id, startedAt, files } = members(value);
  const hasSoundId = typeof id === 'string' && /^\w+$/.test(id);
  const hasSoundHead = version === VERSION && hasSoundId && typeof startedAt === 'string';
  return hasSoundHead && Array.isArray(files) && files.every(isEntry);
}

function isEntry(value: unknown): value is JournalEntry {
  const { path, before, size, after } = members(value);
  return typeof path === 'string' && typeof before === 'string' && typeof size === 'number' && Array.isArray(after);
}

function damaged(what: string): HookshiftError {
  return new HookshiftError(
    `${what} is damaged, so that write cannot be undone; ` +
      `check the files against version control, then delete ${STATE_FOLDER}`,
  );
}

/** Removes the originals that no journal names, and half-written files. Whatever stays goes the next time. */
function sweep(root: string): void {
  const names = stateFiles(root);
  attempt(() => {
    const journals = STATES.filter((state) => names.includes(`${state}.json`)).map((state) =>
      readFileSync(journalPath(root, state), 'utf8'),
    );
    for (const name of names) {
      const id = /^(\w+)\.originals$/.exec(name)?.[1];
      const isOrphan = id !== undefined && !journals.some((journal) => journal.includes(id));
      if (isOrphan || name.endsWith('.tmp')) rmSync(statePath(root, name));
    }
  });
}

function writeDurably(root: string, name: string, content: Buffer | string): void {
  const temporary = statePath(root, `${name}.tmp`);
  journalling(() => {
    rmSync(temporary, { force: true });
    const descriptor = openSync(temporary, 'wx', 0o600);
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, statePath(root, name));
  });
}

function journalling(step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new HookshiftError(`cannot keep a journal in ${STATE_FOLDER}: ${describeError(error)}`);
  }
}
