import { hashOf } from '../facts/packing/keys.js';
import type { SourceFile } from './model.js';

/** The columns of a row. */
const NEXT = 0;
const HASH = 1;
const FILE = 2;
const POSITION = 3;
const COLUMNS = 4;

/**
 * Finds the calls or the mentions of all files by the hash of their key, without unpacking the others.
 * A large project has millions of them, so they are chained in arrays of numbers and not listed as objects.
 */
export class RowIndex {
  /** For each bucket its first row, counted from 1. */
  private readonly buckets: Int32Array;
  /** For each row: the next of its bucket, its hash, its file and its position there. */
  private readonly rows: Int32Array;

  constructor(
    private readonly files: readonly SourceFile[],
    count: (file: SourceFile) => number,
    hashAt: (file: SourceFile, position: number) => number,
  ) {
    let row = files.reduce((sum, file) => sum + count(file), 0);
    this.buckets = new Int32Array(2 ** (32 - Math.clz32(row)));
    this.rows = new Int32Array((row + 1) * COLUMNS);
    const { buckets, rows } = this;
    // Backwards, so that each chain runs in the order of the files.
    for (let index = files.length - 1; index >= 0; index--) {
      const file = files[index] as SourceFile;
      for (let position = count(file) - 1; position >= 0; position--, row--) {
        const hash = hashAt(file, position);
        const bucket = this.bucketOf(hash);
        rows[row * COLUMNS + NEXT] = buckets[bucket] as number;
        rows[row * COLUMNS + HASH] = hash;
        rows[row * COLUMNS + FILE] = index;
        rows[row * COLUMNS + POSITION] = position;
        buckets[bucket] = row;
      }
    }
  }

  /** What `pick` makes of the rows that may have the key. It must check the key, since two can share a hash. */
  find<Row>(key: string, pick: (file: SourceFile, position: number) => Row | undefined): Row[] {
    const found: Row[] = [];
    this.some(key, (file, position) => {
      const picked = pick(file, position);
      if (picked !== undefined) found.push(picked);
      return false;
    });
    return found;
  }

  /** Whether one of those rows passes the test. */
  some(key: string, test: (file: SourceFile, position: number) => boolean): boolean {
    const hash = hashOf(key);
    for (let row = this.buckets[this.bucketOf(hash)] as number; row !== 0; row = this.cell(row, NEXT)) {
      if (this.cell(row, HASH) !== hash) continue;
      if (test(this.files[this.cell(row, FILE)] as SourceFile, this.cell(row, POSITION))) return true;
    }
    return false;
  }

  private cell(row: number, column: number): number {
    return this.rows[row * COLUMNS + column] as number;
  }

  private bucketOf(hash: number): number {
    return (hash ^ (hash >>> 16)) & (this.buckets.length - 1);
  }
}
