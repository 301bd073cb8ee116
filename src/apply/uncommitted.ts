import { listOf } from '../base/list-of.js';
import { fromRoot } from '../base/paths.js';
import { nearestWith } from '../workspace/discovery/root.js';
import { askGit } from '../workspace/git.js';
import type { Notice } from '../workspace/notice.js';
import type { FileChange } from './migration.js';

/** Two letters and a space precede each path. */
const STATUS_WIDTH = 3;

/** The files in the root that differ from git's last commit, or are in none. Without git there are none. */
export function uncommittedFiles(root: string): Set<string> {
  const top = nearestWith('.git', root);
  if (top === undefined) return new Set();
  const status = ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all', '--ignore-submodules', '.'];
  const records =
    askGit(root, ...status)
      ?.split('\0')
      .filter(Boolean) ?? [];
  return new Set(records.map((record) => fromRoot(root, `${top}/${record.slice(STATUS_WIDTH)}`)));
}

export function uncommittedNotices(uncommitted: ReadonlySet<string>, changes: readonly FileChange[]): Notice[] {
  const paths = changes.map(({ path }) => path).filter((path) => uncommitted.has(path));
  if (paths.length === 0) return [];
  const message =
    `${listOf(paths, 5)} had uncommitted changes, which git diff now mixes with the migration. ` +
    'hookshift undo takes back the migration alone.';
  return [{ kind: 'uncommitted', message }];
}
