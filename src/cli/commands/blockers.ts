import { resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { cached } from '../../base/maps.js';
import { HookshiftError, type Location } from '../../index.js';
import { blockingLines } from '../../report/blockers.js';
import { blockersText } from '../../report/text/blockers-text.js';
import { noticeLines } from '../../report/text/notice-text.js';
import { readFileSync } from '../../workspace/file-system.js';
import type { Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { inform, paintFor, print } from '../terminal.js';

const JSON_VERSION = 1;
const DEFAULT_LIMIT = 10;
/** A minified file is one line. */
const LONGEST_LINE = 400;

export async function blockers(invocation: Invocation): Promise<number> {
  const { limit, format } = invocation.flags;
  if (!Number.isInteger(limit ?? 1)) throw new HookshiftError(`--limit must be a whole number, not "${limit}"`);
  const migration = await planFor(invocation, { paths: invocation.operands, allBlockers: true });
  const lines = blockingLines(migration.findings, lineReader(migration.root));
  for (const line of noticeLines(migration, paintFor(process.stderr))) inform(`${line}\n`);
  await print(
    format === 'json'
      ? `${JSON.stringify({ version: JSON_VERSION, lines: lines.slice(0, limit) }, null, 2)}\n`
      : blockersText(lines, limit ?? DEFAULT_LIMIT, paintFor(process.stdout)),
  );
  return 0;
}

function lineReader(root: string): (location: Location) => string {
  const files = new Map<string, string[]>();
  const read = (path: string): string[] =>
    (attempt(() => readFileSync(resolve(root, path), 'utf8')) ?? '').split(/\r\n?|\n/);
  return ({ path, line }) => {
    const text = cached(files, path, () => read(path))[line - 1] ?? '';
    return text.trim().slice(0, LONGEST_LINE);
  };
}
