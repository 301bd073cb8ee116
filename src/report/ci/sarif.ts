import { posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import type * as Sarif from 'sarif';
import type { SourceOf } from '../../apply/check/edited-files.js';
import type { Blocker, Migration } from '../../apply/migration.js';
import { sessionOf } from '../../apply/session.js';
import { readable } from '../../base/latin1.js';
import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import { bytesOfPath, hasRawBytes } from '../../base/path-bytes.js';
import { reasonTerms } from '../glossary.js';
import { place } from '../text/finding-text.js';
import { annotationsOf, type Annotation } from './annotations.js';

/** GitHub code scanning rejects a file beyond its maxima, and drops what lies beyond these lower limits. */
const LIMITS = { results: 5000, locations: 100, flowLocations: 1000, description: 1024, gzippedBytes: 10_000_000 };

/** Notices can come once for every file. */
const MAX_NOTIFICATIONS = 1000;

/** Gives a location its place in the repository, and its columns. */
type Locator = (location: Location) => Sarif.Location;

/** `prefix` leads from the top of the repository to the root. */
export function sarifReport(migration: Migration, prefix: string, toolVersion: string): string {
  const annotations = annotationsOf(migration);
  const locate = locator(sessionOf(migration).sourceOf, prefix);
  for (let most = LIMITS.results; ; most >>= 1) {
    const text = `${JSON.stringify(logOf(annotations, most, locate, toolVersion), null, 2)}\n`;
    const fits = Buffer.byteLength(text) < LIMITS.gzippedBytes || gzipSync(text).length < LIMITS.gzippedBytes;
    if (fits || most === 0) return text;
  }
}

function logOf(annotations: readonly Annotation[], most: number, locate: Locator, version: string): Sarif.Log {
  const ofFindings = annotations.filter((annotation) => annotation.finding);
  const byUrgency = ofFindings.toSorted((a, b) => Number(b.isWarning) - Number(a.isWarning));
  const kept = new Set(byUrgency.slice(0, most));
  const rules = [...new Set([...kept].map((annotation) => annotation.rule))].sort();
  const ofNotices = annotations.filter((annotation) => !annotation.finding).slice(0, MAX_NOTIFICATIONS);
  const toolExecutionNotifications = ofNotices.map((annotation) => notification(annotation, locate));
  if (kept.size < ofFindings.length) {
    const text = `Only ${kept.size} of ${ofFindings.length} findings are listed, those with changes first.`;
    toolExecutionNotifications.unshift({ level: 'warning', message: { text } });
  }
  const run: Sarif.Run = {
    tool: { driver: { name: 'hookshift', version, rules: rules.map(describeRule) } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    columnKind: 'utf16CodeUnits',
    results: ofFindings.filter((one) => kept.has(one)).map((annotation) => result(annotation, rules, locate)),
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}

function result(annotation: Annotation, rules: readonly string[], locate: Locator): Sarif.Result {
  const { rule, finding } = annotation;
  const blockers = finding?.blockers.slice(0, LIMITS.locations);
  let room = LIMITS.flowLocations;
  const traced = blockers?.filter(({ trace }) => trace.length > 1 && (room -= trace.length) >= 0) ?? [];
  return {
    ruleId: rule,
    ruleIndex: rules.indexOf(rule),
    ...notification(annotation, locate),
    relatedLocations: blockers?.map(({ location, reason, certainty }, position) => ({
      id: position + 1,
      ...locate(location),
      message: { text: reason },
      properties: { certainty },
    })),
    ...(traced.length > 0 && { codeFlows: traced.map((blocker) => codeFlow(blocker, locate)) }),
    // GitHub reads only the first. An id outlasts edits to the line, which a hash of the line would not.
    partialFingerprints: finding && { 'primaryLocationLineHash': `${finding.id}:1`, 'hookshiftFinding/v1': finding.id },
  };
}

function codeFlow({ location, evidence, certainty, trace }: Blocker, locate: Locator): Sarif.CodeFlow {
  const locations = trace.map((step) => ({ location: { ...locate(step), message: message(place(step)) } }));
  return {
    message: message(`${place(location)} ${evidence}`),
    threadFlows: [{ locations }],
    properties: { certainty },
  };
}

/** A result has these members too. */
function notification(
  { isWarning, text, location }: Annotation,
  locate: Locator,
): Pick<Sarif.Result, 'level' | 'message' | 'locations'> {
  return { level: isWarning ? 'warning' : 'note', message: message(text), locations: location && [locate(location)] };
}

/** A region is the code on the location's line, without the white space around it. */
function locator(sourceOf: SourceOf, prefix: string): Locator {
  const columns = new Map<string, [start: number, end: number][]>();
  const columnsIn = (path: string): [number, number][] =>
    readable(textOf(path, sourceOf))
      .split(/\r\n?|\n/)
      .map((text) => [Math.max(text.search(/\S/), 0) + 1, text.trimEnd().length + 1]);
  return (location) => {
    const uri = posix
      .normalize(prefix + location.path)
      .split('/')
      .map((name) =>
        hasRawBytes(name) ? bytesOfPath(name).toString('hex').replace(/../g, '%$&') : encodeURIComponent(name),
      )
      .join('/');
    const line = Math.max(location.line, 1);
    const [startColumn, endColumn] = cached(columns, location.path, () => columnsIn(location.path))[line - 1] ?? [1, 1];
    const region = { startLine: line, startColumn, endLine: line, endColumn };
    return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } };
  };
}

/** A notice can be about a file that cannot be read. */
function textOf(path: string, sourceOf: SourceOf): string {
  try {
    return sourceOf(path);
  } catch {
    return '';
  }
}

function describeRule(id: string): Sarif.ReportingDescriptor {
  const term = reasonTerms().find(({ name }) => name === id);
  const meaning = term?.meaning ?? `The ${id} transform can rewrite this code.`;
  const advice = term?.advice ?? 'Run `hookshift --write` to apply it.';
  const description = { text: meaning.slice(0, LIMITS.description) };
  return { id, shortDescription: description, fullDescription: description, help: { text: advice, markdown: advice } };
}

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder, and PHP can spell both. */
function message(text: string): Sarif.Message {
  const unlinked = text.includes('](') ? text.replace(/[[\]]/g, '\\$&') : text;
  return { text: unlinked.replace(/\{\d+\}/g, '{$&}') };
}
