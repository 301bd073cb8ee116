import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { FileChange, Finding, Migration } from '../apply/migration.js';
import { readable } from '../base/latin1.js';
import { reasonTerms } from './glossary.js';
import type { ContextRow, DiffRow, PageData, PageFile, PageFinding } from './page/page-data.js';
import { declarationFirst, detailLines, namesOf, noticeText, place, verdict } from './text/finding-text.js';
import { hunksOf, type Hunk } from './text/hunks.js';
import { printable } from './text/style.js';
import { totalsOf } from './totals.js';

const CONTEXT_LINES = 2;

/** One page that loads nothing else. The project's text reaches it only as JSON. */
export function htmlReport(migration: Migration): string {
  // The build puts the page's script and style beside the bundles.
  const [script = '', style = ''] = ['report-page.js', 'report-style.css'].map((name) =>
    readFileSync(new URL(name, import.meta.url), 'utf8'),
  );
  const allowed = (text: string): string => `'sha256-${hash('sha256', text, 'base64')}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}`;
  const data = JSON.stringify(pageData(migration)).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>hookshift</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

function pageData(migration: Migration): PageData {
  const { converted, bridged, skipped, callSites, filesChanged, filesAnalysed, reasons } = totalsOf(migration);
  const figures = {
    'Converted': converted,
    'Bridged': bridged,
    'Skipped': skipped,
    'Call sites': callSites,
    'Files changed': filesChanged,
    'Files analysed': filesAnalysed,
  };
  const meanings = new Map(reasonTerms().map(({ name, meaning }) => [name, meaning]));
  const state = migration.applied ? 'Written' : 'A preview';
  return {
    title: `hookshift: ${basename(migration.root)}`,
    subtitle: `${state} with --accessors ${migration.accessors}. Each diff shows one finding on its own.`,
    figures: Object.entries(figures).map(([label, value]) => ({ label, value })),
    notices: migration.notices.map(noticeText),
    reasons: reasons.map(({ reason, ...counts }) => ({ name: reason, meaning: meanings.get(reason) ?? '', ...counts })),
    findings: migration.findings.map((finding) => pageFinding(finding, migration.changesBy(finding.id))),
  };
}

function pageFinding(finding: Finding, changes: FileChange[]): PageFinding {
  return {
    subject: finding.subject,
    names: namesOf(finding),
    place: place(finding.location),
    transform: finding.transform,
    outcome: finding.outcome,
    verdict: verdict(finding),
    reasons: [...new Set(finding.blockers.map(({ reason }) => reason))],
    details: detailLines(finding, { traces: true }),
    files: declarationFirst(finding, changes).map(pageFile),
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
