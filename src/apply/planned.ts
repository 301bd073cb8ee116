import { digest } from '../base/digest.js';
import { readable } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import { compareText } from '../base/paths.js';
import { REASONS } from '../frameworks/reasons.js';
import type { Evidence } from '../guards/evidence.js';
import { obstaclesOf } from '../plan/obstacles.js';
import type { Finding as TransformFinding } from '../rewrite/finding.js';
import type { Blocker, Finding } from './migration.js';

export interface Rejection extends Evidence {
  output?: string;
}

/** A finding inside the runner, with its edits. */
export interface Planned extends TransformFinding {
  id: string;
  blockers: Rejection[];
  /** Its edits are plain text, so they cannot carry another finding's edits along. */
  opaque: boolean;
}

export function identify(findings: readonly Omit<Planned, 'id'>[]): Planned[] {
  const taken = new Map<string, number>();
  return findings.map((finding) => {
    const id = digest(`${finding.transform}\n${finding.location.path}\n${finding.subject}`).slice(0, 12);
    const count = (taken.get(id) ?? 0) + 1;
    taken.set(id, count);
    return { ...finding, id: count === 1 ? id : `${id}-${count}` };
  });
}

export function hasEdits(finding: Planned): boolean {
  return finding.edits.length > 0;
}

/** The same findings, with the rejected ones skipped. */
export function withRejections(findings: readonly Planned[], rejections: ReadonlyMap<Planned, Rejection>): Planned[] {
  return findings.map((finding) => {
    const rejection = rejections.get(finding);
    if (!rejection) return finding;
    return {
      ...finding,
      outcome: 'skipped',
      blockers: [...(rejection.reason === 'whole-class' ? obstaclesOf(finding) : []), rejection],
      notes: [],
      overruled: [],
      freedBy: undefined,
      edits: [],
      callSites: 0,
    };
  });
}

/** The same findings, with those skipped that have edits and are refused. */
export function withRefusals(
  findings: readonly Planned[],
  refuse: (finding: Planned) => Rejection | undefined,
): Planned[] {
  const rejections = new Map<Planned, Rejection>();
  for (const finding of findings.filter(hasEdits)) {
    const refusal = refuse(finding);
    if (refusal) rejections.set(finding, refusal);
  }
  return withRejections(findings, rejections);
}

/** The findings as reports and the library show them. */
export function published(findings: readonly Planned[]): Finding[] {
  return findings.map(publishedFinding).sort(byLocation);
}

function byLocation(a: Finding, b: Finding): number {
  return (
    compareText(a.location.path, b.location.path) ||
    a.location.line - b.location.line ||
    compareText(a.subject, b.subject)
  );
}

function publishedFinding(finding: Planned): Finding {
  const removed = finding.edits.flatMap(({ removedMethod }) => removedMethod ?? []);
  return {
    id: finding.id,
    transform: finding.transform,
    subject: readable(finding.subject),
    properties: finding.properties.map(readable),
    methods: sortedNames([...(finding.accessors ?? []), ...removed]),
    removedMethods: sortedNames(removed),
    location: { path: finding.location.path, line: finding.location.line },
    outcome: finding.outcome,
    blockers: finding.blockers.map(publishedBlocker),
    notes: finding.notes.map(({ kind, message }) => ({ kind, message: readable(message) })),
    ...(finding.freedBy !== undefined && { freedBy: finding.freedBy }),
    files: [...new Set(finding.edits.map((edit) => edit.path))].sort(),
    callSites: finding.callSites,
    outsideCalls: finding.outsideCalls.map(({ path, line }) => ({ path, line })),
  };
}

function sortedNames(names: readonly string[]): string[] {
  return [...new Set(names.map(readable))].sort();
}

export function publishedBlocker(rejection: Rejection): Blocker {
  const { reason, location, certainty, steps, message, method, output, overrulable, isObstacle, advice } = rejection;
  return {
    reason,
    location: { path: location.path, line: location.line },
    certainty,
    ...(overrulable && { overrulable }),
    ...(isObstacle && { isObstacle }),
    trace: withoutRepeats([...steps, location]),
    evidence: readable(message),
    advice: advice ?? REASONS[reason].advice,
    ...(method !== undefined && { method: readable(method) }),
    ...(output !== undefined && { output }),
  };
}

/** Several steps in a row often lie on one line. */
function withoutRepeats(steps: readonly Location[]): Location[] {
  return steps
    .filter(({ path, line }, position) => path !== steps[position - 1]?.path || line !== steps[position - 1]?.line)
    .map(({ path, line }) => ({ path, line }));
}
