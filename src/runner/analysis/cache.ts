import { closeSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { digest } from '../digest.js';
import { attempt } from '../failure.js';
import { cacheFolder, prune } from './cache-folder.js';

const NEWLINE = 10;

/** Entries that a run did not use are kept, for another branch or other flags, up to half the size of those it did, plus this. */
const SPARE_BYTES = 256 * 1024;
const CHUNK_BYTES = 4 * 1024 * 1024;

interface Pack {
  file: string;
  /** Tells this build's analysis from any other's. */
  build: string;
}

/**
 * Results by the digest of the content that they came from. Each root has one pack: a line for each
 * entry, `key json`, then the build and a checksum. A pack is replaced whole, so
 * concurrent runs never see half of one, and one that is damaged or from another build counts as empty.
 */
export class Cache {
  /** Whole lines. Buffers keep them off the JavaScript heap. */
  private readonly unused = new Map<string, Buffer>();
  private readonly used = new Map<string, Buffer>();
  private grown = false;

  /** Without a pack, the cache lasts for the run. */
  constructor(private readonly pack?: Pack) {
    const bytes = pack && attempt(() => readFileSync(pack.file));
    if (!pack || !bytes) return;
    const body = bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1);
    if (bytes.toString('latin1', body.length) !== trailer(pack, [body])) return;
    for (let start = 0, end; start < body.length; start = end) {
      end = body.indexOf(NEWLINE, start) + 1;
      this.unused.set(body.toString('latin1', start, body.indexOf(32, start)), body.subarray(start, end));
    }
  }

  /** The worker's bundle holds all the code that makes facts, so its digest names the build. */
  static forRoot(root: string, workerFile: string): Cache {
    const folder = cacheFolder();
    return new Cache(folder === undefined ? undefined : { file: join(folder, `${digest(root)}.pack`), build: digest(readFileSync(workerFile)) });
  }

  get(key: string): string | undefined {
    const line = this.used.get(key) ?? this.unused.get(key);
    if (!line) return undefined;
    this.unused.delete(key);
    this.used.set(key, line);
    return line.toString('utf8', key.length + 1);
  }

  set(key: string, json: string): void {
    this.used.set(key, Buffer.from(`${key} ${json}\n`));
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
        writePack(temporary, pack, this.linesToKeep());
        renameSync(temporary, pack.file);
      } finally {
        rmSync(temporary, { force: true });
      }
      prune(pack.file);
    });
  }

  private linesToKeep(): Buffer[] {
    const lines = [...this.used.values()];
    let room = SPARE_BYTES + lines.reduce((sum, line) => sum + line.length, 0) / 2;
    for (const line of this.unused.values()) {
      room -= line.length;
      if (room < 0) break;
      lines.push(line);
    }
    return lines;
  }
}

function trailer({ build }: Pack, body: readonly Buffer[]): string {
  return `${build} ${body.reduce((sum, bytes) => (bytes.length > 0 ? crc32(bytes, sum) : sum), 0)}`;
}

function writePack(file: string, pack: Pack, lines: readonly Buffer[]): void {
  const descriptor = openSync(file, 'wx', 0o600);
  try {
    let [start, size] = [0, 0];
    for (const [position, line] of lines.entries()) {
      size += line.length;
      if (size < CHUNK_BYTES && position < lines.length - 1) continue;
      writeFileSync(descriptor, Buffer.concat(lines.slice(start, position + 1)));
      [start, size] = [position + 1, 0];
    }
    writeFileSync(descriptor, trailer(pack, lines));
  } finally {
    closeSync(descriptor);
  }
}
