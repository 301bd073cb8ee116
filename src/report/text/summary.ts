import { stripVTControlCharacters } from 'node:util';
import type { Finding, Migration } from '../../apply/migration.js';
import { compareText } from '../../base/paths.js';
import { obstaclesOf } from '../../plan/obstacles.js';
import { totalsOf, type ReasonCount, type Totals } from '../totals.js';
import { findingText, noticeText } from './finding-text.js';
import { noticeLines } from './notice-text.js';
import { count, number, plain, printable, table, type Paint } from './style.js';

/** Without `--verbose`, longer lists are only counted. */
const MAX_LISTED = 10;
const MAX_REASONS = 8;
const MAX_OFFERS = 3;

/** What the summary of a preview fills at most, with long lines wrapped. */
const SCREEN = { rows: 40, columns: 120 };

/** These tell of the run itself, so they are listed however many other findings there are. */
const ALWAYS_LISTED = new Set(['verify-failed', 'lint-failed', 'invalid-result', 'transform-error']);

/** The user has left these out, and needs no evidence. */
const ONLY_COUNTED = new Set(['declined', 'deselected', 'remembered', 'unprefixed', 'protected-accessor']);

const MORE = '--verbose lists every finding, and hookshift blockers shows the steps that free the most.';

export interface SummaryOptions {
  verbose: boolean;
  paint: Paint;
  /** The command that would apply this preview. */
  writeCommand: string;
}

/** What closes a run on stderr. */
export function summary(migration: Migration, options: SummaryOptions): string {
  const { verbose, paint } = options;
  const totals = totalsOf(migration);
  const notices = noticeLines(migration, paint, verbose);
  const reasons = [...reasonTable(totals.reasons, paint, verbose), ...offers(migration.findings)];
  const [head, next] = [paint('bold', headline(migration, totals)), nextStep(migration, totals, options)];
  const room = SCREEN.rows - rowsOf(joined([notices, reasons, [head, MORE, next]]));
  const listed = verbose ? migration.findings : worthListing(migration.findings, room);
  const isBrief = listed.filter((finding) => finding.outcome !== 'converted').length < totals.bridged + totals.skipped;
  const findings = listed.map((finding) => findingText(finding, paint, verbose ? 'full' : 'brief'));
  return joined([findings, notices, reasons, [head, ...(isBrief ? [MORE] : []), next]]);
}

function joined(paragraphs: readonly string[][]): string {
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function rowsOf(text: string): number {
  const lines = stripVTControlCharacters(text).split('\n');
  return lines.reduce((rows, line) => rows + Math.max(Math.ceil(line.length / SCREEN.columns), 1), 0);
}

function reasonTable(reasons: readonly ReasonCount[], paint: Paint, verbose: boolean): string[] {
  if (reasons.length === 0) return [];
  const shown = verbose || reasons.length <= MAX_REASONS + 1 ? reasons : reasons.slice(0, MAX_REASONS);
  const others = reasons.slice(shown.length);
  const sum = (column: 'bridged' | 'skipped'): number => others.reduce((total, row) => total + row[column], 0);
  const rows = table([
    ['Reason', 'Bridged', 'Skipped'],
    ...shown.map(({ reason, bridged, skipped }) => [reason, bridged, skipped]),
    ...(others.length > 0 ? [[`${others.length} others`, sum('bridged'), sum('skipped')]] : []),
  ]);
  return rows.map((row, position) => (position === 0 ? paint('dim', row) : row));
}

/** What the most rewarding acceptances would free. A method that is public API stays in any case. */
function offers(findings: readonly Finding[]): string[] {
  const freed = new Map<string, number>();
  for (const { freedBy, blockers } of findings) {
    const isKept = blockers.some(({ reason, method }) => reason === 'public-api' && method !== undefined);
    if (freedBy !== undefined && !isKept) freed.set(freedBy, (freed.get(freedBy) ?? 0) + 1);
  }
  return [...freed]
    .sort(([a, many], [b, more]) => more - many || compareText(a, b))
    .slice(0, MAX_OFFERS)
    .map(([reason, total]) => `${number(total)} more ${total === 1 ? 'converts' : 'convert'} with --accept ${reason}.`);
}

/** The failures, and of a few other findings those that fit into so many rows. */
function worthListing(findings: readonly Finding[], rows: number): Finding[] {
  const isHeld = ({ outcome, blockers }: Finding): boolean =>
    outcome !== 'converted' && !ONLY_COUNTED.has(blockers[0]?.reason ?? '');
  const held = findings.filter(isHeld);
  const failed = held.filter(isFailure).slice(0, MAX_LISTED);
  if (held.length > MAX_LISTED) return failed;
  let room = rows;
  const fits = (finding: Finding): boolean => (room -= rowsOf(findingText(finding, plain, 'brief'))) >= 0;
  return held.filter((finding) => fits(finding) || failed.includes(finding));
}

export function headline({ applied }: Migration, totals: Totals): string {
  const { converted, bridged, skipped } = totals;
  const outcomes = `${number(converted)} converted, ${number(bridged)} bridged, ${number(skipped)} skipped`;
  const verb = applied ? 'changed' : 'would change';
  const files = `${number(totals.filesChanged)} of ${count(totals.filesAnalysed, 'file')} ${verb}`;
  return `${outcomes}; ${count(totals.callSites, 'call site')} rewritten; ${files}.`;
}

function nextStep(
  { applied, verifyRuns, findings }: Migration,
  totals: Totals,
  { writeCommand }: SummaryOptions,
): string {
  const verified = verifyRuns > 0 ? `The verify command ran ${count(verifyRuns, 'time')}. ` : '';
  if (totals.filesChanged === 0) {
    const command = findings.some((finding) => obstaclesOf(finding).length > 0) ? 'blockers' : 'status';
    return `${verified}Nothing ${applied ? 'was changed' : 'to change'}. Next: hookshift ${command}`;
  }
  if (!applied) return `Nothing was written. Next: ${printable(writeCommand)}`;
  const testFirst = verifyRuns > 0 ? '' : 'run your tests on PHP 8.4 and ';
  const isWaiting = findings.some(({ blockers }) => blockers[0]?.reason === 'follow-up');
  const again = isWaiting
    ? '\nSome findings lie in files that this write did not cover. Another run may apply them.'
    : '';
  return `${verified}Next: ${testFirst}commit, or take it back with hookshift undo${again}`;
}

/** All that a quiet run says: the findings that went wrong in it, and a write that is unfinished. */
export function failures({ findings, notices }: Migration, paint: Paint): string {
  const lines = [
    ...findings.filter(isFailure).map((finding) => findingText(finding, paint, 'brief')),
    ...notices.filter(({ kind }) => kind === 'unfinished-write').map((notice) => printable(noticeText(notice))),
  ];
  return lines.map((line) => `${line}\n`).join('');
}

function isFailure({ blockers }: Finding): boolean {
  return ALWAYS_LISTED.has(blockers[0]?.reason ?? '');
}
