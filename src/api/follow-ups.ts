import { realChanges } from '../apply/check/edited-files.js';
import { reparse } from '../apply/check/reparse.js';
import { settle, type Settlement } from '../apply/check/settle.js';
import type { FileChange } from '../apply/migration.js';
import { hasEdits, identify, type Planned } from '../apply/planned.js';
import type { Location } from '../base/location.js';
import type { TextFile } from '../facts/text/references.js';
import { carriedOver, type FlowRecords } from '../flow/records.js';
import type { Note } from '../guards/notes.js';
import type { ProjectInput } from '../project/project-input.js';
import { hunksOf } from '../report/text/hunks.js';
import type { Analyst } from '../workspace/analysis/analyst.js';
import { EditedSources } from '../workspace/analysis/edited-sources.js';
import { releaseMemory } from '../workspace/analysis/heap.js';
import { lazyTextFile } from '../workspace/analysis/sources.js';
import { summariseAll } from '../workspace/analysis/summaries.js';
import { revisionOf } from './revision.js';
import { runTransforms, type Outcome, type Run } from './run-transforms.js';

/**
 * A rewrite makes types sharper and bodies simpler, so more may convert after it. The result is planned again in
 * memory until nothing does, which is what makes a second run find nothing. After a small change, a plan of only
 * what it affects tells whether the round is needed.
 */

/** Each round undoes one layer of accessors that call accessors. */
const MOST_ROUNDS = 8;

const FOLLOW_UP: Note = { kind: 'follow-up', message: 'It is applied only together with all earlier findings.' };

export interface Plan {
  findings: Planned[];
  /** The files as the findings leave them. */
  changes: FileChange[];
}

export async function withFollowUps(first: Plan, firstOutcome: Outcome, run: Run, analyst: Analyst): Promise<Plan> {
  if (run.transforms.builtIn.length === 0) return first;
  let plan = first;
  let latest = run;
  let fresh = first.changes;
  let outcome = firstOutcome;
  for (let round = 0; round < MOST_ROUNDS && fresh.length > 0; round++) {
    releaseMemory();
    latest = await runAfter(fresh, outcome.flows, latest, analyst);
    const paths = fresh.map(({ path }) => path);
    const revision = revisionOf(outcome.findings, paths, run.input.files.length);
    if (revision) {
      if (newsIn(await runTransforms({ ...latest, revision }), plan, latest).length === 0) break;
      releaseMemory();
    }
    outcome = await runTransforms(latest);
    const next = await settledRound(newsIn(outcome, plan, latest), latest, analyst);
    fresh = next.changes;
    plan = extended(plan, next);
  }
  return plan;
}

/** The files that built-in transforms change are planned again, so the parse that checks them summarises them too. */
export function settleIn(run: Run, findings: readonly Planned[], analyst: Analyst): Promise<Settlement> {
  const task = run.transforms.builtIn.length > 0 ? analyst.summarising : 'check';
  return settle(findings, (path) => run.sources.source(path), reparse(analyst, task));
}

/** The run of the built-in transforms on the changed files. */
async function runAfter(changes: readonly FileChange[], flows: FlowRecords, run: Run, analyst: Analyst): Promise<Run> {
  const sources = new EditedSources(run.settings.root, run.sources, changes);
  const changed = new Set(changes.map(({ path }) => path));
  const paths = run.input.files.map(({ path }) => path).filter((path) => changed.has(path));
  const summaries = await summariseAll(paths, sources, analyst, () => undefined);
  const byPath = new Map(summaries.map((summary) => [summary.path, summary]));
  const files = run.input.files.map((file) => ({ ...file, ...byPath.get(file.path) }));
  return {
    ...run,
    input: readingFrom(sources, { ...run.input, files }),
    sources,
    settings: { ...run.settings, allBlockers: false },
    reportsTrust: false,
    recalled: carriedOver(run.recalled?.searches ?? [], flows, [...changed]),
    transforms: { ...run.transforms, users: [] },
  };
}

/** A text file that is not edited stays the same object, and so keeps what has been worked out from it. */
export function readingFrom(sources: EditedSources, input: ProjectInput): ProjectInput {
  const reread = (file: TextFile): TextFile =>
    sources.isEdited(file.path) ? lazyTextFile(file.path, (path) => sources.text(path)) : file;
  return {
    ...input,
    textFiles: input.textFiles.map(reread),
    searchedFiles: input.searchedFiles.map(({ file, depth }) => ({ file: reread(file), depth })),
    source: (path) => sources.source(path),
  };
}

/** The findings that have edits, and those that are first turned down in this round. */
function newsIn(outcome: Outcome, plan: Plan, run: Run): Planned[] {
  const isInScope = ({ edits }: Planned): boolean => edits.every(({ path }) => run.scope.editable.has(path));
  const offered = identify(outcome.findings).filter(hasEdits).filter(isInScope);
  const ids = new Set(plan.findings.filter(hasEdits).map(({ id }) => id));
  for (const finding of offered) {
    while (ids.has(finding.id)) finding.id += 'f';
    ids.add(finding.id);
  }
  const reasons = new Map(plan.findings.map(({ id, blockers }) => [id, blockers[0]?.reason]));
  const isNews = (finding: Planned): boolean =>
    hasEdits(finding) || reasons.get(finding.id) !== finding.blockers[0]?.reason;
  return run.screen(offered).filter(isNews);
}

/** Keeps the findings whose edits hold. */
async function settledRound(findings: Planned[], run: Run, analyst: Analyst): Promise<Plan> {
  const { rejections, changes } = await settleIn(run, findings, analyst);
  return {
    findings: findings.filter((finding) => !rejections.has(finding) && (changes.length > 0 || !hasEdits(finding))),
    changes,
  };
}

/** A follow-up takes the place of the finding that left its property alone. */
function extended(plan: Plan, next: Plan): Plan {
  if (next.findings.length === 0) return plan;
  const follows = plan.findings.filter(hasEdits).map(({ id }) => id);
  const earlier = new Map(plan.changes.map((change) => [change.path, change]));
  const followUps = next.findings.map((finding) => ({
    ...relocated(finding, (location) => originalPlace(location, earlier.get(location.path))),
    ...(hasEdits(finding) && { notes: [...finding.notes, FOLLOW_UP], follows }),
  }));
  const taken = new Set(followUps.flatMap(({ id, properties }) => [id, ...properties]));
  const isReplaced = ({ id, subject }: Planned): boolean => taken.has(id) || taken.has(subject);
  const standing = plan.findings.filter((finding) => hasEdits(finding) || !isReplaced(finding));

  const changes = new Map(earlier);
  for (const change of next.changes) {
    changes.set(change.path, { ...change, before: earlier.get(change.path)?.before ?? change.before });
  }
  return { findings: [...standing, ...followUps], changes: realChanges([...changes.values()]) };
}

function relocated(finding: Planned, move: (location: Location) => Location): Planned {
  return {
    ...finding,
    location: move(finding.location),
    blockers: finding.blockers.map((blocker) => ({
      ...blocker,
      location: move(blocker.location),
      steps: blocker.steps.map(move),
    })),
    overruled: finding.overruled?.map((piece) => ({ ...piece, location: move(piece.location) })),
    outsideCalls: finding.outsideCalls.map(move),
  };
}

/** Where a line of the changed file stands in the original. */
function originalPlace(location: Location, change: FileChange | undefined): Location {
  if (!change) return location;
  const hunks = hunksOf(change.before.toString('latin1'), change.after.toString('latin1'), 0);
  const hunk = hunks.findLast(({ newStart }) => newStart < location.line);
  if (!hunk) return location;
  const line = location.line > hunk.newEnd ? location.line - hunk.newEnd + hunk.end : hunk.start + 1;
  return { ...location, line };
}
