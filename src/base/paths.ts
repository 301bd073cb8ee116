import { isAbsolute, relative, sep } from 'node:path';

/** A path as hookshift names it: from the root, with forward slashes, and empty for the root itself. */
export function fromRoot(root: string, absolute: string): string {
  return relative(root, absolute).replaceAll(sep, '/');
}

export function isInside(folder: string, absolute: string): boolean {
  const path = fromRoot(folder, absolute);
  return path !== '..' && !path.startsWith('../') && !isAbsolute(path);
}

/** Whether a path from the root is the other one or lies below it. */
export function isUnder(folder: string, path: string): boolean {
  return folder === '' || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'));
}

/** An order that does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
