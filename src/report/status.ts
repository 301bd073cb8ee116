import { posix } from 'node:path';
import type { Finding } from '../apply/migration.js';
import { compareText, isUnder } from '../base/paths.js';
import { reasonCounts, type ReasonCount } from './totals.js';

export interface Standing {
  /** Properties that have hooks or asymmetric visibility, and no finding. */
  done: number;
  /** Findings that a run would convert in full. */
  ready: number;
  bridged: number;
  blocked: number;
}

export interface DirectoryStatus extends Standing {
  /** From the root, which is `.` itself. */
  path: string;
  /** The files outside the directory that hold calls which its findings would rewrite. */
  outsideCallers: number;
}

export interface Status {
  directories: DirectoryStatus[];
  total: Standing;
  reasons: ReasonCount[];
  /** Of the directories with something to change, the one with the fewest outside callers. */
  next?: string;
}

/** Without a depth, the table goes as deep as this many rows allow. */
const MAX_ROWS = 30;

/** `donePaths` has a file for each property that is done. `depth` counts levels below the folder that holds everything. */
export function statusOf(findings: readonly Finding[], donePaths: readonly string[], depth?: number): Status {
  const directoryOf = grouping([...findings.map((finding) => finding.location.path), ...donePaths], depth);
  const rows = new Map<string, Standing & { callers: Set<string>; hasEdits: boolean }>();
  const total: Standing = { done: 0, ready: 0, bridged: 0, blocked: 0 };
  const tally = (path: string, column: keyof Standing, finding?: Finding): void => {
    const directory = directoryOf(path);
    const row = rows.get(directory) ?? {
      done: 0,
      ready: 0,
      bridged: 0,
      blocked: 0,
      callers: new Set(),
      hasEdits: false,
    };
    rows.set(directory, row);
    row[column]++;
    total[column]++;
    if (!finding || finding.files.length === 0) return;
    row.hasEdits = true;
    for (const file of [...finding.files, ...finding.outsideCalls.map((call) => call.path)]) {
      if (!isUnder(directory, file)) row.callers.add(file);
    }
  };
  for (const path of donePaths) tally(path, 'done');
  for (const finding of findings) {
    tally(
      finding.location.path,
      ({ converted: 'ready', bridged: 'bridged', skipped: 'blocked' } as const)[finding.outcome],
      finding,
    );
  }

  const sorted = [...rows].sort(([a], [b]) => compareText(a, b));
  const pending = sorted.filter(([, row]) => row.hasEdits);
  // Running on a directory also migrates those below it, so it waits for them.
  const [next] = pending
    .filter(([directory]) => !pending.some(([other]) => other !== directory && isUnder(directory, other)))
    .sort(([, a], [, b]) => a.callers.size - b.callers.size || b.ready - a.ready);
  return {
    directories: sorted.map(([path, { done, ready, bridged, blocked, callers }]) => ({
      path: path || '.',
      done,
      ready,
      bridged,
      blocked,
      outsideCallers: callers.size,
    })),
    total,
    reasons: reasonCounts(findings),
    ...(next && { next: next[0] || '.' }),
  };
}

function grouping(paths: readonly string[], depth: number | undefined): (path: string) => string {
  const foldersOf = (path: string): string[] => (path.includes('/') ? posix.dirname(path).split('/') : []);
  const all = paths.map(foldersOf);
  const [first = [], ...others] = all;
  let shared = 0;
  while (shared < first.length && others.every((folders) => folders[shared] === first[shared])) shared++;
  const rowsAt = (level: number): number => new Set(all.map((folders) => folders.slice(0, level).join('/'))).size;
  let level = shared + (depth ?? 1);
  while (depth === undefined && all.some((folders) => folders.length > level) && rowsAt(level + 1) <= MAX_ROWS) level++;
  return (path) => foldersOf(path).slice(0, level).join('/');
}
