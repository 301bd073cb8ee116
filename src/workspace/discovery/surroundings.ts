import { homedir, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { pathFrom } from '../../base/path-bytes.js';
import { isInside } from '../../base/paths.js';
import { existsSync, listFolder, readFileSync, realPath } from '../file-system.js';
import { isIgnoredFolder } from './gitignore.js';
import { ancestors } from './root.js';

/**
 * The outermost folder whose code may call into the root: its git work tree or the one that has that as a
 * submodule, else the application around it. Without either it is the root itself.
 */
export function outermostFolder(root: string, cwd: string): string {
  const folders = ancestors(root).filter((folder) => folder === root || !isSharedFolder(folder));
  const repositories = folders.filter((folder) => existsSync(join(folder, '.git')));
  const working = attempt(() => realPath(cwd));
  const isApplication = (folder: string): boolean =>
    existsSync(join(folder, 'composer.json')) || (folder === working && holdsPhpFile(folder));
  const [nearest, ...further] = repositories;
  if (nearest === undefined) return folders.findLast(isApplication) ?? root;
  if (isIgnoredFolder(nearest, root)) {
    return folders.findLast((folder) => isInside(nearest, folder) && isApplication(folder)) ?? root;
  }
  return further.reduce((inner, outer) => (submodulesOf(outer).includes(inner) ? outer : inner), nearest);
}

/** The absolute paths that the folder's .gitmodules lists. */
export function submodulesOf(folder: string): string[] {
  const text = attempt(() => pathFrom(readFileSync(join(folder, '.gitmodules')))) ?? '';
  return [...text.matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm)].map(([, path = '']) => resolve(folder, path));
}

/** These hold unrelated projects, even where someone keeps them in git. */
function isSharedFolder(folder: string): boolean {
  const shared = [homedir(), tmpdir()].map((path) => attempt(() => realPath(path)));
  return dirname(folder) === folder || shared.includes(folder);
}

function holdsPhpFile(folder: string): boolean {
  return attempt(() => listFolder(folder).some(({ name }) => name.endsWith('.php'))) ?? false;
}
