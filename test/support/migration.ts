import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { plan, type Migration, type PlanOptions } from '../../src/index.js';

export type Tree = Record<string, Buffer>;

export function readTree(folder: string): Tree {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

export function writeTree(folder: string, tree: Tree): void {
  for (const [path, content] of Object.entries(tree)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Plans a migration of the files in a temporary folder, which lasts while `use` runs. */
export async function withPlan<T>(
  tree: Tree,
  options: PlanOptions,
  use: (migration: Migration) => T | Promise<T>,
): Promise<T> {
  const root = mkdtempSync(join(tmpdir(), 'hookshift-fixture-'));
  try {
    writeTree(root, tree);
    return await use(await plan({ paths: ['.'], ...options, cwd: root, root, cache: false, config: false }));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** The files that the findings change, or that all do. */
export function changedFiles(migration: Migration, ids?: string[]): Tree {
  return Object.fromEntries(migration.changes(ids).map(({ path, after }) => [path, Buffer.from(after)]));
}

export function migrate(tree: Tree, options: PlanOptions = {}): Promise<Tree> {
  return withPlan(tree, options, (migration) => ({ ...tree, ...changedFiles(migration) }));
}

export function asText(tree: Tree): Record<string, string> {
  return Object.fromEntries(Object.entries(tree).map(([path, content]) => [path, content.toString('latin1')]));
}
