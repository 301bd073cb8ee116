import { dirname, join, resolve } from 'node:path';
import { describeError, HookshiftError } from '../../base/failure.js';
import { fromRoot, isInside } from '../../base/paths.js';
import { existsSync, realPath, statSync } from '../file-system.js';
import type { Notice } from '../notice.js';
import { CONFIG_FILE } from '../settings/config.js';

/** What shows a folder to be a project's root, the strongest first. */
const ROOT_FILES = ['composer.json', '.git', CONFIG_FILE];

/** The real path of the given root, or of the one that the paths lie in. */
export function findRoot(cwd: string, given: string | undefined, paths: readonly string[]): string {
  if (given !== undefined) {
    const root = givenPath(cwd, given);
    if (!statSync(root).isDirectory()) throw new HookshiftError(`the root ${given} is not a folder`);
    return root;
  }
  const common = paths.map((path) => folderOf(cwd, path)).reduce(commonAncestor);
  return realPath(projectAround(common) ?? common);
}

function folderOf(cwd: string, path: string): string {
  const absolute = resolve(cwd, path);
  return statSync(givenPath(cwd, path)).isDirectory() ? absolute : dirname(absolute);
}

function commonAncestor(first: string, second: string): string {
  return ancestors(first).find((ancestor) => isInside(ancestor, second)) ?? first;
}

function projectAround(folder: string): string | undefined {
  for (const name of ROOT_FILES) {
    const project = nearestWith(name, folder);
    if (project !== undefined) return project;
  }
  return undefined;
}

/** Without any of the root files, the root can be a subfolder of the project, and callers above it may go unseen. */
export function rootNotices(cwd: string, root: string): Notice[] {
  const hasRootFile = ROOT_FILES.some((name) => existsSync(join(root, name)));
  const working = givenPath(cwd, '.');
  if (hasRootFile || working === root || !isInside(working, root)) return [];
  const message =
    `No composer.json or .git marks the project, so only ${fromRoot(working, root)} is analysed. ` +
    'If code outside it calls into it, pass --root.';
  return [{ kind: 'narrow-root', message }];
}

export function pathInRoot(root: string, cwd: string, path: string): string {
  const real = givenPath(cwd, path);
  if (!isInside(root, real)) throw new HookshiftError(`${path} leads outside the root, ${root}`);
  return fromRoot(root, real);
}

/** The nearest folder, at or above the given one, that holds the name. */
export function nearestWith(name: string, folder: string): string | undefined {
  return ancestors(folder).find((ancestor) => existsSync(join(ancestor, name)));
}

/** The folder itself comes first. */
export function ancestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

function givenPath(cwd: string, path: string): string {
  try {
    return realPath(resolve(cwd, path));
  } catch (error) {
    throw new HookshiftError(`cannot read ${path}: ${describeError(error)}`);
  }
}
