import type * as Sarif from 'sarif';
import type { Migration } from '../../apply/migration.js';
import type { Location } from '../../base/location.js';
import { reasonTerms } from '../glossary.js';
import { annotationsOf, type Annotation } from './annotations.js';

/** `prefix` leads from the top of the repository to the root. */
export function sarifReport(migration: Migration, prefix: string, toolVersion: string): string {
  const annotations = annotationsOf(migration);
  const ofFindings = annotations.filter((annotation) => annotation.finding);
  const rules = [...new Set(ofFindings.map((annotation) => annotation.rule))].sort();

  const locate = ({ path, line }: Location): Sarif.Location => ({
    physicalLocation: {
      artifactLocation: { uri: (prefix + path).split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
      region: { startLine: Math.max(line, 1) },
    },
  });
  const common = ({
    isWarning,
    text,
    location,
  }: Annotation): Pick<Sarif.Result, 'level' | 'message' | 'locations'> => ({
    level: isWarning ? 'warning' : 'note',
    message: message(text),
    locations: location && [locate(location)],
  });
  const result = (annotation: Annotation): Sarif.Result => ({
    ruleId: annotation.rule,
    ruleIndex: rules.indexOf(annotation.rule),
    ...common(annotation),
    relatedLocations: annotation.finding?.blockers.map(({ location, reason }, position) => ({
      id: position + 1,
      ...locate(location),
      message: { text: reason },
    })),
    partialFingerprints: annotation.finding && { 'hookshiftFinding/v1': annotation.finding.id },
  });

  const log: Sarif.Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'hookshift', version: toolVersion, rules: rules.map(describeRule) } },
        invocations: [
          {
            executionSuccessful: true,
            toolExecutionNotifications: annotations.filter((annotation) => !annotation.finding).map(common),
          },
        ],
        results: ofFindings.map(result),
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function describeRule(id: string): Sarif.ReportingDescriptor {
  const { meaning = `The ${id} transform can rewrite this code.`, advice = 'Run `hookshift --write` to apply it.' } =
    reasonTerms().find(({ name }) => name === id) ?? {};
  return { id, shortDescription: { text: meaning }, help: { text: advice, markdown: advice } };
}

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder, and PHP can spell both. */
function message(text: string): Sarif.Message {
  const unlinked = text.includes('](') ? text.replace(/[[\]]/g, '\\$&') : text;
  return { text: unlinked.replace(/\{\d+\}/g, '{$&}') };
}
