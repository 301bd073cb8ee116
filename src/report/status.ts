import { posix } from 'node:path';
import type { Outcome } from '../rewrite/finding.js';
import type { Finding, Migration } from '../apply/migration.js';
import type { ModernProperty } from '../apply/modern-properties.js';
import { sessionOf } from '../apply/session.js';
import { cached } from '../base/maps.js';
import { compareText, isUnder } from '../base/paths.js';
import { beyondPolicy, isFree, isMeantToStay } from '../plan/obstacles.js';
import { reasonCounts, type ReasonCount } from './totals.js';

export interface Standing {
  /** Properties that have hooks or asymmetric visibility, or a method that only the policy keeps. */
  done: number;
  /** Findings that a run would convert as far as the policy on public methods lets it. */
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
  /** The findings that are in no column, since their methods are meant to stay. */
  leftAlone: number;
  reasons: ReasonCount[];
  /** Of the directories with something to change, the one with the fewest outside callers. */
  next?: string;
}

interface Row {
  /** From the root, and empty for the root itself. */
  directory: string;
  standing: Standing;
  callers: Set<string>;
  hasEdits: boolean;
}

const COLUMNS: Record<Outcome, keyof Standing> = { converted: 'ready', bridged: 'bridged', skipped: 'blocked' };

/** Without a depth, the table goes as deep as this many rows allow. */
const MAX_ROWS = 30;

/** Those with hooks or asymmetric visibility that no finding is about. */
export function doneProperties(migration: Migration): ModernProperty[] {
  const open = new Set(migration.findings.flatMap(({ properties }) => properties));
  return sessionOf(migration).modernProperties.filter(({ name }) => !open.has(name));
}

/** `depth` counts levels below the folder that holds everything. */
export function statusOf(migration: Migration, depth?: number): Status {
  const all = migration.findings;
  const donePaths = doneProperties(migration).map(({ location }) => location.path);
  const findings = all.filter((finding) => !isMeantToStay(finding)).map(withoutPolicy);
  const directoryOf = grouping([...findings.map((finding) => finding.location.path), ...donePaths], depth);
  const rows = new Map<string, Row>();
  const total = emptyStanding();
  const tally = (path: string, column: keyof Standing): Row => {
    const directory = directoryOf(path);
    const row = cached(rows, directory, () => emptyRow(directory));
    row.standing[column]++;
    total[column]++;
    return row;
  };
  for (const path of donePaths) tally(path, 'done');
  for (const finding of findings) {
    const row = tally(finding.location.path, columnOf(finding));
    if (finding.files.length > 0) addEdits(row, finding);
  }

  const sorted = [...rows.values()].sort((a, b) => compareText(a.directory, b.directory));
  const next = nextRow(sorted);
  return {
    directories: sorted.map(({ directory, standing, callers }) => ({
      path: directory || '.',
      ...standing,
      outsideCallers: callers.size,
    })),
    total,
    leftAlone: all.length - findings.length,
    reasons: reasonCounts(findings),
    ...(next && { next: next.directory || '.' }),
  };
}

function withoutPolicy(finding: Finding): Finding {
  return { ...finding, blockers: beyondPolicy(finding), outcome: isFree(finding) ? 'converted' : finding.outcome };
}

function columnOf({ outcome, files }: Finding): keyof Standing {
  return outcome === 'converted' && files.length === 0 ? 'done' : COLUMNS[outcome];
}

function emptyStanding(): Standing {
  return { done: 0, ready: 0, bridged: 0, blocked: 0 };
}

function emptyRow(directory: string): Row {
  return { directory, standing: emptyStanding(), callers: new Set(), hasEdits: false };
}

function addEdits(row: Row, { files, outsideCalls }: Finding): void {
  row.hasEdits = true;
  for (const file of [...files, ...outsideCalls.map((call) => call.path)]) {
    if (!isUnder(row.directory, file)) row.callers.add(file);
  }
}

function nextRow(rows: readonly Row[]): Row | undefined {
  const pending = rows.filter((row) => row.hasEdits);
  // Running on a directory also migrates those below it, so it waits for them.
  const waits = (row: Row): boolean =>
    pending.some((other) => other !== row && isUnder(row.directory, other.directory));
  const [next] = pending
    .filter((row) => !waits(row))
    .sort((a, b) => a.callers.size - b.callers.size || b.standing.ready - a.standing.ready);
  return next;
}

function grouping(paths: readonly string[], depth: number | undefined): (path: string) => string {
  const foldersOf = (path: string): string[] => (path.includes('/') ? posix.dirname(path).split('/') : []);
  const all = paths.map(foldersOf);
  const [first = [], ...others] = all;
  let shared = 0;
  while (shared < first.length && others.every((folders) => folders[shared] === first[shared])) shared++;
  const rowsAt = (level: number): number => new Set(all.map((folders) => folders.slice(0, level).join('/'))).size;
  const canDescend = (level: number): boolean =>
    all.some((folders) => folders.length > level) && rowsAt(level + 1) <= MAX_ROWS;
  let level = shared + (depth ?? 1);
  while (depth === undefined && canDescend(level)) level++;
  return (path) => foldersOf(path).slice(0, level).join('/');
}
