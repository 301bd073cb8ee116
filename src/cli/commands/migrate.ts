import { constants } from 'node:os';
import { requireWritable } from '../../apply/apply.js';
import { apply, HookshiftError, type Migration } from '../../index.js';
import { shellWord } from '../../report/text/style.js';
import { summary } from '../../report/text/summary.js';
import { FORMATS } from '../flags.js';
import { printReport } from '../formats.js';
import type { FlagValues, Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { withProgress } from '../progress.js';
import { review } from '../review.js';
import { paintFor, tell } from '../terminal.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The default command. Returns the exit code. */
export async function migrate(invocation: Invocation): Promise<number> {
  const { flags, operands, args } = invocation;
  const writes = Boolean(flags.write) || Boolean(flags.interactive);
  if (writes && flags.check) {
    const writingFlag = flags.write ? '--write' : '--interactive';
    throw new HookshiftError(`--check changes nothing, so it cannot go with ${writingFlag}`);
  }
  if (!writes && flags.verify) throw new HookshiftError('--verify needs --write');

  let migration = await planFor(invocation, { paths: operands });
  if (writes) {
    requireWritable(migration);
    const only = flags.interactive ? await review(migration) : undefined;
    migration = await write(migration, only, flags);
  }
  const format = FORMATS.find((known) => known === flags.format);
  if (!writes || format !== undefined) await printReport(migration, format ?? 'diff');

  const writeCommand = writeCommandFor(args);
  const hasChanges = migration.changes().length > 0;
  if (process.stdout.isTTY && hasChanges && !writes) tell('\n');
  tell(summary(migration, { verbose: flags.verbose ?? false, paint: paintFor(process.stderr), writeCommand }));
  return flags.check && hasChanges ? 1 : 0;
}

/** The same command line, made to write. After `--`, the flag would be taken for a path. */
function writeCommandFor(args: readonly string[]): string {
  const repeated = args.filter((arg) => arg !== '--check').map(shellWord);
  const words = args.includes('--') ? ['--write', ...repeated] : [...repeated, '--write'];
  return ['hookshift', ...words].join(' ');
}

/** A signal rolls the write back instead of ending the process in the middle of it. */
async function write(migration: Migration, only: string[] | undefined, flags: FlagValues): Promise<Migration> {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    process.exitCode = 128 + constants.signals[signal];
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    const { verify, php, 'verify-timeout': verifyTimeout } = flags;
    return await withProgress((onProgress) =>
      apply(migration, { only, verify, verifyTimeout, php, signal: controller.signal, onProgress }),
    );
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
