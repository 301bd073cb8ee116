import type { Trace } from '../../base/trace.js';
import { findInFamily, type ClassTraces } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { isNarrowed, type PropertyChange } from '../change.js';
import { suspected } from '../evidence.js';
import type { Guard } from '../guard.js';

/** A guard for a framework that assigns to public fields, which must then stay writable. */
export function outsideWriteGuard(findWriter: (change: PropertyChange, project: Project) => Trace | undefined): Guard {
  return (change, { project }) => {
    const trace = isNarrowed(change) ? findWriter(change, project) : undefined;
    const message = `lets a framework assign $${change.name} from outside ${change.owner.name}.`;
    return trace && suspected('framework-write', trace, message);
  };
}

/** The same for a framework that may assign any field of some classes. */
export function filledClassGuard(classes: (project: Project) => ClassTraces): Guard {
  return outsideWriteGuard(({ owner }, project) => findInFamily(classes(project), owner));
}
