import { closeSync, constants, fchmodSync, fchownSync, fstatSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../../base/digest.js';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { isInside } from '../../base/paths.js';
import {
  accessSync,
  existsSync,
  linkSync,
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
  /** Whether it had other hard links when it was replaced. */
  hadOtherNames = false;
  private readonly absolute: string;

  /**
   * Beside the file, since a rename is atomic only within one file system. The same in every run, so that
   * `undo` finds it.
   */
  private readonly temporary: string;
  /** A second name for the file itself, while the temporary one stands in for it. */
  private readonly held: string;
  /** As last seen, so that a file which was deleted comes back with its mode. */
  private stats?: Stats;

  constructor(
    private readonly root: string,
    readonly path: string,
  ) {
    const stem = join(root, dirname(path), `.hookshift-${digest(path).slice(0, 12)}`);
    this.absolute = join(root, path);
    this.temporary = `${stem}.tmp`;
    this.held = `${stem}.held.tmp`;
  }

  /** Of the present content, or `ABSENT`. A file that has come to lie behind a link has none. */
  digest(): string | undefined {
    return attempt(() => {
      const isPresent = lstatSync(this.absolute, { throwIfNoEntry: false }) !== undefined;
      return this.isInPlace(isPresent ? this.absolute : dirname(this.absolute)) ? digestOf(this.read()) : undefined;
    });
  }

  read(): Buffer | undefined {
    return existsSync(this.absolute) ? readFileSync(this.absolute) : undefined;
  }

  /** Throws unless the file still has the expected content and may be replaced. */
  requireWritable(expected: string): void {
    this.requireContent(expected);
    this.writing(() => {
      accessSync(dirname(this.absolute), constants.W_OK);
      if (expected === ABSENT) return;
      // The superuser passes every access check, but a file without write bits is still meant to stay.
      if ((lstatSync(this.absolute).mode & 0o222) === 0) throw new Error('the file is read-only');
      accessSync(this.absolute, constants.W_OK);
    });
  }

  /**
   * Readers see the old content or the new. Only the file itself can have its owner, ACL and other attributes, so it
   * is rewritten while a copy stands in for it, and then moves back. That can still fail after `onReplaced`.
   * Without content, the file is removed.
   */
  replace(expected: string, content: Buffer | undefined, onReplaced?: () => void): void {
    this.requireContent(expected);
    this.writing(() => {
      if (!content) {
        rmSync(this.absolute);
        return onReplaced?.();
      }
      this.removeLeftovers();
      try {
        const isHeld = expected !== ABSENT && this.hold();
        this.writeTemporary(content, isHeld);
        this.moveIn(this.temporary, expected);
        onReplaced?.();
        if (!isHeld) return;
        writeFileSync(this.held, content);
        this.moveIn(this.held, digest(content));
      } finally {
        this.removeLeftovers();
      }
    });
  }

  removeLeftovers(): void {
    for (const leftover of [this.temporary, this.held]) attempt(() => this.isInPlace(leftover) && rmSync(leftover));
  }

  /** Other hard links may lie outside the project, and must not change. Some file systems have no links at all. */
  private hold(): boolean {
    this.stats = lstatSync(this.absolute);
    this.hadOtherNames ||= this.stats.nlink > 1;
    if (this.stats.nlink > 1) return false;
    attempt(() => linkSync(this.absolute, this.held));
    return existsSync(this.held);
  }

  private writeTemporary(content: Buffer, isStandIn: boolean): void {
    const { stats } = this;
    const descriptor = openSync(this.temporary, 'wx', stats ? 0o600 : 0o666);
    try {
      writeFileSync(descriptor, content);
      if (!stats) return;
      // Only the superuser may give a file away, but any member of a group may give it that group.
      attempt(() => fchownSync(descriptor, -1, stats.gid));
      attempt(() => fchownSync(descriptor, stats.uid, -1));
      if (!isStandIn && fstatSync(descriptor).gid !== stats.gid) throw new Error('it would lose its group');
      fchmodSync(descriptor, stats.mode & 0o7777);
    } finally {
      closeSync(descriptor);
    }
  }

  private moveIn(source: string, expected: string): void {
    this.requireContent(expected);
    renameSync(source, this.absolute);
  }

  private requireContent(expected: string): void {
    if (this.digest() === expected) return;
    const isLink = attempt(() => lstatSync(this.absolute).isSymbolicLink());
    throw new HookshiftError(
      isLink ? `cannot write ${this.path}: it is a link` : `${this.path} changed since it was read`,
    );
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
