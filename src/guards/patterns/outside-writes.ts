import { traceAt, type Trace } from '../../base/trace.js';
import { locate, type Call } from '../../project/model.js';
import { tracesInFamily, type ClassTraces } from '../../query/class-traces.js';
import { stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isNarrowed, type PropertyChange } from '../change.js';
import { suspected } from '../evidence.js';
import type { Guard } from '../guard.js';

/** A guard for a framework that assigns to public fields, which must then stay writable. */
export function outsideWriteGuard(findWriters: (change: PropertyChange, project: Project) => Iterable<Trace>): Guard {
  return function* (change, { project }) {
    const message = `may let a framework assign $${change.name} from outside ${change.owner.name}.`;
    for (const trace of isNarrowed(change) ? findWriters(change, project) : []) {
      yield suspected('framework-write', trace, message);
    }
  };
}

/** The same for a framework that may assign any field of some classes. */
export function filledClassGuard(classes: (project: Project) => ClassTraces): Guard {
  return outsideWriteGuard(({ owner }, project) => tracesInFamily(classes(project), owner));
}

/** The same for calls whose first argument names the field. */
export function namedWriteGuard(listCalls: (project: Project) => Call[]): Guard {
  const calls = perProject(listCalls);
  return outsideWriteGuard(({ name }, project) =>
    calls(project)
      .filter(({ file, facts }) => stringAt(file, facts.args[0]) === name)
      .map((call) => traceAt(locate(call), 'possible')),
  );
}
