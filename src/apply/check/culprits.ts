import type { Planned, Rejection } from '../planned.js';
import { blame, testedEvidence } from './blame.js';

/** A state of the files that did not pass. */
export interface Failure {
  /** What the command printed that it does not print on the original files. */
  lines: readonly string[];
  verdict(culprit: Planned): Rejection;
}

export interface Trials {
  /** Resolves to what went wrong with just these findings, or to `undefined` when they pass. */
  run(findings: Planned[]): Promise<Failure | undefined>;
  /** The ids of the findings that last passed together. */
  readonly cleared: ReadonlySet<string>;
  /** So many runs have gone by that trust is no longer worth a search. */
  readonly isHurried: boolean;
}

export interface Conviction {
  culprits: Planned[];
  failure: Failure;
}

/** Finds one or more findings that make the trial fail: from the output if it tells, else by bisection. */
export async function findCulprits(findings: Planned[], failure: Failure, trials: Trials): Promise<Conviction> {
  const told = convictedBy(failure, findings, trials);
  if (told) return told;

  const suspects = new Set(blame(findings, failure.lines).suspects);
  const order = inOrderOfSuspicion(findings, suspects, trials.cleared);
  const isSuspect = (finding: Planned): boolean => suspects.has(finding);
  const borders = [order.findIndex(isSuspect), order.findLastIndex(isSuspect) + 1];
  const firstUncleared = order.findIndex(({ id }) => !trials.cleared.has(id));
  let passing = firstUncleared === trials.cleared.size ? firstUncleared : 0;
  let failing = order.length;
  let latest = failure;
  while (failing - passing > 1) {
    const count = borders.find((border) => border > passing && border < failing) ?? (passing + failing) >> 1;
    const chosen = new Set(order.slice(0, count));
    const tried = findings.filter((finding) => chosen.has(finding));
    const result = await trials.run(tried);
    if (!result) {
      passing = count;
      continue;
    }
    const conviction = convictedBy(result, tried, trials);
    if (conviction) return conviction;
    failing = count;
    latest = result;
  }
  return { culprits: order.slice(passing, failing), failure: latest };
}

/** A finding that rests on trust only falls back to what it would be without, so less is needed to convict it. */
function convictedBy(failure: Failure, findings: Planned[], { isHurried }: Trials): Conviction | undefined {
  const { culprits, suspects, doubted } = blame(findings, failure.lines);
  const isLoneAndTrusted = suspects.length === 1 && suspects.every((finding) => testedEvidence(finding).length > 0);
  const convicted = new Set([...culprits, ...(isHurried ? doubted : [])]);
  if (convicted.size > 0) return { culprits: [...convicted], failure };
  return isLoneAndTrusted ? { culprits: suspects, failure } : undefined;
}

function inOrderOfSuspicion(
  findings: Planned[],
  suspects: ReadonlySet<Planned>,
  cleared: ReadonlySet<string>,
): Planned[] {
  const suspicionOf = (finding: Planned): number => (cleared.has(finding.id) ? 0 : 1 + Number(suspects.has(finding)));
  return findings.toSorted((a, b) => suspicionOf(a) - suspicionOf(b));
}
