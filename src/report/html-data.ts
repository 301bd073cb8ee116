import { basename, posix } from 'node:path';
import type { FileChange, Finding, Migration } from '../apply/migration.js';
import { readable } from '../base/latin1.js';
import { append } from '../base/maps.js';
import { isFree, isMeantToStay } from '../plan/obstacles.js';
import { reasonTerms } from './glossary.js';
import type { ContextRow, DiffRow, PageClass, PageData, PageFile, PageFinding } from './page/page-data.js';
import { doneProperties } from './status.js';
import { declarationFirst, detailLines, namesOf, noticeText, place, verdict } from './text/finding-text.js';
import { hunksOf, type Hunk } from './text/hunks.js';
import { stepDetails, stepTitle } from './text/step-text.js';
import { printable } from './text/style.js';
import { totalsOf } from './totals.js';

const CONTEXT_LINES = 2;

/** All that the HTML report shows. */
export function pageData(migration: Migration): PageData {
  const { applied, accessors, findings, steps } = migration;
  const { converted, bridged, skipped, callSites, filesChanged } = totalsOf(migration);
  const staying = findings.filter(isMeantToStay).length;
  const figures = {
    'Converted': converted,
    'Bridged': bridged,
    'Held back': skipped - staying,
    'Meant to stay': staying,
    'Call sites': callSites,
    'Files changed': filesChanged,
  };
  return {
    title: `hookshift: ${basename(migration.root)}`,
    subtitle: `${applied ? 'Written' : 'A preview'} with --accessors ${accessors}. Each diff shows one class on its own.`,
    applied,
    figures: Object.entries(figures).map(([label, value]) => ({ label, value })),
    notices: migration.notices.map(noticeText),
    steps: steps.map((step) => ({ title: stepTitle(step), frees: step.frees, details: stepDetails(step) })),
    meanings: Object.fromEntries(reasonTerms().map(({ name, meaning }) => [name, meaning.replaceAll('`', '')])),
    classes: pageClasses(migration),
  };
}

function split(subject: string): [className: string, member: string] {
  const [className = '', member = className] = subject.split('::');
  return [className, member];
}

function pageClasses(migration: Migration): PageClass[] {
  const keyOf = (subject: string, path: string): string => `${path} ${split(subject)[0]}`;
  const byClass = new Map<string, Finding[]>();
  for (const finding of migration.findings) append(byClass, keyOf(finding.subject, finding.location.path), finding);
  const done = new Map<string, string[]>();
  for (const { name, location } of doneProperties(migration)) append(done, keyOf(name, location.path), name);
  return [...byClass].flatMap(([key, findings]) => {
    const [first] = findings;
    if (!first) return [];
    const earlier = done.get(key)?.length ?? 0;
    const paths = new Set(findings.flatMap(({ files }) => files));
    const changes = migration.changes(findings.map(({ id }) => id)).filter(({ path }) => paths.has(path));
    return {
      name: split(first.subject)[0],
      folder: posix.dirname(first.location.path),
      converted: earlier + findings.filter(isFree).length,
      total: earlier + findings.filter((finding) => !isMeantToStay(finding)).length,
      findings: findings.map(pageFinding),
      files: declarationFirst(first, changes).map(pageFile),
    };
  });
}

function pageFinding(finding: Finding): PageFinding {
  const { subject, location, outcome, blockers, transform } = finding;
  return {
    member: split(subject)[1],
    words: [...namesOf(finding), place(location), transform].join(' ').toLowerCase(),
    outcome,
    reasons: [...new Set(blockers.map(({ reason }) => reason))],
    details: [`${place(location)} ${verdict(finding)}`, ...detailLines(finding, 'traced')],
    isMeantToStay: isMeantToStay(finding),
  };
}

function pageFile({ path, before, after }: FileChange): PageFile {
  const hunks = hunksOf(before.toString('latin1'), after.toString('latin1'), CONTEXT_LINES);
  return { path, hunks: hunks.map(sideBySide) };
}

/** Added lines go beside the removed ones that precede them. */
function sideBySide({ start, newStart, lines }: Hunk): (DiffRow | ContextRow)[] {
  const rows: (DiffRow | ContextRow)[] = [];
  let oldLine = start;
  let newLine = newStart;
  let nextUnpaired = 0;
  for (const { sign, text: bytes } of lines) {
    const text = printable(readable(bytes).replace(/\r?\n$/, ''));
    if (sign === ' ') {
      rows.push([++oldLine, text, ++newLine]);
      nextUnpaired = rows.length;
    } else if (sign === '-') {
      rows.push([++oldLine, text, 0, '']);
    } else {
      const [line, removed] = rows[nextUnpaired] ?? [0, ''];
      rows[nextUnpaired++] = [line, removed, ++newLine, text];
    }
  }
  return rows;
}
