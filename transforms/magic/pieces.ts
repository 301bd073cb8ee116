import type { Location } from '../../src/base/location.js';
import { cached } from '../../src/base/maps.js';
import type { FileEdit } from '../../src/edit/edit.js';
import type { Evidence } from '../../src/guards/evidence.js';
import { isBlank } from '../../src/php/lines.js';
import type { ClassInfo } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import type { Finding } from '../finding.js';
import { connected } from './survey/groups.js';
import { removeTags } from './tags.js';

/** A finding that may have to be applied together with others. */
export interface Piece {
  finding: Finding;
  /** Pieces that share a bond become one finding. */
  bonds: unknown[];
  /** The `@property` and `@method` tags that go with it. */
  tags?: [owner: ClassInfo, member: string][];
}

export function findingFor(
  transform: string,
  subject: string,
  location: Location,
  details: Partial<Finding> = {},
): Finding {
  return {
    transform,
    subject,
    properties: [subject],
    location,
    outcome: 'converted',
    blockers: [],
    notes: [],
    edits: [],
    callSites: 0,
    outsideCalls: [],
    ...details,
  };
}

export function skippedFor(transform: string, subject: string, location: Location, blocker: Evidence): Finding {
  return findingFor(transform, subject, location, { outcome: 'skipped', blockers: [blocker] });
}

/** A new member whose place is after members that all go moves up to the class's brace, so that it leaves no blank line there. */
function reanchored(edits: FileEdit[], project: Project): FileEdit[] {
  return edits.map((edit) => {
    if (edit.start !== edit.end) return edit;
    const source = project.input.source(edit.path);
    let at = edit.start;
    for (let isMoving = true; isMoving;) {
      const removal = edits.find(({ path, tidy, end }) => tidy && path === edit.path && end === at);
      for (at = removal?.start ?? at; removal && isBlank(source.charAt(at - 1));) at--;
      isMoving = !!removal;
    }
    return at < edit.start && source[at - 1] === '{' ? { ...edit, start: at, end: at } : edit;
  });
}

/** Joins the pieces that depend on one another, or that edit one docblock. */
export function assemble(pieces: readonly Piece[], project: Project): Finding[] {
  return connected(pieces, ({ bonds, tags = [] }) => [...bonds, ...tags.map(([owner]) => owner)]).map((set) => {
    const findings = set.map(({ finding }) => finding);
    const [first] = findings as [Finding];
    const retired = new Map<ClassInfo, Set<string>>();
    for (const [owner, member] of set.flatMap(({ tags = [] }) => tags)) {
      cached(retired, owner, () => new Set<string>()).add(member);
    }
    const blockers = findings.flatMap((finding) => finding.blockers);
    return {
      ...first,
      blockers,
      transform: findings.every(({ transform }) => transform === first.transform)
        ? first.transform
        : (findings.find(({ transform }) => transform === 'magic') ?? findings.at(-1) ?? first).transform,
      properties: [...new Set(findings.flatMap(({ properties }) => properties))],
      outcome: set.length > 1 && blockers.length > 0 ? 'bridged' : first.outcome,
      notes: [...new Map(findings.flatMap(({ notes }) => notes).map((note) => [note.message, note])).values()],
      edits: [
        ...reanchored(
          findings.flatMap(({ edits }) => edits),
          project,
        ),
        ...[...retired].flatMap(([owner, members]) => removeTags(project, owner, members)),
      ],
      callSites: findings.reduce((sum, { callSites }) => sum + callSites, 0),
      outsideCalls: findings.flatMap(({ outsideCalls }) => outsideCalls),
    };
  });
}
