import { hashOf } from '../facts/packing/keys.js';
import type { SourceFile } from './model.js';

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
    const buckets = (this.buckets = new Int32Array(2 ** (32 - Math.clz32(row))));
    const rows = (this.rows = new Int32Array((row + 1) * 4));
    // Backwards, so that each chain runs in the order of the files.
    for (let index = files.length - 1; index >= 0; index--) {
      const file = files[index] as SourceFile;
      for (let position = count(file) - 1; position >= 0; position--, row--) {
        const hash = hashAt(file, position);
        const bucket = this.bucketOf(hash);
        rows[row * 4] = buckets[bucket] as number;
        rows[row * 4 + 1] = hash;
        rows[row * 4 + 2] = index;
        rows[row * 4 + 3] = position;
        buckets[bucket] = row;
      }
    }
  }

  /** What `pick` makes of the rows that may have the key. It must check the key itself, since two can share a hash. */
  find<Row>(key: string, pick: (file: SourceFile, position: number) => Row | undefined): Row[] {
    const { rows } = this;
    const hash = hashOf(key);
    const found: Row[] = [];
    for (let row = this.buckets[this.bucketOf(hash)] as number; row !== 0; row = rows[row * 4] as number) {
      const picked =
        rows[row * 4 + 1] === hash
          ? pick(this.files[rows[row * 4 + 2] as number] as SourceFile, rows[row * 4 + 3] as number)
          : undefined;
      if (picked !== undefined) found.push(picked);
    }
    return found;
  }

  private bucketOf(hash: number): number {
    return (hash ^ (hash >>> 16)) & (this.buckets.length - 1);
  }
}
