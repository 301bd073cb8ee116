import type { Edit } from '../edit.js';
import { realignAssignments } from './alignment.js';
import { closeEmptyClasses } from './empty-bodies.js';
import { dropUnusedImports, importNewNames } from './imports.js';
import { rewriteMentions } from './mentions.js';

/**
 * Clears up after the edits of the built-in transforms. Whether an import or a docblock is still needed depends on all
 * the findings that are applied together, so it is decided on their result.
 */
export function sweep(before: string, after: string, edits: readonly Edit[]): string {
  if (edits.length === 0) return after;
  const retired = edits.flatMap(({ retires }) => retires ?? []);
  const written = edits.flatMap(({ parts }) => parts.filter((part) => typeof part === 'string')).join('\n');
  const reworded = rewriteMentions(after, retired);
  const attributes = reworded === after ? [] : (reworded.match(/#\[.*/g) ?? []);
  const imported = importNewNames(before, dropUnusedImports(before, reworded), [written, ...attributes].join('\n'));
  return closeEmptyClasses(before, realignAssignments(before, imported));
}
