import type { ClassTraces } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { losesStoredData } from '../change.js';
import type { Guard } from '../guard.js';
import { tracedIn } from './class-evidence.js';

/** A guard for the classes whose objects wait in a queue in serialised form, and so outlive a deployment. */
export function queueGuard(queued: (project: Project) => ClassTraces): Guard {
  return function* (change, { project }) {
    const { owner, name } = change;
    if (!losesStoredData(change)) return;
    yield* tracedIn(
      'queued',
      queued(project),
      owner,
      (would) => `puts ${owner.name} in a queue, where waiting objects ${would} lose $${name}.`,
    );
  };
}
