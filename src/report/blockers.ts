import type { Blocker, Finding } from '../apply/migration.js';
import type { Location } from '../base/location.js';
import { append } from '../base/maps.js';
import { compareText } from '../base/paths.js';
import type { Certainty } from '../base/trace.js';
import { obstaclesOf } from '../plan/obstacles.js';

/** A line of evidence, with all that it blocks. */
export interface BlockingLine {
  location: Location;
  /** How many findings it blocks. */
  blocks: number;
  /** How many of them have no other blocker. */
  frees: number;
  /** The ids of the findings that it blocks. */
  findings: string[];
  subjects: string[];
  reasons: string[];
  /** `certain` if any of its evidence is. */
  certainty: Certainty;
  /** Whether trust in the line would overrule all of its evidence. */
  overrulable: boolean;
  /** Of its first finding. */
  evidence: string;
  advice: string;
  /** The line's text. */
  source: string;
}

/** These follow from the run, and point to no line that could be mended. */
const OF_THE_RUN = new Set(['remembered', 'whole-class']);

type Blocked = [finding: Finding, blocker: Blocker, isAlone: boolean];

/** Those that block the most come first. */
export function blockingLines(findings: readonly Finding[], sourceAt: (location: Location) => string): BlockingLine[] {
  const byLine = new Map<string, Blocked[]>();
  for (const finding of findings) {
    const blockers = obstaclesOf(finding).filter(({ reason }) => !OF_THE_RUN.has(reason));
    const isAlone = new Set(blockers.map(keyOf)).size === 1;
    for (const blocker of blockers) append(byLine, keyOf(blocker), [finding, blocker, isAlone]);
  }
  return [...byLine.values()].flatMap((blocked) => lineOf(blocked, sourceAt) ?? []).sort(byWeight);
}

function keyOf({ location }: Blocker): string {
  return `${location.line} ${location.path}`;
}

function lineOf(blocked: Blocked[], sourceAt: (location: Location) => string): BlockingLine | undefined {
  const blockers = blocked.map(([, blocker]) => blocker);
  const [first] = blockers;
  if (!first) return undefined;
  const findings = [...new Set(blocked.map(([finding]) => finding))];
  return {
    location: first.location,
    blocks: findings.length,
    frees: new Set(blocked.filter(([, , isAlone]) => isAlone).map(([finding]) => finding)).size,
    findings: findings.map(({ id }) => id),
    subjects: findings.map(({ subject }) => subject),
    reasons: [...new Set(blockers.map(({ reason }) => reason))],
    certainty: blockers.some(({ certainty }) => certainty === 'certain') ? 'certain' : 'possible',
    overrulable: blockers.every(({ overrulable }) => overrulable),
    evidence: first.evidence,
    advice: first.advice,
    source: sourceAt(first.location),
  };
}

function byWeight(a: BlockingLine, b: BlockingLine): number {
  return (
    b.blocks - a.blocks ||
    b.frees - a.frees ||
    compareText(a.location.path, b.location.path) ||
    a.location.line - b.location.line
  );
}
