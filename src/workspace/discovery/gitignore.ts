import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Ignore, Options } from 'ignore';
import { attempt } from '../../base/failure.js';
import { pathFrom } from '../../base/path-bytes.js';
import { fromRoot, isInside } from '../../base/paths.js';
import { readFileSync } from '../file-system.js';
import { askGit } from '../git.js';
import { ancestors, nearestWith } from './root.js';

/** Loads a dependency only in a project that needs it. */
const load = createRequire(import.meta.url);

/** The patterns of one ignore file. */
interface Layer {
  patterns: Ignore;
  /** Turns a path from the root into one from the file's folder. */
  localPath(path: string): string;
}

/** The ignore files in force in one folder, the innermost first. */
export type IgnoreRules = readonly Layer[];

/** The rules in force in the folder at the top of the walk, before its own .gitignore. */
export function inheritedRules(root: string, top: string): IgnoreRules {
  const repository = nearestWith('.git', top);
  if (repository === undefined) return [];
  const above = ancestors(top)
    .slice(1)
    .filter((folder) => isInside(repository, folder));
  const files = [
    ...above.map((folder) => ({ folder, name: '.gitignore' })),
    ...excludeFiles(repository).map((name) => ({ folder: repository, name })),
  ];
  return files.flatMap(({ folder, name }) => {
    const patterns = readPatterns(resolve(folder, name));
    // A folder that is itself ignored is a project of its own.
    if (!patterns || (folder !== top && patterns.ignores(`${fromRoot(folder, top)}/`))) return [];
    return [layerOf(patterns, root, folder)];
  });
}

/** The repository's own list, then the user's. */
function excludeFiles(repository: string): string[] {
  const ask = (...args: string[]): string | undefined => askGit(repository, '--git-dir=.git', ...args);
  // In a linked work tree or a submodule, .git is a file that leads to the real folder.
  const own = ask('rev-parse', '--git-path', 'info/exclude');
  // Git passes over the settings of a repository that it cannot open, unless they are named.
  const settings = own === undefined ? ['-c', `include.path=${join(repository, '.git/config')}`] : [];
  const usual = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git/ignore');
  return [own ?? '.git/info/exclude', ask(...settings, 'config', '--path', 'core.excludesFile') ?? usual];
}

/** Whether an ignore file of the repository matches the folder or one above it. */
export function isIgnoredFolder(repository: string, folder: string): boolean {
  return ancestors(folder)
    .slice(1)
    .filter((above) => isInside(repository, above))
    .some((above) => readPatterns(join(above, '.gitignore'))?.ignores(`${fromRoot(above, folder)}/`));
}

function layerOf(patterns: Ignore, root: string, folder: string): Layer {
  if (isInside(root, folder)) {
    const length = folder === root ? 0 : fromRoot(root, folder).length + 1;
    return { patterns, localPath: (path) => path.slice(length) };
  }
  const localPath = (path: string): string => fromRoot(folder, join(root, path)) + (path.endsWith('/') ? '/' : '');
  return { patterns, localPath };
}

/** Adds the .gitignore of a folder, whose path from the root is empty or ends in a slash. */
export function withIgnoreFile(rules: IgnoreRules, root: string, folder: string): IgnoreRules {
  const patterns = readPatterns(join(root, folder, '.gitignore'));
  return patterns ? [layerOf(patterns, root, resolve(root, folder)), ...rules] : rules;
}

/** A folder's path ends in a slash. */
export function isIgnored(rules: IgnoreRules, path: string): boolean {
  for (const layer of rules) {
    const { ignored, unignored } = layer.patterns.test(layer.localPath(path));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules inside a folder that is not ignored. An outer pattern that an inner file took back no longer covers it. */
export function rulesInside(rules: IgnoreRules, folder: string): IgnoreRules {
  if (rules.length < 2) return rules;
  return rules.map((layer) => {
    const local = layer.localPath(folder);
    if (!layer.patterns.ignores(local)) return layer;
    const negation = `!/${local.replace(/[\\*?[\]]/g, '\\$&')}`;
    return { ...layer, patterns: noPatterns().add(layer.patterns).add(negation) };
  });
}

/**
 * Git does not ignore a file that it tracks. Returns such files in the folder, and the folders above them. Paths are
 * from the root.
 */
export function trackedDespiteRules(root: string, folder: string): Set<string> {
  const tracked = new Set<string>();
  if (nearestWith('.git', folder) === undefined) return tracked;
  const listed = askGit(folder, 'ls-files', '-z', '--cached', '--ignored', '--exclude-standard') ?? '';
  for (const name of listed.split('\0').filter(Boolean)) {
    const path = fromRoot(root, join(folder, name));
    for (const { index } of path.matchAll(/\/|$/g)) tracked.add(path.slice(0, index));
  }
  return tracked;
}

function readPatterns(absolute: string): Ignore | undefined {
  const bytes = attempt(() => readFileSync(absolute));
  const text = bytes ? pathFrom(bytes).replace(/^\ufeff/, '') : '';
  if (!/^[^#\s]/m.test(text)) return undefined;
  return noPatterns().add(text);
}

function noPatterns(): Ignore {
  const ignore = load('ignore') as (options: Options) => Ignore;
  return ignore({ ignorecase: false, allowRelativePaths: true });
}
