import { sessionOf } from '../../apply/session.js';
import { blockingLines } from '../../report/blockers.js';
import { lineReader } from '../../report/source-lines.js';
import { blockersText } from '../../report/text/blockers-text.js';
import { noticeLines } from '../../report/text/notice-text.js';
import type { Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { inform, paintFor, print } from '../terminal.js';

const JSON_VERSION = 1;
const DEFAULT_LIMIT = 5;

export async function blockers(invocation: Invocation): Promise<number> {
  const { limit, format } = invocation.flags;
  const migration = await planFor(invocation, { paths: invocation.operands, steps: true });
  const { steps, findings } = migration;
  const lines = blockingLines(findings, lineReader(sessionOf(migration).sourceOf));
  for (const line of noticeLines(migration, paintFor(process.stderr))) inform(`${line}\n`);
  await print(
    format === 'json'
      ? `${JSON.stringify({ version: JSON_VERSION, steps, lines: lines.slice(0, limit) }, null, 2)}\n`
      : blockersText(steps, lines, limit ?? DEFAULT_LIMIT, paintFor(process.stdout)),
  );
  return 0;
}
