import type { Finding, Migration } from '../../apply/migration.js';
import { totalsOf, type Totals } from '../totals.js';
import { findingText, noticeText } from './finding-text.js';
import { count, number, printable, table, type Paint } from './style.js';

/** Without `--verbose`, longer lists are only counted. */
const MAX_LISTED = 10;
const MAX_LISTED_DOCUMENTS = 5;

/** These tell of the run itself, so they are listed however many there are. */
const ALWAYS_LISTED = new Set(['verify-failed', 'lint-failed', 'invalid-result', 'transform-error']);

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
  const listed = verbose ? migration.findings : worthListing(migration.findings);
  const isBrief = listed.filter((finding) => finding.outcome !== 'converted').length < totals.bridged + totals.skipped;
  const paragraphs = [
    listed.map((finding) => findingText(finding, paint, { traces: verbose })),
    noticeLines(migration, paint, verbose),
    reasonTable(totals, paint),
    [
      paint('bold', headline(migration, totals)),
      ...(isBrief ? ['--verbose lists every finding, and hookshift explain REASON says what to do about one.'] : []),
      nextStep(migration, totals, options),
    ],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

export function noticeLines({ notices }: Migration, paint: Paint, verbose = false): string[] {
  const documents = notices.filter(({ kind }) => kind === 'documentation');
  const hidden = new Set(verbose ? [] : documents.slice(MAX_LISTED_DOCUMENTS));
  const lines = notices.filter((notice) => !hidden.has(notice)).map(noticeText);
  if (hidden.size > 0) lines.push(`--verbose lists ${count(hidden.size, 'more document')} with such names.`);
  return lines.map((line) => paint('yellow', printable(line)));
}

function reasonTable({ reasons }: Totals, paint: Paint): string[] {
  if (reasons.length === 0) return [];
  const rows = table([
    ['Reason', 'Bridged', 'Skipped'],
    ...reasons.map(({ reason, bridged, skipped }) => [reason, bridged, skipped]),
  ]);
  return rows.map((row, position) => (position === 0 ? paint('dim', row) : row));
}

function worthListing(findings: readonly Finding[]): Finding[] {
  const reasonOf = (finding: Finding): string => finding.blockers[0]?.reason ?? '';
  const held = findings.filter((finding) => finding.outcome !== 'converted' && reasonOf(finding) !== 'declined');
  return held.length <= MAX_LISTED ? held : held.filter((finding) => ALWAYS_LISTED.has(reasonOf(finding)));
}

export function headline({ applied }: Migration, totals: Totals): string {
  const { converted, bridged, skipped } = totals;
  const outcomes = `${number(converted)} converted, ${number(bridged)} bridged, ${number(skipped)} skipped`;
  const verb = applied ? 'changed' : 'would change';
  const files = `${number(totals.filesChanged)} of ${count(totals.filesAnalysed, 'file')} ${verb}`;
  return `${outcomes}; ${count(totals.callSites, 'call site')} rewritten; ${files}.`;
}

function nextStep({ applied, verifyRuns }: Migration, totals: Totals, { writeCommand }: SummaryOptions): string {
  const verified = verifyRuns > 0 ? `The verify command ran ${count(verifyRuns, 'time')}. ` : '';
  if (totals.filesChanged === 0) {
    return `${verified}Nothing ${applied ? 'was changed' : 'to change'}. Next: hookshift status`;
  }
  if (!applied) return `Nothing was written. Next: ${printable(writeCommand)}`;
  const testFirst = verifyRuns > 0 ? '' : 'run your tests on PHP 8.4 and ';
  return `${verified}Next: ${testFirst}commit, or take it back with hookshift undo`;
}

/** All that a quiet run says: the findings that went wrong in it, and a write that is unfinished. */
export function failures({ findings, notices }: Migration, paint: Paint): string {
  const lines = [
    ...findings.filter(isFailure).map((finding) => findingText(finding, paint, { traces: false })),
    ...notices.filter(({ kind }) => kind === 'unfinished-write').map((notice) => printable(noticeText(notice))),
  ];
  return lines.map((line) => `${line}\n`).join('');
}

function isFailure({ blockers }: Finding): boolean {
  return ALWAYS_LISTED.has(blockers[0]?.reason ?? '');
}
