import { listOf } from '../../base/list-of.js';
import { keptWrites, type KeptWrite } from '../../apply/undo.js';
import { KEPT_WRITES } from '../../apply/write/journal.js';
import { HookshiftError, undo } from '../../index.js';
import { count, printable, table } from '../../report/text/style.js';
import type { Invocation } from '../invocation.js';
import { inform, print, tell } from '../terminal.js';

export async function undoLastWrite({ operands, flags }: Invocation): Promise<number> {
  if (operands.length > 0) {
    throw new HookshiftError('undo restores the whole of the last write and takes no paths; --root names the project');
  }
  if (flags.list) {
    await print(writeList(keptWrites({ root: flags.root })));
    return 0;
  }
  const { restored, skipped } = await undo({ root: flags.root, skipChanged: flags['skip-changed'] });
  const lines = [
    ...(flags.verbose ? restored : []),
    ...skipped.map(
      ({ path, original }) => `${path} changed since the write and stays as it is. Its original is in ${original}.`,
    ),
  ];
  for (const line of lines) tell(`${printable(line)}\n`);
  inform(`Restored ${count(restored.length, 'file')}.\n`);
  return 0;
}

function writeList(writes: readonly (KeptWrite | HookshiftError)[]): string {
  if (writes.length === 0) return 'There is no write to undo.\n';
  const rows = writes.map((write, position) => [position + 1, ...cellsOf(write)]);
  const faults = writes.flatMap((write) => (write instanceof HookshiftError ? `${printable(write.message)}.` : []));
  const closing = `hookshift undo takes back the first of these. The last ${KEPT_WRITES} writes are kept.`;
  return [...table(rows), ...faults, closing, ''].join('\n');
}

function cellsOf(write: KeptWrite | HookshiftError): string[] {
  if (write instanceof HookshiftError) return ['cannot be undone', '', ''];
  const { startedAt, paths, unfinished } = write;
  const files = `${count(paths.length, 'file')}${unfinished ? ', unfinished' : ''}`;
  return [`${startedAt.slice(0, 19).replace('T', ' ')} UTC`, files, listOf(paths, 3)];
}
