import { cached } from '../../base/maps.js';
import type { FileEdit } from '../../edit/edit.js';
import { isBlank } from '../../php/lines.js';
import type { ClassInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { removeTags } from '../declarations/tags.js';
import type { Finding } from '../finding.js';
import { connected } from './connected.js';

/** A finding that may have to be applied together with others. */
export interface Draft {
  finding: Finding;
  /** Drafts that share a bond become one finding. */
  bonds: unknown[];
  /** The `@property` and `@method` tags that go with it. */
  tags?: [owner: ClassInfo, member: string][];
}

/**
 * A new member whose place is after members that all go moves up to the class's brace, so that it leaves no blank
 * line there.
 */
function reanchored(edits: FileEdit[], project: Project): FileEdit[] {
  return edits.map((edit) => {
    if (edit.start !== edit.end) return edit;
    const source = project.input.source(edit.path);
    const removalUpTo = (offset: number): FileEdit | undefined =>
      edits.find(({ path, tidy, end }) => tidy && path === edit.path && end === offset);
    let at = edit.start;
    for (let removal = removalUpTo(at); removal; removal = removalUpTo(at)) {
      at = removal.start;
      while (isBlank(source.charAt(at - 1))) at--;
    }
    return at < edit.start && source[at - 1] === '{' ? { ...edit, start: at, end: at } : edit;
  });
}

function tagRemovals(drafts: readonly Draft[], project: Project): FileEdit[] {
  const retired = new Map<ClassInfo, Set<string>>();
  for (const [owner, member] of drafts.flatMap(({ tags = [] }) => tags)) {
    cached(retired, owner, () => new Set<string>()).add(member);
  }
  return [...retired].flatMap(([owner, members]) => removeTags(project, owner, members));
}

/** A finding of several transforms counts as one of `magic`, or else of the last. */
function leaderOf(first: Finding, findings: Finding[]): Finding {
  if (findings.every(({ transform }) => transform === first.transform)) return first;
  return findings.find(({ transform }) => transform === 'magic') ?? findings.at(-1) ?? first;
}

function join(first: Finding, drafts: readonly Draft[], project: Project): Finding {
  const findings = drafts.map(({ finding }) => finding);
  const blockers = findings.flatMap((finding) => finding.blockers);
  const notes = findings.flatMap((finding) => finding.notes);
  const edits = findings.flatMap((finding) => finding.edits);
  return {
    ...first,
    blockers,
    transform: leaderOf(first, findings).transform,
    properties: [...new Set(findings.flatMap(({ properties }) => properties))],
    accessors: findings.flatMap(({ accessors = [] }) => accessors),
    outcome: drafts.length > 1 && blockers.length > 0 ? 'bridged' : first.outcome,
    notes: [...new Map(notes.map((note) => [note.message, note])).values()],
    edits: [...reanchored(edits, project), ...tagRemovals(drafts, project)],
    callSites: findings.reduce((sum, { callSites }) => sum + callSites, 0),
    outsideCalls: findings.flatMap(({ outsideCalls }) => outsideCalls),
  };
}

/** Joins the drafts that depend on one another, or that edit one docblock. */
export function assemble(drafts: readonly Draft[], project: Project): Finding[] {
  const sets = connected(drafts, ({ bonds, tags = [] }) => [...bonds, ...tags.map(([owner]) => owner)]);
  return sets.flatMap((set) => (set[0] ? join(set[0].finding, set, project) : []));
}
