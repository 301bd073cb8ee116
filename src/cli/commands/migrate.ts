import { constants } from 'node:os';
import { requireWritable } from '../../apply/apply.js';
import { shellWord } from '../../base/shell-word.js';
import { apply, HookshiftError, type ApplyOptions, type Migration } from '../../index.js';
import { failures, summary } from '../../report/text/summary.js';
import { resolveSettings } from '../../workspace/settings/settings.js';
import { FORMATS, type FlagValues } from '../flags.js';
import { printReport } from '../formats.js';
import { planOptions, type Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { withProgress } from '../progress.js';
import { review } from '../review.js';
import { inform, paintFor, tell } from '../terminal.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The default command. Returns the exit code. */
export async function migrate(invocation: Invocation): Promise<number> {
  const { flags, operands, args } = invocation;
  const writes = Boolean(flags.write) || Boolean(flags.interactive);
  const harmless = (['check', 'dry-run'] as const).find((name) => flags[name]);
  if (writes && harmless) {
    const writingFlag = flags.write ? '--write' : '--interactive';
    throw new HookshiftError(`--${harmless} changes nothing, so it cannot go with ${writingFlag}`);
  }
  const verifying = (['verify', 'verify-report'] as const).find((name) => flags[name]);
  if (!writes && verifying) throw new HookshiftError(`--${verifying} needs --write`);

  const trustTests = await trustsTests(invocation, writes);
  const allBlockers = Boolean(flags.verbose) || flags.format === 'json';
  const steps = flags.format === 'html';

  let migration = await planFor(invocation, { paths: operands, trustTests, allBlockers, steps });
  if (writes) {
    requireWritable(migration);
    const choice = flags.interactive ? await review(migration) : {};
    migration = await write(migration, choice, flags);
  }
  const format = FORMATS.find((known) => known === flags.format);
  if (!writes || format !== undefined) await printReport(migration, format ?? 'diff');

  const writeCommand = writeCommandFor(args);
  const hasChanges = migration.changes().length > 0;
  const paint = paintFor(process.stderr);
  if (process.stdout.isTTY && hasChanges && !writes) inform('\n');
  tell(
    flags.quiet
      ? failures(migration, paint)
      : summary(migration, { verbose: flags.verbose ?? false, paint, writeCommand }),
  );
  if (!flags.check) return 0;
  requireWorkingTransforms(migration);
  return hasChanges ? 1 : 0;
}

/** The key in hookshift.json counts in the runs that verify. The flag is an error in any other. */
async function trustsTests(invocation: Invocation, writes: boolean): Promise<boolean> {
  const { flags, operands } = invocation;
  const asked = flags['trust-tests'];
  if (asked === false || (!asked && !writes)) return false;
  const { verify, testsRunAll } = await resolveSettings({ ...planOptions(invocation), paths: operands });
  const verifies = writes && Boolean(flags.verify ?? verify);
  if (asked && !verifies) throw new HookshiftError('--trust-tests needs --write and --verify');
  return verifies && (asked ?? testsRunAll);
}

/** A check must not pass because the transform that would have found something threw. */
function requireWorkingTransforms({ findings }: Migration): void {
  const failed = findings.filter(({ blockers }) => blockers.some(({ reason }) => reason === 'transform-error'));
  const names = [...new Set(failed.map(({ transform }) => transform))];
  if (names.length > 0) throw new HookshiftError(`the check is incomplete, because ${names.join(' and ')} failed`);
}

/** The same command line, made to write. After `--`, the flag would be taken for a path. */
function writeCommandFor(args: readonly string[]): string {
  const repeated = args.filter((arg) => arg !== '--check' && arg !== '--dry-run').map(shellWord);
  const words = args.includes('--') ? ['--write', ...repeated] : [...repeated, '--write'];
  return ['hookshift', ...words].join(' ');
}

/** A signal rolls the write back instead of ending the process in the middle of it. */
async function write(migration: Migration, choice: ApplyOptions, flags: FlagValues): Promise<Migration> {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    process.exitCode = 128 + constants.signals[signal];
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    const { verify, php, 'verify-report': verifyReport, 'verify-timeout': verifyTimeout } = flags;
    return await withProgress((onProgress) =>
      apply(migration, { ...choice, verify, verifyReport, verifyTimeout, php, signal: controller.signal, onProgress }),
    );
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
