import { findInFamily, type ClassTraces } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { losesStoredData } from '../change.js';
import { traced } from '../evidence.js';
import type { Guard } from '../guard.js';

/** A guard for the classes whose objects wait in a queue in serialised form, and so outlive a deployment. */
export function queueGuard(queued: (project: Project) => ClassTraces): Guard {
  return (change, { project }) => {
    const { owner, name } = change;
    const trace = losesStoredData(change) ? findInFamily(queued(project), owner) : undefined;
    return (
      trace && traced('queued', trace, `puts ${owner.name} in a queue, where waiting objects would lose $${name}.`)
    );
  };
}
