import { closeSync, constants, fchmodSync, fchownSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../../base/digest.js';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { isInside } from '../../base/paths.js';
import {
  accessSync,
  lstatSync,
  openSync,
  readFileSync,
  realPath,
  renameSync,
  rmSync,
  writeFileSync,
} from '../../workspace/file-system.js';

/** Stands for the digest of a file that does not exist. */
export const ABSENT = 'absent';

export function digestOf(content: Buffer | undefined): string {
  return content ? digest(content) : ABSENT;
}

/** A file of the project that a write or an undo replaces, creates or removes. */
export class ProjectFile {
  private readonly absolute: string;

  /**
   * Beside the file, since a rename is atomic only within one file system. The same in every run, so that
   * `undo` finds it.
   */
  private readonly temporary: string;

  constructor(
    private readonly root: string,
    readonly path: string,
  ) {
    this.absolute = join(root, path);
    this.temporary = join(dirname(this.absolute), `.hookshift-${digest(path).slice(0, 12)}.tmp`);
  }

  /** Of the present content, or `ABSENT`. A file that has come to lie behind a link has none. */
  digest(): string | undefined {
    return attempt(() => {
      if (!lstatSync(this.absolute, { throwIfNoEntry: false })) {
        return this.isInPlace(dirname(this.absolute)) ? ABSENT : undefined;
      }
      return this.isInPlace(this.absolute) ? digest(readFileSync(this.absolute)) : undefined;
    });
  }

  /** Throws unless the file still has the expected content and may be replaced. */
  requireWritable(expected: string): void {
    if (this.digest() !== expected) throw new HookshiftError(`${this.path} changed since it was read`);
    this.writing(() => {
      accessSync(dirname(this.absolute), constants.W_OK);
      if (expected === ABSENT) return;
      // The superuser passes every access check, but a file without write bits is still meant to stay.
      if ((lstatSync(this.absolute).mode & 0o222) === 0) throw new Error('the file is read-only');
      accessSync(this.absolute, constants.W_OK);
    });
  }

  /** Atomic. Keeps the mode and, where the user may, the owner. Without content, the file is removed. */
  replace(expected: string, content: Buffer | undefined): void {
    const requireUnchanged = (isUnchanged: boolean): void => {
      if (!isUnchanged) throw new HookshiftError(`${this.path} changed since it was read`);
    };
    const isNew = expected === ABSENT;
    requireUnchanged(attempt(() => this.isInPlace(isNew ? dirname(this.absolute) : this.absolute)) === true);
    this.writing(() => {
      if (!content) {
        requireUnchanged(this.digest() === expected);
        rmSync(this.absolute);
        return;
      }
      const stats = isNew ? undefined : lstatSync(this.absolute);
      rmSync(this.temporary, { force: true });
      try {
        this.writeTemporary(content, stats);
        requireUnchanged(this.digest() === expected);
        renameSync(this.temporary, this.absolute);
      } catch (error) {
        this.removeLeftover();
        throw error;
      }
    });
  }

  removeLeftover(): void {
    attempt(() => this.isInPlace(this.temporary) && rmSync(this.temporary));
  }

  private writeTemporary(content: Buffer, replaced: Stats | undefined): void {
    const descriptor = openSync(this.temporary, 'wx', replaced ? 0o600 : 0o666);
    try {
      writeFileSync(descriptor, content);
      if (!replaced) return;
      attempt(() => fchownSync(descriptor, replaced.uid, replaced.gid));
      fchmodSync(descriptor, replaced.mode & 0o7777);
    } finally {
      closeSync(descriptor);
    }
  }

  private isInPlace(absolute: string): boolean {
    return isInside(this.root, absolute) && realPath(absolute) === absolute;
  }

  private writing(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (error instanceof HookshiftError) throw error;
      throw new HookshiftError(`cannot write ${this.path}: ${describeError(error)}`);
    }
  }
}
