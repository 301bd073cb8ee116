import { findInFamily, type ClassTraces } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { isExposed, isHooked, isNarrowed } from '../change.js';
import { suspected, traced } from '../evidence.js';
import type { Guard } from '../guard.js';

/** A container stands a proxy in for a lazy service. Until it took PHP's own lazy objects, that was a subclass. */
export function lazyServiceGuard(services: (project: Project) => ClassTraces, nativeProxies: Requirement): Guard {
  return (change, { project }) => {
    const { owner, writable } = change;
    const trace = findInFamily(services(project), owner);
    if (!trace) return undefined;
    // A proxy that only implements an interface is generated in every version, and forwards methods.
    if (owner.facts.form === 'interface') {
      const message = `makes a lazy service, whose generated proxy may have to implement ${owner.name}.`;
      return suspected('contract', trace, message);
    }
    const troublesProxy = isHooked(change) || isNarrowed(change) || (isExposed(change) && writable !== 'public');
    if (!troublesProxy || isMet(nativeProxies, project)) return undefined;
    const needed = describeRequirement(nativeProxies, project);
    const message = `makes ${owner.name} a lazy service, whose proxy handles such a property from ${needed}.`;
    return traced('framework-version', trace, message);
  };
}
