import { HookshiftError } from '../base/failure.js';
import { asBytes } from '../base/latin1.js';
import { certain } from '../guards/evidence.js';
import type { Progress } from '../workspace/settings/options.js';
import type { Settlement } from './check/settle.js';
import { sift } from './check/sift.js';
import { runCommand, type Command, type CommandFailure } from './check/verify-command.js';
import type { FileChange } from './migration.js';
import type { Planned, Rejection } from './planned.js';
import type { Transaction } from './write/transaction.js';

export interface Verifier {
  transaction: Transaction;
  command: Command;
  check: (findings: readonly Planned[]) => Promise<Settlement>;
  onProgress?: (progress: Progress) => void;
}

type Verdict = (culprit: Planned) => Rejection;

/** Leaves on disk the largest set of findings that it saw the command pass with. */
export async function writeVerified(
  findings: Planned[],
  { transaction, command, check, onProgress }: Verifier,
): Promise<Settlement & { runs: number }> {
  let runs = 0;
  const run = (state: string): Promise<CommandFailure | undefined> => {
    onProgress?.({ stage: 'verify', message: `Verifying, run ${++runs}: ${state}` });
    return runCommand(command);
  };

  const baseline = await run('before any change');
  if (baseline) {
    throw new HookshiftError(
      `the verify command already fails: ${command.line} ${baseline.how}\n${baseline.output}`.trimEnd(),
    );
  }

  let passed: FileChange[] = [];
  const trial = async (chosen: Planned[]): Promise<Verdict | undefined> => {
    const { rejections, changes } = await check(chosen);
    const [unsound] = rejections.values();
    if (unsound) return () => unsound;
    await transaction.write(changes);
    const failure = await run(`with ${chosen.length} of ${findings.length} findings`);
    if (failure) return (culprit) => verifyFailed(culprit, failure);
    passed = changes;
    return undefined;
  };

  const verdict = await trial(findings);
  const culprits = verdict ? await sift(findings, verdict, trial) : [];
  await transaction.write(passed);
  return {
    rejections: new Map([...culprits].map(([culprit, judge]) => [culprit, judge(culprit)])),
    changes: passed,
    runs,
  };
}

function verifyFailed({ location }: Planned, { how, output }: CommandFailure): Rejection {
  const evidence = certain('verify-failed', location, asBytes(`once changed, the verify command ${how}.`));
  return { ...evidence, output };
}
