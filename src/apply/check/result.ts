import { digest } from '../../base/digest.js';
import { lower } from '../../facts/type-ref.js';
import { certain } from '../../guards/evidence.js';
import type { ProjectInput } from '../../project/project-input.js';
import type { Analyst } from '../../workspace/analysis/analyst.js';
import { PlanMemory } from '../../workspace/analysis/plan-memory.js';
import type { Sources } from '../../workspace/analysis/sources.js';
import { packedFrom } from '../../workspace/analysis/summaries.js';
import type { Settings } from '../../workspace/settings/settings.js';
import type { FileChange } from '../migration.js';
import { hasEdits, withRejections, type Planned, type Rejection } from '../planned.js';
import { brokenAccesses, type BrokenAccess } from './accesses.js';
import { changesOf, type SourceOf } from './edited-files.js';
import { reparse } from './reparse.js';
import { settle, settleWhole } from './settle.js';

/** The program that the findings were planned for. */
export interface Original {
  input: ProjectInput;
  sources: Sources;
  settings: Pick<Settings, 'wholeClasses'>;
}

export interface Result {
  findings: Planned[];
  changes: FileChange[];
}

/** Skips the findings whose edits conflict, do not parse or break a member access, and gives the files of the rest. */
export async function checkedResult(planned: Planned[], original: Original, analyst: Analyst): Promise<Result> {
  const sourceOf: SourceOf = (path) => original.sources.source(path);
  const { rejections, changes } = await (original.settings.wholeClasses ? settleWhole : settle)(
    planned,
    sourceOf,
    reparse(analyst, analyst.summarising),
  );
  const findings = withRejections(planned, rejections);

  // A user's transform may mean to change the program.
  const editing = findings.filter(hasEdits);
  const builtIn = editing.filter(({ opaque }) => !opaque);
  const judged = builtIn.length === editing.length ? changes : changesOf(builtIn, sourceOf);
  const faults = new Map<Planned, Rejection>();
  for (const access of judged.length > 0 ? brokenBy(judged, original, analyst) : []) {
    for (const culprit of culpritsOf(access, builtIn, sourceOf)) {
      if (!faults.has(culprit) && !isOverruled(access, culprit)) faults.set(culprit, rejectionFor(access));
    }
  }
  return faults.size > 0 ? checkedResult(withRejections(findings, faults), original, analyst) : { findings, changes };
}

/** The verdict is remembered as a plan is. The facts of the edited files are in the cache since they were parsed. */
function brokenBy(changes: readonly FileChange[], { input, sources }: Original, analyst: Analyst): BrokenAccess[] {
  const edited = new Map(changes.map(({ path, after }) => [path, { bytes: after, digest: digest(after) }]));
  const subject = ['accesses', [...edited].map(([path, content]) => [path, content.digest])];
  const memory = new PlanMemory(analyst.cache, sources, { ...input, textFiles: [], searchedFiles: [] }, subject);
  return memory.resultOf((before) => {
    const files = before.files.map((file) => {
      const { path } = file;
      const content = edited.get(path);
      return content ? { path, packed: packedFrom(analyst.one(analyst.summarising, content), path, sources) } : file;
    });
    return brokenAccesses(before, { ...before, files });
  });
}

/** Those that are about the member, or else those that edit its name where it is used or declared. */
function culpritsOf({ name, location, relatives }: BrokenAccess, findings: Planned[], sourceOf: SourceOf): Planned[] {
  const members = new Set(relatives.map((owner) => lower(`${owner.name}::${name}`)));
  const isMember = (member: string | undefined): boolean => !!member && members.has(lower(member.replace('::$', '::')));
  const owning = findings.filter(
    ({ properties, edits }) => properties.some(isMember) || edits.some(({ removedMethod }) => isMember(removedMethod)),
  );
  if (owning.length > 0) return owning;
  const paths = new Set([location.path, ...relatives.map(({ path }) => path)]);
  const spells = (text: unknown): boolean => typeof text === 'string' && text.split(/[^\w\x80-\xff]+/).includes(name);
  const isMagic = (member = ''): boolean => /::__[gs]et$/i.test(member);
  return findings.filter(({ edits }) =>
    edits.some(
      ({ path, start, end, parts, removedMethod }) =>
        paths.has(path) && (isMagic(removedMethod) || [sourceOf(path).slice(start, end), ...parts].some(spells)),
    ),
  );
}

/** Whether it is a call that stays on the user's word. */
function isOverruled({ location: { path }, originalLines }: BrokenAccess, { overruled = [] }: Planned): boolean {
  return overruled.some(({ location }) => location.path === path && originalLines.includes(location.line));
}

function rejectionFor({ kind, name, className, location }: BrokenAccess): Rejection {
  const messages = {
    call: `would still call ${name}(), which ${className} no longer has.`,
    read: `would read $${name}, which ${className} does not offer there.`,
    write: `would write $${name}, which ${className} does not allow there.`,
  };
  return certain('invalid-result', location, messages[kind]);
}
