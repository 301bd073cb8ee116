import { basename, join } from 'node:path';
import { digest } from '../../base/digest.js';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { listFolder, lstatSync, mkdirSync, rmdirSync, rmSync, writeFileSync } from '../../workspace/file-system.js';

/** Holds the locks and the journal. */
export const STATE_FOLDER = '.hookshift';

export function statePath(root: string, name = ''): string {
  return join(root, STATE_FOLDER, name);
}

export function stateFiles(root: string): string[] {
  return attempt(() => listFolder(statePath(root)).map(({ name }) => name)) ?? [];
}

/** The folder ignores itself, so that it never shows in `git status`. */
export function createStateFolder(root: string): void {
  try {
    const existing = lstatSync(statePath(root), { throwIfNoEntry: false });
    if (existing && !existing.isDirectory()) throw new Error('it is a link or a file');
    mkdirSync(statePath(root), { recursive: true });
    const ignoreFile = statePath(root, '.gitignore');
    if (!lstatSync(ignoreFile, { throwIfNoEntry: false })?.size) writeFileSync(ignoreFile, '*\n');
  } catch (error) {
    throw new HookshiftError(`cannot keep a journal in ${STATE_FOLDER}: ${describeError(error)}`);
  }
}

export function removeStateFolderIfEmpty(root: string): void {
  if (stateFiles(root).some((name) => name !== '.gitignore')) return;
  attempt(() => {
    rmSync(statePath(root, '.gitignore'), { force: true });
    rmdirSync(statePath(root));
  });
}

/** Saves a version of a project's file for the user, and returns its path from the root. */
export function setAside(root: string, path: string, content: Buffer, ending: 'orig' | 'edited'): string {
  const name = `${basename(path)}.${digest(content).slice(0, 8)}.${ending}`;
  try {
    rmSync(statePath(root, name), { force: true });
    writeFileSync(statePath(root, name), content, { flag: 'wx', mode: 0o600 });
  } catch (error) {
    throw new HookshiftError(`cannot save a copy of ${path}: ${describeError(error)}`);
  }
  return `${STATE_FOLDER}/${name}`;
}
