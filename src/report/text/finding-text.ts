import type { Blocker, FileChange, Finding } from '../../apply/migration.js';
import { listOf } from '../../base/list-of.js';
import { append } from '../../base/maps.js';
import type { Location } from '../../base/location.js';
import type { Notice } from '../../workspace/notice.js';
import { count, printable, type Paint } from './style.js';

const OUTCOME_STYLES = { converted: 'green', bridged: 'cyan', skipped: 'yellow' } as const;

export function place({ path, line }: Location): string {
  return `${path}:${line}`;
}

export function noticeText({ location, message }: Notice): string {
  return location ? `${place(location)} ${message}` : message;
}

/** Follows the subject: "bridged: setItems() stays a method (indirect-write)". */
export function verdict({ outcome, blockers, callSites }: Finding): string {
  if (outcome === 'converted') return callSites === 0 ? outcome : `${outcome}, with ${count(callSites, 'call site')}`;
  const staying = outcome === 'bridged' ? stayingMethods(blockers) : '';
  const reasons = [...new Set(blockers.map(({ reason }) => reason))];
  const reasonList = reasons.length > 0 ? ` (${reasons.join(', ')})` : '';
  return `${outcome}${staying}${reasonList}`;
}

function stayingMethods(blockers: readonly Blocker[]): string {
  const methods = [...new Set(blockers.flatMap(({ method }) => (method === undefined ? [] : `${method}()`)))];
  if (methods.length === 0) return '';
  return `: ${methods.join(', ')} ${methods.length === 1 ? 'stays a method' : 'stay methods'}`;
}

/** `traced` adds the way to the main evidence. `full` lists every piece, each with its way. */
export type Detail = 'brief' | 'traced' | 'full';

const MOST_PLACES = 3;
const MOST_STEPS = 5;

/** The evidence with its advice, and the notes. */
export function detailLines({ blockers, notes }: Finding, detail: Detail): string[] {
  const alike = new Map<string, Blocker[]>();
  for (const blocker of new Map(blockers.map((each) => [sentenceOf(each), each])).values()) {
    append(alike, `${blocker.reason} ${blocker.advice}`, blocker);
  }
  return [
    ...[...alike.values()].flatMap((group, position) =>
      groupLines(group, detail === 'traced' && position > 0 ? 'brief' : detail),
    ),
    ...notes.map(({ kind, message }) => `Note (${kind}): ${message}`),
  ];
}

function sentenceOf({ location, evidence }: Blocker): string {
  return `${place(location)} ${evidence}`;
}

/** The first piece speaks for the others of its reason. */
function groupLines(group: readonly Blocker[], detail: Detail): string[] {
  const shown = detail === 'full' || group.length <= 2 ? group : group.slice(0, 1);
  const others = new Set(group.map(({ location }) => place(location)));
  for (const { location } of shown) others.delete(place(location));
  return [
    ...shown.flatMap((blocker) => [
      sentenceOf(blocker),
      ...traceLines(blocker.trace, detail),
      ...quoted(blocker.output),
    ]),
    ...(others.size > 0 ? [`  also ${listOf([...others], MOST_PLACES)}`] : []),
    ...new Set(group.map(({ advice }) => advice)),
  ];
}

/** A trace of one place would only repeat the location of its sentence. */
function traceLines(trace: readonly Location[], detail: Detail): string[] {
  if (trace.length < 2 || detail === 'brief') return [];
  const lines = trace.map((step, position) => `  ${stepWord(position, trace.length).padEnd(4)} ${place(step)}`);
  if (detail === 'full' || lines.length <= MOST_STEPS) return lines;
  return [...lines.slice(0, 2), `  via  ${lines.length - 4} more lines`, ...lines.slice(-2)];
}

function stepWord(position: number, length: number): string {
  if (position === 0) return 'from';
  return position === length - 1 ? 'to' : 'via';
}

function quoted(output: string | undefined): string[] {
  return output ? output.split('\n').map((line) => `| ${line}`.trimEnd()) : [];
}

/** For a terminal, without a final line break. */
export function findingText(finding: Finding, paint: Paint, detail: Detail): string {
  const head = [
    printable(place(finding.location)),
    paint('bold', printable(finding.subject)),
    paint(OUTCOME_STYLES[finding.outcome], printable(verdict(finding))),
  ];
  return [head.join('  '), ...detailLines(finding, detail).map((line) => `  ${printable(line)}`)].join('\n');
}

/** The order in which a person reads one finding's changes. */
export function declarationFirst({ location }: Finding, changes: readonly FileChange[]): FileChange[] {
  return changes.toSorted((a, b) => Number(b.path === location.path) - Number(a.path === location.path));
}

/** The properties and methods by which a person may look for the finding. */
export function namesOf({ subject, properties, methods, blockers }: Finding): string[] {
  const [className] = subject.split('::');
  const staying = blockers.flatMap(({ method }) => (method === undefined ? [] : `${className}::${method}`));
  return [...new Set([subject, ...properties, ...methods, ...staying])];
}
