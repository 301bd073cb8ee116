import { HookshiftError, undo } from '../../index.js';
import { count, printable } from '../../report/text/style.js';
import type { Invocation } from '../invocation.js';
import { tell } from '../terminal.js';

export async function undoLastWrite({ operands, flags }: Invocation): Promise<number> {
  if (operands.length > 0) {
    throw new HookshiftError('undo restores the whole of the last write and takes no paths; --root names the project');
  }
  const { restored, skipped } = await undo({ root: flags.root, skipChanged: flags['skip-changed'] });
  const lines = [
    ...(flags.verbose ? restored : []),
    ...skipped.map(
      ({ path, original }) => `${path} changed since the write and stays as it is. Its original is in ${original}.`,
    ),
    `Restored ${count(restored.length, 'file')}.`,
  ];
  tell(`${printable(lines.join('\n'))}\n`);
  return 0;
}
