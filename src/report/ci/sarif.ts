import type * as Sarif from 'sarif';
import type { Blocker, Migration } from '../../apply/migration.js';
import type { Location } from '../../base/location.js';
import { reasonTerms } from '../glossary.js';
import { place } from '../text/finding-text.js';
import { annotationsOf, type Annotation } from './annotations.js';

/** `prefix` leads from the top of the repository to the root. */
export function sarifReport(migration: Migration, prefix: string, toolVersion: string): string {
  const annotations = annotationsOf(migration);
  const ofFindings = annotations.filter((annotation) => annotation.finding);
  const rules = [...new Set(ofFindings.map((annotation) => annotation.rule))].sort();
  const ofNotices = annotations.filter((annotation) => !annotation.finding);
  const toolExecutionNotifications = ofNotices.map((annotation) => notification(annotation, prefix));
  const run: Sarif.Run = {
    tool: { driver: { name: 'hookshift', version: toolVersion, rules: rules.map(describeRule) } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    results: ofFindings.map((annotation) => result(annotation, rules, prefix)),
  };
  const log: Sarif.Log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function result(annotation: Annotation, rules: readonly string[], prefix: string): Sarif.Result {
  const { rule, finding } = annotation;
  const traced = finding?.blockers.filter(({ trace }) => trace.length > 1) ?? [];
  return {
    ruleId: rule,
    ruleIndex: rules.indexOf(rule),
    ...notification(annotation, prefix),
    relatedLocations: finding?.blockers.map(({ location, reason, certainty }, position) => ({
      id: position + 1,
      ...locate(location, prefix),
      message: { text: reason },
      properties: { certainty },
    })),
    ...(traced.length > 0 && { codeFlows: traced.map((blocker) => codeFlow(blocker, prefix)) }),
    partialFingerprints: finding && { 'hookshiftFinding/v1': finding.id },
  };
}

function codeFlow({ location, evidence, certainty, trace }: Blocker, prefix: string): Sarif.CodeFlow {
  const locations = trace.map((step) => ({ location: { ...locate(step, prefix), message: message(place(step)) } }));
  return {
    message: message(`${place(location)} ${evidence}`),
    threadFlows: [{ locations }],
    properties: { certainty },
  };
}

/** A result has these members too. */
function notification(
  { isWarning, text, location }: Annotation,
  prefix: string,
): Pick<Sarif.Result, 'level' | 'message' | 'locations'> {
  return {
    level: isWarning ? 'warning' : 'note',
    message: message(text),
    locations: location && [locate(location, prefix)],
  };
}

function locate({ path, line }: Location, prefix: string): Sarif.Location {
  const uri = (prefix + path).split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region: { startLine: Math.max(line, 1) } },
  };
}

function describeRule(id: string): Sarif.ReportingDescriptor {
  const term = reasonTerms().find(({ name }) => name === id);
  const meaning = term?.meaning ?? `The ${id} transform can rewrite this code.`;
  const advice = term?.advice ?? 'Run `hookshift --write` to apply it.';
  return { id, shortDescription: { text: meaning }, help: { text: advice, markdown: advice } };
}

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder, and PHP can spell both. */
function message(text: string): Sarif.Message {
  const unlinked = text.includes('](') ? text.replace(/[[\]]/g, '\\$&') : text;
  return { text: unlinked.replace(/\{\d+\}/g, '{$&}') };
}
