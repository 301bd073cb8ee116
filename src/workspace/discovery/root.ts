import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Notice } from '../../apply/migration.js';
import { describeError, HookshiftError } from '../../base/failure.js';
import { fromRoot, isInside } from '../../base/paths.js';
import { CONFIG_FILE } from '../settings/config.js';

/** The real path of the given root, or of the one that the paths lie in. */
export function findRoot(cwd: string, given: string | undefined, paths: readonly string[]): string {
  if (given !== undefined) {
    const root = realPath(cwd, given);
    if (!statSync(root).isDirectory()) throw new HookshiftError(`the root ${given} is not a folder`);
    return root;
  }
  const folders = paths.map((path) =>
    statSync(realPath(cwd, path)).isDirectory() ? resolve(cwd, path) : dirname(resolve(cwd, path)),
  );
  const common = folders.reduce(
    (shared, folder) => ancestors(shared).find((ancestor) => isInside(ancestor, folder)) ?? shared,
  );
  return realpathSync.native(
    nearestWith('composer.json', common) ?? nearestWith('.git', common) ?? nearestWith(CONFIG_FILE, common) ?? common,
  );
}

/** With nothing to mark the project, the root can be a subfolder of it, and then callers above that go unseen. */
export function rootNotices(cwd: string, root: string): Notice[] {
  const isMarked = ['composer.json', '.git', CONFIG_FILE].some((annotation) => existsSync(join(root, annotation)));
  const working = realPath(cwd, '.');
  if (isMarked || working === root || !isInside(working, root)) return [];
  return [
    {
      kind: 'narrow-root',
      message: `No composer.json or .git marks the project, so only ${fromRoot(working, root)} is analysed. If code outside it calls into it, pass --root.`,
    },
  ];
}

export function pathsInRoot(root: string, cwd: string, paths: readonly string[]): string[] {
  return paths.map((path) => {
    const real = realPath(cwd, path);
    if (!isInside(root, real)) throw new HookshiftError(`${path} leads outside the root, ${root}`);
    return fromRoot(root, real);
  });
}

/** The nearest folder, at or above the given one, that holds the name. */
export function nearestWith(name: string, folder: string): string | undefined {
  return ancestors(folder).find((ancestor) => existsSync(join(ancestor, name)));
}

/** The folder itself comes first. */
export function ancestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

function realPath(cwd: string, path: string): string {
  try {
    return realpathSync.native(resolve(cwd, path));
  } catch (error) {
    throw new HookshiftError(`cannot read ${path}: ${describeError(error)}`);
  }
}
