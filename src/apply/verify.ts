import { digest } from '../base/digest.js';
import { HookshiftError } from '../base/failure.js';
import { asBytes } from '../base/latin1.js';
import { certain } from '../guards/evidence.js';
import type { Progress } from '../workspace/settings/options.js';
import { testedEvidence } from './check/blame.js';
import { findCulprits, type Conviction, type Failure, type Trials } from './check/culprits.js';
import type { Settlement } from './check/settle.js';
import type { Suite, SuiteFailure } from './check/suite.js';
import type { FileChange } from './migration.js';
import type { PhpRequirements } from './php-requirements.js';
import { hasEdits, withRejections, type Planned, type Rejection } from './planned.js';
import type { Replan } from './session.js';
import type { Transaction } from './write/transaction.js';

/** After this many runs, a failing test file takes back all the trust in it. */
const PATIENCE = 6;

export interface Verifier {
  transaction: Transaction;
  /** The paths that the transaction can write. */
  covered: ReadonlySet<string>;
  suite: Suite;
  requirements: PhpRequirements;
  check: (findings: readonly Planned[]) => Promise<Settlement>;
  replan?: Replan;
  /** Why a finding that a later plan brings may not be written. */
  refuse: (finding: Planned) => Rejection | undefined;
  onProgress?: (progress: Progress) => void;
}

export interface Verified {
  findings: Planned[];
  changes: FileChange[];
  runs: number;
}

/** Drops or distrusts findings until the command passes, and leaves on disk a state that it passed with. */
export function writeVerified(findings: Planned[], verifier: Verifier): Promise<Verified> {
  return new Verification(findings, verifier).complete();
}

class Verification implements Trials {
  cleared = new Set<string>();
  private runs = 0;
  private blamed = 0;
  /** The last run failed, so the command may have stopped working whatever the code is. */
  private isInDoubt = false;
  /** By the digest of the changes, so that no state is tried twice. */
  private readonly outcomes = new Map<string, Failure | undefined>([[digestOf([]), undefined]]);
  /** By id. */
  private readonly dropped = new Map<string, Rejection>();
  private readonly refuted = new Set<string>();

  constructor(
    private findings: Planned[],
    private readonly verifier: Verifier,
  ) {}

  get isHurried(): boolean {
    return this.runs >= PATIENCE;
  }

  async complete(): Promise<Verified> {
    await this.runOn([], 'before any change', (suite) => suite.runFirst());
    for (;;) {
      const { rejections, changes } = await this.verifier.check(this.findings);
      this.findings = withRejections(this.findings, rejections);
      const standing = this.findings.filter(hasEdits);
      const failure = await this.outcomeOf(standing, changes);
      if (!failure) {
        if (this.isInDoubt) await this.requireBaseline();
        await this.write(changes);
        return { findings: this.findings, changes, runs: this.runs };
      }
      await this.sentence(await findCulprits(standing, failure, this));
    }
  }

  async run(chosen: Planned[]): Promise<Failure | undefined> {
    const { rejections, changes } = await this.verifier.check(chosen);
    const [unsound] = rejections.values();
    return unsound ? { lines: [], verdict: () => unsound } : this.outcomeOf(chosen, changes);
  }

  private async requireBaseline(): Promise<void> {
    const failure = await this.runOn([], 'without any change again', (suite) => suite.run());
    this.isInDoubt = false;
    if (!failure) return;
    const { line } = this.verifier.suite.command;
    const head = `the verify command now fails without any change too, so no finding is blamed: ${line} ${failure.how}`;
    throw new HookshiftError(`${head}\n${failure.output}`.trimEnd());
  }

  private async outcomeOf(chosen: Planned[], changes: FileChange[]): Promise<Failure | undefined> {
    const state = digestOf(changes);
    if (!this.outcomes.has(state)) {
      const total = this.findings.filter(hasEdits).length;
      const failure = await this.runOn(changes, `with ${chosen.length} of ${total} findings`, (suite) => suite.run());
      this.isInDoubt = failure !== undefined;
      this.outcomes.set(
        state,
        failure && { lines: failure.lines, verdict: (culprit) => verifyFailed(culprit, failure) },
      );
    }
    const outcome = this.outcomes.get(state);
    if (!outcome) this.cleared = new Set(chosen.map(({ id }) => id));
    return outcome;
  }

  /** A run says nothing about the changes if it has altered them. */
  private async runOn<T>(changes: FileChange[], state: string, run: (suite: Suite) => Promise<T>): Promise<T> {
    await this.write(changes);
    this.runs++;
    this.verifier.onProgress?.({ stage: 'verify', message: `Verifying, run ${this.runs}: ${state}` });
    const result = await run(this.verifier.suite);
    this.verifier.transaction.requireIntact();
    return result;
  }

  private write(changes: FileChange[]): Promise<void> {
    return this.verifier.transaction.write(this.verifier.requirements.addedTo(changes));
  }

  /** A culprit loses its trust in the tests if it has any, and else is dropped. The rest is planned around that. */
  private async sentence({ culprits, failure }: Conviction): Promise<void> {
    const { replan } = this.verifier;
    this.blamed += culprits.length;
    if (this.blamed > 1) await this.requireBaseline();
    const rejections = new Map<Planned, Rejection>();
    for (const culprit of culprits) {
      const names = [culprit.subject, ...culprit.properties].filter((name) => !this.refuted.has(name));
      const fallsBack = replan && names.length > 0 && testedEvidence(culprit).length > 0;
      if (fallsBack) for (const name of names) this.refuted.add(name);
      else rejections.set(culprit, failure.verdict(culprit));
    }
    for (const [{ id }, rejection] of rejections) this.dropped.set(id, rejection);
    if (!replan) {
      this.findings = withRejections(this.findings, rejections);
      return;
    }
    this.verifier.onProgress?.({ stage: 'plan', message: 'Planning again without what failed' });
    this.findings = await replan({ refuted: this.refuted, refuse: (finding) => this.refusalOf(finding) });
  }

  private refusalOf(finding: Planned): Rejection | undefined {
    const refusal = this.dropped.get(finding.id) ?? this.verifier.refuse(finding);
    if (refusal || finding.edits.every(({ path }) => this.verifier.covered.has(path))) return refusal;
    return certain('follow-up', finding.location, 'would edit a file that this write did not set out to change.');
  }
}

function digestOf(changes: readonly FileChange[]): string {
  return digest(changes.map(({ path, after }) => `${digest(after)} ${path}`).join('\n'));
}

function verifyFailed({ location }: Planned, { how, output }: SuiteFailure): Rejection {
  const evidence = certain('verify-failed', location, asBytes(`once changed, the verify command ${how}.`));
  return { ...evidence, output };
}
