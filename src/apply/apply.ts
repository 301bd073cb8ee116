import { listOf } from '../base/list-of.js';
import { describeError, errorCode, HookshiftError } from '../base/failure.js';
import { certain } from '../guards/evidence.js';
import { Analyst } from '../workspace/analysis/analyst.js';
import type { Notice } from '../workspace/notice.js';
import { resolveCommand } from '../workspace/settings/config.js';
import { requireApplyOptions } from '../workspace/settings/option-checks.js';
import type { ApplyOptions } from '../workspace/settings/options.js';
import { testedEvidence } from './check/blame.js';
import { findPhp, Linter } from './check/lint.js';
import { reparse } from './check/reparse.js';
import { settle, settleWhole, type Judge, type Settlement } from './check/settle.js';
import { Suite } from './check/suite.js';
import { requireCurrentPlan } from './current-plan.js';
import { Decisions, DECISIONS_FILE } from './decisions.js';
import type { FileChange, Migration } from './migration.js';
import { hasEdits, withRejections, type Planned, type Rejection } from './planned.js';
import { migrationOf, sessionOf, unknownFinding, type Session } from './session.js';
import { uncommittedFiles, uncommittedNotices } from './uncommitted.js';
import { writeVerified, type Verifier } from './verify.js';
import { Journal } from './write/journal.js';
import { withLock } from './write/lock.js';
import { NOTHING_CHANGED, Transaction } from './write/transaction.js';
import { interruption } from './write/write-state.js';

const DEFAULT_VERIFY_TIMEOUT_SECONDS = 900;

/**
 * Writes a plan, whole or not at all. The result is the migration as it was written: findings that were
 * left out, or that failed the lint or the verify command, are skipped in it with their reason.
 */
export async function apply(migration: Migration, options: ApplyOptions = {}): Promise<Migration> {
  const session = sessionOf(migration);
  requireApplyOptions(options);
  requireWritable(migration);
  if (options.verifyTimeout !== undefined && !(options.verifyTimeout > 0)) {
    throw new HookshiftError('the verify timeout must be a number of seconds above 0');
  }

  const chosen = declineOthers(session.findings, options);
  const isVerified = Boolean(options.verify ?? session.settings.verify);
  if (!isVerified && chosen.some((finding) => testedEvidence(finding).length > 0)) {
    throw new HookshiftError('a plan that trusts the tests needs a verify command');
  }
  if (!isVerified && options.verifyReport) throw new HookshiftError('a verify report needs a verify command');
  if (!chosen.some(hasEdits) && !options.reject?.length) {
    return migrationOf({ ...session, findings: chosen, changes: [], applied: true });
  }

  return withLock(session.settings.root, () => {
    requireUnchanged(session);
    return applyChosen(chosen, session, options);
  });
}

function requireUnchanged({ settings, writeState }: Session): void {
  if (Journal.stamp(settings.root) === writeState.stamp) return;
  throw new HookshiftError(
    interruption(settings.root) ?? 'another run changed this project in the meantime; run hookshift again',
  );
}

async function applyChosen(chosen: Planned[], session: Session, options: ApplyOptions): Promise<Migration> {
  let transaction: Transaction | undefined;
  try {
    const { judge, notices } = await judgeFor(session, options);
    const settling = session.settings.wholeClasses ? settleWhole : settle;
    const check = (findings: readonly Planned[]): Promise<Settlement> => settling(findings, session.sourceOf, judge);
    const { rejections, changes } = await check(chosen);
    const { settings, requirements } = session;
    const { root } = settings;
    const uncommitted = uncommittedFiles(root);
    const decisions = mayDecide(session, options) ? Decisions.read(root) : undefined;
    const decisionsFile = decisions ? [{ path: decisions.path, before: decisions.content }] : [];
    const covered = [...changes, ...requirements.possibleFor(changes), ...decisionsFile];
    transaction = new Transaction(root, covered, options.signal);
    transaction.requireWritable([...requirements.addedTo(changes), ...decisionsFile].map(({ path }) => path));
    const accepted = withRejections(chosen, rejections);
    const written = await write(transaction, accepted, changes, { session, options, check });
    await requireCurrentPlan(
      session,
      { findings: written.findings, covered, report: reportOf(session, options) },
      options,
    );
    const files = requirements.addedTo(written.changes);
    const remembered = decisions ? await remember(transaction, decisions, { ...written, changes: files }, options) : [];
    options.signal?.throwIfAborted();
    const fresh = [...notices(), ...uncommittedNotices(uncommitted, files), ...linkNotices(transaction), ...remembered];
    const migration = migrationOf({ ...session, ...written, notices: [...session.notices, ...fresh], applied: true });
    transaction.commit();
    return migration;
  } catch (error) {
    throw withOutcome(error, (await transaction?.rollBack()) ?? NOTHING_CHANGED, options.signal);
  }
}

function reportOf({ settings }: Session, { verifyReport = settings.verifyReport }: ApplyOptions): string | undefined {
  return verifyReport || undefined;
}

function linkNotices({ unlinked }: Transaction): Notice[] {
  const message = `The other hard links to ${listOf(unlinked)} keep the old content.`;
  return unlinked.length > 0 ? [{ kind: 'hard-links', message }] : [];
}

function mayDecide({ settings }: Session, { reject = [], verify = settings.verify }: ApplyOptions): boolean {
  return reject.length > 0 || Boolean(verify) || settings.retry;
}

/** Updates the decisions file as the last step of the transaction, so that it stands or falls with the others. */
async function remember(
  transaction: Transaction,
  decisions: Decisions,
  { findings, changes }: Pick<Session, 'findings' | 'changes'>,
  options: ApplyOptions,
): Promise<Notice[]> {
  const rejected = new Set(options.reject);
  const turnedDown = findings.filter(({ id, blockers: [main] }) => {
    return main?.reason === 'verify-failed' || (main?.reason === 'declined' && rejected.has(id));
  });
  const after = decisions.contentAfter(findings.filter(hasEdits), turnedDown);
  if (!after) return [];
  await transaction.write([...changes, { path: decisions.path, after }]);
  const message =
    turnedDown.length > 0
      ? `${DECISIONS_FILE} now records what was turned down. Commit it; --retry offers those findings again.`
      : `${DECISIONS_FILE} no longer lists the findings that were applied.`;
  return [{ kind: 'decisions', message }];
}

/** A plan that was made from half-written files must not be written on top of them. */
export function requireWritable(migration: Migration): void {
  const { applied, writeState } = sessionOf(migration);
  if (applied) throw new HookshiftError('this migration has been applied already');
  if (writeState.unfinished !== undefined) throw new HookshiftError(writeState.unfinished);
}

function declineOthers(findings: Planned[], { only, reject = [] }: ApplyOptions): Planned[] {
  const ids = new Set(findings.map(({ id }) => id));
  for (const id of [...(only ?? []), ...reject]) if (!ids.has(id)) unknownFinding(id);
  const accepted = new Set(only ?? ids);
  for (const id of reject) accepted.delete(id);
  const declined = new Map<Planned, Rejection>();
  for (const finding of findings) {
    if (!accepted.has(finding.id) && hasEdits(finding)) {
      declined.set(finding, certain('declined', finding.location, 'was left as it is in review.'));
    }
  }
  return withRejections(findings, declined);
}

/** A subset of the findings makes files that the plan never saw, so those are parsed too before PHP lints them. */
async function judgeFor(session: Session, options: ApplyOptions): Promise<{ judge: Judge; notices: () => Notice[] }> {
  const planned = new Map(session.changes.map(({ path, after }) => [path, after]));
  const parse = reparse(Analyst.local());
  const parses: Judge = (changes) => parse(changes.filter(({ path, after }) => !planned.get(path)?.equals(after)));
  if (options.php === false) return { judge: parses, notices: () => [] };

  const { settings } = session;
  const named = options.php === undefined ? settings.php : resolveCommand(settings.cwd, options.php);
  const php = await findPhp(named);
  if (typeof php !== 'string') return { judge: parses, notices: () => [php] };
  options.onProgress?.({ stage: 'lint', message: `Linting ${session.changes.length} files with ${php}` });
  const linter = new Linter(php, options.signal);
  return {
    judge: async (changes) => new Map([...(await linter.judge(changes)), ...(await parses(changes))]),
    notices: () => linter.notices(),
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
  const { settings, requirements } = session;
  const line = options.verify ?? settings.verify;
  if (!line || changes.length === 0) {
    await transaction.write(requirements.addedTo(changes), (done, total) =>
      options.onProgress?.({ stage: 'write', message: `Writing files: ${done} of ${total}` }),
    );
    return { findings, changes, verifyRuns: 0 };
  }
  const timeoutSeconds = options.verifyTimeout ?? settings.verifyTimeout ?? DEFAULT_VERIFY_TIMEOUT_SECONDS;
  const command = { line, cwd: settings.root, timeoutSeconds, signal: options.signal };
  const verified = await writeVerified(findings, {
    transaction,
    covered: new Set(changes.map(({ path }) => path)),
    suite: new Suite(command, reportOf(session, options)),
    requirements,
    check,
    replan: session.replan,
    refuse: earlierRefusals(session.findings, findings, options),
    onProgress: options.onProgress,
  });
  return { findings: verified.findings, changes: verified.changes, verifyRuns: verified.runs };
}

/** What review or the lint has left out stays out of a later plan. So does what a review has not seen. */
function earlierRefusals(planned: Planned[], accepted: Planned[], { only }: ApplyOptions): Verifier['refuse'] {
  const offered = new Set(planned.filter(hasEdits).map(({ id }) => id));
  const leftOut = accepted.filter((finding) => offered.has(finding.id) && !hasEdits(finding));
  const refusals = new Map(leftOut.map(({ id, blockers }) => [id, blockers[0]]));
  return ({ id, location }) => {
    const isUnseen = only !== undefined && !offered.has(id);
    return isUnseen ? certain('declined', location, 'was not among the findings under review.') : refusals.get(id);
  };
}

/** Adds what became of the files to the first line of the message. */
function withOutcome(error: unknown, outcome: string, signal: AbortSignal | undefined): unknown {
  if (signal?.aborted) return new HookshiftError(`interrupted; ${outcome}`, { cause: error });
  const isKnown = error instanceof HookshiftError;
  if (!isKnown && errorCode(error) === undefined && outcome === NOTHING_CHANGED) return error;
  const message = (isKnown ? error.message : describeError(error)).replace(/$/m, () => `; ${outcome}`);
  return new HookshiftError(message, { cause: error });
}
