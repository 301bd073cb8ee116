import { posix } from 'node:path';
import type { Migration } from '../../apply/migration.js';
import { sessionOf } from '../../apply/session.js';
import type { Notice } from '../../workspace/notice.js';
import { noticeText } from './finding-text.js';
import { count, printable, type Paint } from './style.js';

/** Of each kind that can come once for every file. */
const MAX_OF_A_KIND = 3;

/** Generators keep their patterns there, with placeholders that PHP cannot parse. */
const STUB_FOLDER = /(?:^|\/)(?:stubs?|skeletons?)\//i;

const NOUNS: Partial<Record<Notice['kind'], string>> = {
  unparsed: 'more unparsable file',
  unreadable: 'more unreadable path',
  documentation: 'more such document',
};

export function noticeLines(migration: Migration, paint: Paint, verbose = false): string[] {
  const { extensions } = sessionOf(migration).settings;
  const { notices } = migration;
  const lines = verbose ? notices.map(noticeText) : briefly(notices.filter((notice) => !isOnStub(notice, extensions)));
  return lines.map((line) => paint('yellow', printable(line)));
}

/** A file such as `model.stub` opens like PHP and was never meant to parse. A script without an extension was. */
function isOnStub({ kind, location }: Notice, extensions: readonly string[]): boolean {
  if (kind !== 'unparsed' || !location) return false;
  const extension = posix.extname(location.path).slice(1).toLowerCase();
  return STUB_FOLDER.test(location.path) || (extension !== '' && !extensions.includes(extension));
}

function briefly(notices: readonly Notice[]): string[] {
  const counts = new Map<Notice['kind'], number>();
  const shown = notices.filter(({ kind }) => {
    const position = counts.get(kind) ?? 0;
    counts.set(kind, position + 1);
    return position < MAX_OF_A_KIND;
  });
  const hidden = [...counts]
    .filter(([, total]) => total > MAX_OF_A_KIND)
    .map(([kind, total]) => count(total - MAX_OF_A_KIND, NOUNS[kind] ?? `more ${kind} notice`));
  return [...shown.map(noticeText), ...(hidden.length > 0 ? [`--verbose lists ${hidden.join(', ')}.`] : [])];
}
