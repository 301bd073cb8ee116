import { listOf } from '../base/list-of.js';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { HookshiftError } from '../base/failure.js';
import { fromRoot } from '../base/paths.js';
import type { ApplyOptions } from '../workspace/settings/options.js';
import { hasEdits, type Planned } from './planned.js';
import type { Session } from './session.js';
import type { FileBefore } from './write/journal.js';

const MAX_NAMED_FILES = 5;

export interface Written {
  findings: readonly Planned[];
  /** The files that the write itself looks after. */
  covered: readonly FileBefore[];
  /** Where the verify command writes its report. */
  report?: string;
}

/**
 * Throws unless what the plan read still bears out the findings. A test suite leaves reports, caches and generated
 * files behind, so a difference outside the project's own PHP counts only if a new plan comes out otherwise.
 */
export async function requireCurrentPlan(session: Session, written: Written, options: ApplyOptions): Promise<void> {
  const { covered, report } = written;
  const ids = written.findings.filter(hasEdits).map(({ id }) => id);
  const { root } = session.settings;
  const expected = [...covered.map(({ path }) => path), ...(report ? [fromRoot(root, resolve(root, report))] : [])];
  const { code, others } = session.inputs.differences(new Set(expected));
  if (code.length > 0) throw outdated(code);
  if (others.length === 0 || ids.length === 0) return;

  const message = `Planning again, since ${listOf(others, MAX_NAMED_FILES)} changed`;
  options.onProgress?.({ stage: 'verify', message });
  const originals = covered.flatMap(({ path, before }) => (before ? [{ path, after: before }] : []));
  const first = editsById(session.findings);
  const again = editsById(await session.planAgain(originals));
  if (ids.some((id) => !isDeepStrictEqual(first.get(id), again.get(id)))) throw outdated(others);
}

function editsById(findings: readonly Planned[]): Map<string, Planned['edits']> {
  return new Map(findings.filter(hasEdits).map(({ id, edits }) => [id, edits]));
}

function outdated(paths: readonly string[]): HookshiftError {
  return new HookshiftError(
    `${listOf(paths, MAX_NAMED_FILES)} changed since the plan was made, so run hookshift again`,
  );
}
