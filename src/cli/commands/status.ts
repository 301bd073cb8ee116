import { join } from 'node:path';
import { fromRoot } from '../../base/paths.js';
import { shellWord } from '../../base/shell-word.js';
import { statusOf, type DirectoryStatus } from '../../report/status.js';
import { noticeLines } from '../../report/text/notice-text.js';
import { statusText } from '../../report/text/status-text.js';
import { findRoot } from '../../workspace/discovery/root.js';
import { absolutePath } from '../../workspace/file-system.js';
import type { FlagValues } from '../flags.js';
import type { Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { inform, paintFor, print } from '../terminal.js';

const JSON_VERSION = 1;

/** These change the plan, so the suggested command repeats them. */
const REPEATED_FLAGS = [
  'accessors',
  'unsafe',
  'accept',
  'hooks',
  'whole-classes',
  'transform',
  'exclude',
  'extensions',
  'config',
  'unprefixed',
  'retry',
] as const;

export async function status(invocation: Invocation): Promise<number> {
  const { depth, format } = invocation.flags;
  const migration = await planFor(invocation, { paths: invocation.operands });
  const result = statusOf(migration, depth);

  const commandFor = (directory: DirectoryStatus): string =>
    previewCommand(migration.root, directory, invocation.flags);
  for (const line of noticeLines(migration, paintFor(process.stderr))) inform(`${line}\n`);
  await print(
    format === 'json'
      ? `${JSON.stringify({ version: JSON_VERSION, ...result }, null, 2)}\n`
      : statusText(result, commandFor, paintFor(process.stdout)),
  );
  return 0;
}

/** It takes in the outside callers: otherwise the directory would never be finished, and would stay the next one. */
function previewCommand(root: string, { path, outsideCallers }: DirectoryStatus, flags: FlagValues): string {
  const cwd = absolutePath();
  const absolute = join(root, path);
  const words = ['hookshift', fromRoot(cwd, absolute) || '.'];
  if (findRoot(cwd, undefined, [absolute]) !== root) words.push('--root', fromRoot(cwd, root) || '.');
  if (outsideCallers > 0) words.push('--callers', 'project');
  for (const name of REPEATED_FLAGS) {
    for (const value of [flags[name] ?? []].flat()) words.push(...flagWords(name, value));
  }
  return words.map(shellWord).join(' ');
}

function flagWords(name: string, value: string | boolean): string[] {
  if (typeof value === 'string') return [`--${name}`, value];
  return [value ? `--${name}` : `--no-${name}`];
}
