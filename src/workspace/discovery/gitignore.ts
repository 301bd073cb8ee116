import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Ignore, Options } from 'ignore';
import { attempt } from '../../base/failure.js';
import { fromRoot, isInside } from '../../base/paths.js';
import { decodeDocument } from '../encoding.js';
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

/** What the repository around the root ignores. A root that is itself ignored is a project of its own. */
export function inheritedRules(root: string): IgnoreRules {
  const repository = nearestWith('.git', root);
  if (repository === undefined) return [];
  const above = ancestors(root)
    .slice(1)
    .filter((folder) => isInside(repository, folder));
  const files = [
    ...above.map((folder) => ({ folder, name: '.gitignore' })),
    { folder: repository, name: '.git/info/exclude' },
  ];
  return files.flatMap(({ folder, name }) => {
    const patterns = readPatterns(join(folder, name));
    const prefix = folder === root ? '' : `${fromRoot(folder, root)}/`;
    if (!patterns || (prefix !== '' && patterns.ignores(prefix))) return [];
    return [{ patterns, localPath: (path: string) => prefix + path }];
  });
}

/** Adds the .gitignore of a folder, whose path from the root is empty or ends in a slash. */
export function withIgnoreFile(rules: IgnoreRules, root: string, folder: string): IgnoreRules {
  const patterns = readPatterns(join(root, folder, '.gitignore'));
  return patterns ? [{ patterns, localPath: (path: string) => path.slice(folder.length) }, ...rules] : rules;
}

/** A folder's path ends in a slash. */
export function isIgnored(rules: IgnoreRules, path: string): boolean {
  for (const layer of rules) {
    const { ignored, unignored } = layer.patterns.test(layer.localPath(path));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Git does not ignore a file that it tracks. Returns such files, and the folders above them with a closing slash. */
export function trackedDespiteRules(root: string): Set<string> {
  const tracked = new Set<string>();
  if (nearestWith('.git', root) === undefined) return tracked;
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--cached', '--ignored', '--exclude-standard'];
  const git = spawnSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: Infinity });
  for (const path of git.status === 0 ? git.stdout.split('\0') : []) {
    tracked.add(path);
    for (const { index } of path.matchAll(/\//g)) tracked.add(path.slice(0, index + 1));
  }
  return tracked;
}

function readPatterns(absolute: string): Ignore | undefined {
  const bytes = attempt(() => readFileSync(absolute));
  const text = bytes ? decodeDocument(bytes) : '';
  if (!/^[^#\s]/m.test(text)) return undefined;
  const ignore = load('ignore') as (options: Options) => Ignore;
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
}
