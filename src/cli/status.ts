import { join } from 'node:path';
import { HookshiftError } from '../index.js';
import { statusOf } from '../report/status.js';
import { statusText } from '../report/status-text.js';
import { shellWord } from '../report/style.js';
import { noticeLines } from '../report/summary.js';
import { findRoot } from '../runner/discovery/root.js';
import { fromRoot } from '../runner/paths.js';
import { sessionOf } from '../runner/session.js';
import type { Invocation } from './invocation.js';
import { planFor } from './planning.js';
import { paintFor, print, tell } from './terminal.js';

const JSON_VERSION = 1;

export async function status(invocation: Invocation): Promise<number> {
  const { depth, format, accessors } = invocation.flags;
  if (!Number.isInteger(depth ?? 1)) throw new HookshiftError(`--depth must be a whole number, not "${depth}"`);
  const migration = await planFor(invocation, { paths: invocation.operands });
  const open = new Set(migration.findings.flatMap((finding) => finding.properties));
  const done = sessionOf(migration).modernProperties.filter(({ name }) => !open.has(name));
  const result = statusOf(migration.findings, done.map(({ location }) => location.path), depth);

  const commandFor = (directory: string): string => {
    const [cwd, absolute] = [process.cwd(), join(migration.root, directory)];
    const rootFlag = findRoot(cwd, undefined, [absolute]) === migration.root ? [] : ['--root', fromRoot(cwd, migration.root) || '.'];
    return ['hookshift', fromRoot(cwd, absolute) || '.', ...rootFlag, ...(accessors ? ['--accessors', accessors] : [])].map(shellWord).join(' ');
  };
  for (const line of noticeLines(migration, paintFor(process.stderr))) tell(`${line}\n`);
  await print(format === 'json' ? `${JSON.stringify({ version: JSON_VERSION, ...result }, null, 2)}\n` : statusText(result, commandFor, paintFor(process.stdout)));
  return 0;
}
