import { closeSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { digest } from '../../base/digest.js';
import { attempt } from '../../base/failure.js';
import { cacheFolder, prune } from './cache-folder.js';

const NEWLINE = 10;
const HEAD_BYTES = 8;

/**
 * Entries that a run did not use are kept, for another branch or other flags, up to half the size of those it
 * did, plus this.
 */
const SPARE_BYTES = 256 * 1024;
const CHUNK_BYTES = 4 * 1024 * 1024;

interface Pack {
  file: string;
  /** Tells this build's analysis from any other's. */
  build: string;
}

/**
 * Results by the digest of the content that they came from. Each root has one pack: for each entry
 * two lengths, its key and its bytes, then a line with the build and a checksum. A pack is replaced whole,
 * so concurrent runs never see half of one, and one that is damaged or from another build counts as empty.
 */
export class Cache {
  private readonly unused = new Map<string, Uint8Array>();
  private readonly used = new Map<string, Uint8Array>();
  private grown = false;

  /** Without a pack, the cache lasts for the run. */
  constructor(private readonly pack?: Pack) {
    const bytes = pack && attempt(() => readFileSync(pack.file));
    if (!pack || !bytes) return;
    const body = bytes.subarray(0, Math.max(bytes.lastIndexOf(NEWLINE), 0));
    if (bytes.toString('latin1', body.length) !== trailer(pack, crc32(body))) return;
    for (let start = 0; start < body.length;) {
      const keyStart = start + HEAD_BYTES;
      const dataStart = keyStart + body.readUInt32LE(start);
      const end = dataStart + body.readUInt32LE(start + 4);
      this.unused.set(body.toString('latin1', keyStart, dataStart), body.subarray(dataStart, end));
      start = end;
    }
  }

  /** Whether it outlasts the run. */
  get isStored(): boolean {
    return this.pack !== undefined;
  }

  /** The worker's bundle holds all the code that makes facts, so its digest names the build. */
  static forRoot(root: string, workerFile: string): Cache {
    const folder = cacheFolder();
    if (folder === undefined) return new Cache();
    return new Cache({ file: join(folder, `${digest(root)}.pack`), build: digest(readFileSync(workerFile)) });
  }

  get(key: string): Uint8Array | undefined {
    const bytes = this.used.get(key) ?? this.unused.get(key);
    if (bytes && this.unused.delete(key)) this.used.set(key, bytes);
    return bytes;
  }

  set(key: string, bytes: Uint8Array): void {
    this.unused.delete(key);
    this.used.set(key, bytes);
    this.grown = true;
  }

  /** A cache that cannot be written costs only time, so failures pass in silence. */
  save(): void {
    const { pack } = this;
    if (!pack) return;
    const temporary = `${pack.file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    attempt(() => {
      if (!this.grown) return utimesSync(pack.file, new Date(), new Date());
      mkdirSync(dirname(pack.file), { recursive: true, mode: 0o700 });
      try {
        writePack(temporary, pack, this.entriesToKeep());
        renameSync(temporary, pack.file);
      } finally {
        rmSync(temporary, { force: true });
      }
      prune(pack.file);
    });
  }

  private entriesToKeep(): Entry[] {
    const entries = [...this.used];
    let room = SPARE_BYTES + entries.reduce((sum, [, bytes]) => sum + bytes.length, 0) / 2;
    for (const entry of this.unused) {
      room -= entry[1].length;
      if (room < 0) break;
      entries.push(entry);
    }
    return entries;
  }
}

type Entry = [key: string, bytes: Uint8Array];

function trailer({ build }: Pack, checksum: number): string {
  return `\n${build} ${checksum}`;
}

function writePack(file: string, pack: Pack, entries: readonly Entry[]): void {
  const descriptor = openSync(file, 'wx', 0o600);
  try {
    let chunk = Buffer.alloc(0);
    let size = 0;
    let checksum = 0;
    const flush = (): void => {
      if (size > 0) checksum = crc32(chunk.subarray(0, size), checksum);
      writeFileSync(descriptor, chunk.subarray(0, size));
    };
    for (const [key, bytes] of entries) {
      const needed = HEAD_BYTES + key.length + bytes.length;
      if (size + needed > chunk.length) {
        flush();
        chunk = Buffer.alloc(Math.max(needed, CHUNK_BYTES));
        size = 0;
      }
      chunk.writeUInt32LE(key.length, size);
      chunk.writeUInt32LE(bytes.length, size + 4);
      chunk.write(key, size + HEAD_BYTES, 'latin1');
      chunk.set(bytes, size + HEAD_BYTES + key.length);
      size += needed;
    }
    flush();
    writeFileSync(descriptor, trailer(pack, checksum));
  } finally {
    closeSync(descriptor);
  }
}
