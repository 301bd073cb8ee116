import type { Migration } from '../../apply/migration.js';
import { printable } from '../text/style.js';
import { annotationsOf, type Annotation } from './annotations.js';

/** Workflow commands. `prefix` leads from the top of the repository to the root. */
export function githubReport(migration: Migration, prefix: string): string {
  // GitHub shows only the first few annotations of a step, so what can be acted on goes first.
  const annotations = annotationsOf(migration).sort((a, b) => Number(b.isWarning) - Number(a.isWarning));
  return annotations.map((annotation) => workflowCommand(annotation, prefix)).join('');
}

function workflowCommand({ rule, isWarning, text, location }: Annotation, prefix: string): string {
  const properties = {
    ...(location && { file: prefix + location.path, line: location.line }),
    title: `hookshift: ${rule}`,
  };
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escape(String(value), /[%\n:,]/g)}`);
  return `::${isWarning ? 'warning' : 'notice'} ${list.join(',')}::${escape(text, /[%\n]/g)}\n`;
}

function escape(text: string, special: RegExp): string {
  return printable(text).replace(special, (character) => encodeURIComponent(character));
}
