import type { Finding, Migration } from '../apply/migration.js';
import { append } from '../base/maps.js';
import { compareText } from '../base/paths.js';
import { reasonTerms } from './glossary.js';
import { count, number, printable } from './text/style.js';
import { headline } from './text/summary.js';
import { totalsOf, type Totals } from './totals.js';

/** GitHub takes 65,536 characters for a description. The rest is left for the reasons, and for the author. */
const MAX_LIST_CHARACTERS = 50_000;

/** A description for a pull request, or a section of an upgrade guide. */
export function markdownReport(migration: Migration): string {
  const totals = totalsOf(migration);
  const changing = migration.findings.filter(({ files }) => files.length > 0);
  const sections = [
    ['## Move to PHP 8.4 properties', '', headline(migration, totals)],
    section('Removed methods', ['Methods', 'Use instead'], removalRows(changing)),
    section('Differences to review', ['Note', 'Findings', 'For example'], noteRows(changing)),
    section('Methods that stay', ['Reason', 'Bridged', 'Skipped', 'Meaning'], reasonRows(totals)),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}

function section(title: string, heads: readonly string[], rows: readonly string[][]): string[] {
  if (rows.length === 0) return [];
  let room = MAX_LIST_CHARACTERS;
  const lines = rows.map(tableRow).filter((line) => (room -= line.length + 1) >= 0);
  const omitted = rows.length - lines.length;
  const rest = omitted > 0 ? ['', `And ${count(omitted, 'more row')}; \`--format json\` has them all.`] : [];
  return [`### ${title}`, '', tableRow(heads), tableRow(heads.map(() => '---')), ...lines, ...rest];
}

function tableRow(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** One row for each class of a finding. */
function removalRows(findings: readonly Finding[]): string[][] {
  const rows = findings.flatMap(({ removedMethods, properties }) => {
    const byClass = new Map<string, string[]>();
    for (const method of removedMethods) append(byClass, classOf(method), code(`${method}()`));
    return [...byClass].map(([owner, methods]) => {
      const own = properties.filter((property) => classOf(property) === owner);
      const names = new Set((own.length > 0 ? own : properties).map(memberOf));
      return [methods.join(', '), [...names].map(code).join(', ')];
    });
  });
  return rows.sort(([a = ''], [b = '']) => compareText(a, b));
}

function noteRows(findings: readonly Finding[]): string[][] {
  const byKind = new Map<string, string[]>();
  for (const { subject, notes } of findings) {
    for (const [kind, message] of new Map(notes.map((note) => [note.kind, note.message]))) {
      append(byKind, kind, `${code(subject)}: ${escaped(message)}`);
    }
  }
  return [...byKind]
    .sort(([a], [b]) => compareText(a, b))
    .map(([kind, examples]) => [code(kind), number(examples.length), examples[0] ?? '']);
}

function reasonRows({ reasons }: Totals): string[][] {
  const meanings = new Map(reasonTerms().map(({ name, meaning }) => [name, meaning]));
  return reasons.map(({ reason, bridged, skipped }) => [
    code(reason),
    number(bridged),
    number(skipped),
    meanings.get(reason) ?? '',
  ]);
}

function classOf(member: string): string {
  return member.split('::')[0] ?? '';
}

function memberOf(member: string): string {
  return member.split('::').at(-1) ?? '';
}

/** A file's name can hold what would end the span or the row. */
function code(text: string): string {
  return `\`${printable(text).replace(/[`\n]/g, ' ')}\``;
}

/** GitHub also reads `$` as mathematics, and `@` as a mention, which only a code span prevents. */
function escaped(text: string): string {
  const inert = printable(text).replace(/[\\`*_[\]<>&~$#]/g, '\\$&');
  return inert.replaceAll('\n', ' ').replace(/@\w+/g, code);
}
