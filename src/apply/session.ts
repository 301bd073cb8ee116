import { HookshiftError } from '../base/failure.js';
import type { AccessorPolicy } from '../rewrite/transform.js';
import type { Inputs } from '../workspace/analysis/inputs.js';
import type { Notice } from '../workspace/notice.js';
import type { Settings } from '../workspace/settings/settings.js';
import { changesOf, type SourceOf } from './check/edited-files.js';
import type { FileChange, Migration, Step } from './migration.js';
import type { ModernProperty } from './modern-properties.js';
import type { PhpRequirements } from './php-requirements.js';
import { published, type Planned, type Rejection } from './planned.js';
import type { WriteState } from './write/write-state.js';

/** What the verify command has shown so far. */
export interface Lessons {
  /** The properties for which trust in the tests was wrong. */
  refuted: ReadonlySet<string>;
  refuse: (finding: Planned) => Rejection | undefined;
}

export type Replan = (lessons: Lessons) => Promise<Planned[]>;

/** What stands behind a `Migration`, hidden from the library's user. */
export interface Session {
  settings: Settings;
  accessors: AccessorPolicy;
  filesAnalysed: number;
  /** Of the classes that are candidates. */
  modernProperties: ModernProperty[];
  /** In the order in which they win conflicts. */
  findings: Planned[];
  /** Without those to composer.json, which follow from them. */
  changes: FileChange[];
  requirements: PhpRequirements;
  inputs: Inputs;
  /** Plans from the start, with these contents in place of what is on disk. */
  planAgain: (contents: readonly Pick<FileChange, 'path' | 'after'>[]) => Promise<Planned[]>;
  /** Absent where leaving a finding out does nothing to the others. */
  replan?: Replan;
  notices: Notice[];
  steps: Step[];
  sourceOf: SourceOf;
  /** As it was before the first file was read. */
  writeState: WriteState;
  applied: boolean;
  verifyRuns: number;
}

const sessions = new WeakMap<Migration, Session>();

export function migrationOf(session: Session): Migration {
  const { settings, accessors, filesAnalysed, findings, notices, applied, verifyRuns, requirements } = session;
  const changes = requirements.addedTo(session.changes);
  const byId = new Map(findings.map((finding, position) => [finding.id, { finding, position }]));
  const migration: Migration = {
    root: settings.root,
    accessors,
    filesAnalysed: filesAnalysed + changes.length - session.changes.length,
    findings: published(findings),
    notices: [...notices, ...requirements.notices(session.changes)],
    steps: session.steps,
    applied,
    verifyRuns,
    changes(only): FileChange[] {
      if (!only) return [...changes];
      const chosen = [...new Set(only)].map((id) => byId.get(id) ?? unknownFinding(id));
      const inOrder = chosen.sort((a, b) => a.position - b.position).map(({ finding }) => finding);

      return requirements.addedTo(changesOf(inOrder, session.sourceOf));
    },
    changesBy(id): FileChange[] {
      const { finding } = byId.get(id) ?? unknownFinding(id);
      return changesOf([finding], session.sourceOf);
    },
  };
  sessions.set(migration, session);
  return migration;
}

export function sessionOf(migration: Migration): Session {
  const session = sessions.get(migration);
  if (!session) throw new HookshiftError('expected the very object that plan() returned');
  return session;
}

export function unknownFinding(id: string): never {
  throw new HookshiftError(`no finding has the id ${id}`);
}
