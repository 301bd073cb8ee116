import { closeSync, fsyncSync } from 'node:fs';
import { digest } from '../../base/digest.js';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { openSync, readFileSync, renameSync, rmSync, writeFileSync } from '../../workspace/file-system.js';
import { members, readJson, type JsonFile } from '../../workspace/json-file.js';
import { STATE_FOLDER, stateFiles, statePath } from './state-folder.js';

const VERSION = 1;

/** A journal's state is the name of its file, so one rename moves it on. */
export type JournalState = 'writing' | 'written' | 'undoing';

/** An unfinished journal comes before that of the write that preceded it. */
const STATES: readonly JournalState[] = ['undoing', 'writing', 'written'];

/** How many finished writes can be undone. */
export const KEPT_WRITES = 20;

/** The journal of a finished write that another has followed. A higher number is a later write. */
const EARLIER = /^earlier\.(\d+)\.json$/;

/** A file that a write covers. One that does not exist yet has no content. */
export interface FileBefore {
  path: string;
  before: Buffer | undefined;
}

export interface JournalEntry {
  path: string;
  /** The digest of the original. */
  before: string;
  /** The original's length. The originals lie end to end, in the order of the entries. */
  size: number;
  /** The digests of the contents that hookshift may have put there. */
  after: string[];
  /** There was no such file, and the original is empty. */
  created?: true;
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
    /** Of its file. */
    private name: string,
    private readonly record: JournalRecord,
  ) {}

  static latest(root: string): Journal | undefined {
    const [name] = journalNames(root);
    return name === undefined ? undefined : Journal.read(root, name);
  }

  /** The latest first. One that cannot be used is there as the error that says why. */
  static all(root: string): (Journal | HookshiftError)[] {
    return journalNames(root).flatMap((name) => Journal.orFault(root, name, (journal) => journal.originals()) ?? []);
  }

  /** Leaves a finished journal unread, so that one which this release cannot undo stops nothing else. */
  static unfinished(root: string): Journal | HookshiftError | undefined {
    const [name] = journalNames(root);
    return name === undefined || stateOf(name) === 'written' ? undefined : Journal.orFault(root, name);
  }

  private static orFault(
    root: string,
    name: string,
    check?: (journal: Journal) => unknown,
  ): Journal | HookshiftError | undefined {
    try {
      const journal = Journal.read(root, name);
      if (journal) check?.(journal);
      return journal;
    } catch (error) {
      if (error instanceof HookshiftError) return error;
      throw error;
    }
  }

  /** Differs once any run has written or undone anything. */
  static stamp(root: string): string | undefined {
    const [name] = journalNames(root);
    return name && `${name} ${attempt(() => digest(readFileSync(statePath(root, name))))}`;
  }

  private static read(root: string, name: string): Journal | undefined {
    const record = readRecord(root, name);
    return record && new Journal(root, name, record);
  }

  static begin(root: string, originals: readonly FileBefore[]): Journal {
    const files = originals.map(({ path, before }): JournalEntry => ({
      path,
      before: digest(before ?? ''),
      size: before?.length ?? 0,
      after: [],
      ...(!before && { created: true }),
    }));
    const id = digest(`${Date.now()} ${Math.random()}`);
    const journal = new Journal(root, 'writing.json', {
      version: VERSION,
      id,
      startedAt: new Date().toISOString(),
      files,
    });
    try {
      writeDurably(root, `${id}.originals`, Buffer.concat(originals.flatMap(({ before }) => before ?? [])));
      journal.save();
    } catch (error) {
      journal.discard();
      throw error;
    }
    return journal;
  }

  get state(): JournalState {
    return stateOf(this.name);
  }

  get startedAt(): string {
    return this.record.startedAt;
  }

  /** The files that the write changed, or may have. */
  get paths(): string[] {
    return this.record.files.filter(({ after }) => after.length > 0).map(({ path }) => path);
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
      if (digest(content) !== entry.before) throw damaged(`the copy of ${entry.path} in ${STATE_FOLDER}`, this.name);
      return { entry, content };
    });
  }

  /** Files that the write leaves as they were are no business of `undo`. */
  commit(changedPaths: ReadonlySet<string>): void {
    const untouched = this.record.files.filter((entry) => !changedPaths.has(entry.path));
    for (const entry of untouched) entry.after = [];
    if (untouched.length > 0) this.save();
    journalling(() => shelveLastWrite(this.root));
    this.moveTo('written');
  }

  moveTo(state: JournalState): void {
    journalling(() => renameSync(statePath(this.root, this.name), statePath(this.root, `${state}.json`)));
    this.name = `${state}.json`;
    sweep(this.root);
  }

  discard(): void {
    journalling(() => rmSync(statePath(this.root, this.name), { force: true }));
    sweep(this.root);
  }

  private save(): void {
    writeDurably(this.root, this.name, JSON.stringify(this.record));
  }
}

function stateOf(name: string): JournalState {
  return STATES.find((state) => name === `${state}.json`) ?? 'written';
}

function earlierNumbers(names: readonly string[]): number[] {
  const numbers = names.flatMap((name) => EARLIER.exec(name)?.[1] ?? []).map(Number);
  return numbers.sort((a, b) => b - a);
}

/** In the order in which they are undone. */
function journalNames(root: string): string[] {
  const names = stateFiles(root);
  const current = STATES.map((state) => `${state}.json`).filter((name) => names.includes(name));
  return [...current, ...earlierNumbers(names).map((number) => `earlier.${number}.json`)];
}

/** The order of the journals is the same before and after, so a crash here loses nothing. */
function shelveLastWrite(root: string): void {
  const names = stateFiles(root);
  if (!names.includes('written.json')) return;
  const [highest = 0] = earlierNumbers(names);
  renameSync(statePath(root, 'written.json'), statePath(root, `earlier.${highest + 1}.json`));
}

function readRecord(root: string, fileName: string): JournalRecord | undefined {
  const name = `${STATE_FOLDER}/${fileName}`;
  let file: JsonFile | undefined;
  try {
    file = readJson(statePath(root, fileName), name);
  } catch (error) {
    throw error instanceof Error && error.cause instanceof SyntaxError ? damaged(name, fileName) : error;
  }
  if (!file) return undefined;
  const { version } = members(file.value);
  if (typeof version === 'number' && version > VERSION) {
    throw new HookshiftError(`${name} has format ${version}, from a newer hookshift; use that release to undo it`);
  }
  if (!isRecord(file.value)) throw damaged(name, fileName);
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

function damaged(what: string, journalName: string): HookshiftError {
  return new HookshiftError(
    `${what} is damaged, so that write cannot be undone; ` +
      `check the files against version control, then delete ${STATE_FOLDER}/${journalName} to reach the writes before it`,
  );
}

/**
 * Removes the journals beyond the bound, the originals that no journal names, and half-written files. Whatever
 * stays goes the next time.
 */
function sweep(root: string): void {
  const names = stateFiles(root);
  attempt(() => {
    const finished = journalNames(root).filter((name) => stateOf(name) === 'written');
    for (const name of finished.slice(KEPT_WRITES).reverse()) rmSync(statePath(root, name));
    const journals = journalNames(root).map((name) => readFileSync(statePath(root, name), 'utf8'));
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
