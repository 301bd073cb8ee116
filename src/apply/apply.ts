import { HookshiftError } from '../base/failure.js';
import { blocked } from '../guards/evidence.js';
import { Analyst } from '../workspace/analysis/analyst.js';
import { resolveCommand } from '../workspace/settings/config.js';
import type { ApplyOptions } from '../workspace/settings/options.js';
import { findPhp, Linter } from './check/lint.js';
import { reparse } from './check/reparse.js';
import { settle, type Judge, type Settlement } from './check/settle.js';
import type { FileChange, Migration, Notice } from './migration.js';
import { hasEdits, withRejections, type Planned, type Rejection } from './planned.js';
import { migrationOf, sessionOf, unknownFinding, type Session } from './session.js';
import { writeVerified } from './verify.js';
import { Journal } from './write/journal.js';
import { withLock } from './write/lock.js';
import { Transaction } from './write/transaction.js';
import { interruption } from './write/write-state.js';

const DEFAULT_VERIFY_TIMEOUT_SECONDS = 900;

/**
 * Writes a plan, whole or not at all. The result is the migration as it was written: findings that were
 * left out, or that failed the lint or the verify command, are skipped in it with their reason.
 */
export async function apply(migration: Migration, options: ApplyOptions = {}): Promise<Migration> {
  const session = sessionOf(migration);
  requireWritable(migration);
  if (options.verifyTimeout !== undefined && !(options.verifyTimeout > 0)) {
    throw new HookshiftError('the verify timeout must be a number of seconds above 0');
  }

  const chosen = declineOthers(session.findings, options.only);
  if (!chosen.some(hasEdits)) return migrationOf({ ...session, findings: chosen, changes: [], applied: true });

  const { root } = session.settings;
  return withLock(root, async () => {
    if (Journal.stamp(root) !== session.writeState.stamp) {
      throw new HookshiftError(
        interruption(root) ?? 'another run changed this project in the meantime; run hookshift again',
      );
    }
    let transaction: Transaction | undefined;
    try {
      const { judge, notices } = await judgeFor(session, options);
      const check = (findings: readonly Planned[]): Promise<Settlement> => settle(findings, session.sourceOf, judge);
      const { rejections, changes } = await check(chosen);
      transaction = new Transaction(root, changes, options.signal);
      const written = await write(transaction, withRejections(chosen, rejections), changes, {
        session,
        options,
        check,
      });
      options.signal?.throwIfAborted();
      transaction.commit();
      return migrationOf({ ...session, ...written, notices: [...session.notices, ...notices()], applied: true });
    } catch (error) {
      throw withOutcome(error, transaction?.rollBack() ?? 'no file was changed', options.signal);
    }
  });
}

/** A plan that was made from half-written files must not be written on top of them. */
export function requireWritable(migration: Migration): void {
  const { applied, writeState } = sessionOf(migration);
  if (applied) throw new HookshiftError('this migration has been applied already');
  if (writeState.unfinished !== undefined) throw new HookshiftError(writeState.unfinished);
}

function declineOthers(findings: Planned[], only: readonly string[] | undefined): Planned[] {
  if (!only) return findings;
  const wanted = new Set(only);
  const declined = new Map<Planned, Rejection>();
  for (const finding of findings) {
    if (!wanted.delete(finding.id) && hasEdits(finding)) {
      declined.set(finding, blocked('declined', finding.location, 'was left as it is in review.'));
    }
  }
  for (const id of wanted) unknownFinding(id);
  return withRejections(findings, declined);
}

/** A subset of the findings makes files that the plan never saw, so those are parsed too before PHP lints them. */
async function judgeFor(session: Session, options: ApplyOptions): Promise<{ judge: Judge; notices: () => Notice[] }> {
  const planned = new Map(session.changes.map(({ path, after }) => [path, after]));
  const parse = reparse(Analyst.local());
  const parses: Judge = (changes) => parse(changes.filter(({ path, after }) => !planned.get(path)?.equals(after)));
  if (options.php === false) return { judge: parses, notices: () => [] };

  const php = await findPhp(
    options.php === undefined ? session.settings.php : resolveCommand(session.settings.cwd, options.php),
  );
  if (typeof php !== 'string') return { judge: parses, notices: () => [php] };
  options.onProgress?.({ stage: 'lint', message: `Linting ${session.changes.length} files with ${php}` });
  const linter = new Linter(php, options.signal);
  return {
    judge: async (changes) => new Map([...(await linter.judge(changes)), ...(await parses(changes))]),
    notices: () =>
      [...linter.unjudged]
        .sort()
        .map((path) => ({
          kind: 'not-linted',
          message: `${path} was not linted: php -l rejects it without the edits too.`,
        })),
  };
}

interface WriteContext {
  session: Session;
  options: ApplyOptions;
  check: (findings: readonly Planned[]) => Promise<Settlement>;
}

async function write(
  transaction: Transaction,
  findings: Planned[],
  changes: FileChange[],
  { session, options, check }: WriteContext,
): Promise<Pick<Session, 'findings' | 'changes' | 'verifyRuns'>> {
  const { settings } = session;
  const line = options.verify ?? settings.verify;
  if (!line || changes.length === 0) {
    await transaction.write(changes, (done, total) =>
      options.onProgress?.({ stage: 'write', message: `Writing files: ${done} of ${total}` }),
    );
    return { findings, changes, verifyRuns: 0 };
  }
  const timeoutSeconds = options.verifyTimeout ?? settings.verifyTimeout ?? DEFAULT_VERIFY_TIMEOUT_SECONDS;
  const command = { line, cwd: settings.root, timeoutSeconds, signal: options.signal };
  const verified = await writeVerified(findings.filter(hasEdits), {
    transaction,
    command,
    check,
    onProgress: options.onProgress,
  });
  return {
    findings: withRejections(findings, verified.rejections),
    changes: verified.changes,
    verifyRuns: verified.runs,
  };
}

/** Adds what became of the files to the first line of the message. */
function withOutcome(error: unknown, outcome: string, signal: AbortSignal | undefined): unknown {
  if (signal?.aborted) return new HookshiftError(`interrupted; ${outcome}`, { cause: error });
  if (!(error instanceof HookshiftError)) return error;
  return new HookshiftError(
    error.message.replace(/$/m, () => `; ${outcome}`),
    { cause: error },
  );
}
