import { listOf } from '../base/list-of.js';
import { resolve } from 'node:path';
import { attempt } from '../base/failure.js';
import { isHistory } from '../facts/text/file-roles.js';
import { readFileSync, statSync } from './file-system.js';
import { lineAt } from './json-file.js';
import type { Notice } from './notice.js';

const MAX_DOCUMENT_BYTES = 2 * 1024 * 1024;
const DECLARATION = /\bfunction\s+&?((?:get|set|is|has)\w+)/gi;
const MENTION = /\b(?:get|set|is|has)\w+/gi;

interface Change {
  before: Buffer;
  after: Buffer;
}

/** One notice for each document that names a method which the changes remove. */
export function documentationNotices(root: string, documents: readonly string[], changes: readonly Change[]): Notice[] {
  const removed = new Set(documents.length > 0 ? changes.flatMap(removedAccessors) : []);
  if (removed.size === 0) return [];
  return documents.flatMap((path): Notice[] => {
    const text = isHistory(path) ? '' : readDocument(resolve(root, path));
    const mentions = [...text.matchAll(MENTION)].filter(([name]) => removed.has(name));
    const [first] = mentions;
    if (!first) return [];
    const names = [...new Set(mentions.map(([name]) => `${name}()`))];
    const message = `is documentation that names ${listOf(names)}, which the migration removes.`;
    return [{ kind: 'documentation', message, location: { path, line: lineAt(text, first.index) } }];
  });
}

function removedAccessors({ before, after }: Change): string[] {
  const remaining = accessorsIn(after);
  return accessorsIn(before).filter((name) => {
    const position = remaining.indexOf(name);
    if (position >= 0) remaining.splice(position, 1);
    return position < 0;
  });
}

function accessorsIn(source: Buffer): string[] {
  return Array.from(source.toString('latin1').matchAll(DECLARATION), ([, name = '']) => name);
}

function readDocument(absolute: string): string {
  return attempt(() => (statSync(absolute).size > MAX_DOCUMENT_BYTES ? '' : readFileSync(absolute, 'latin1'))) ?? '';
}
