import { untilUpgrade } from '../evidence.js';
import type { ClassTraces } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { isExposed, isHooked, isNarrowed } from '../change.js';
import type { Guard } from '../guard.js';
import { suspectedIn, tracedIn } from './class-evidence.js';

/** A container stands a proxy in for a lazy service. Until it took PHP's own lazy objects, that was a subclass. */
export function lazyServiceGuard(services: (project: Project) => ClassTraces, nativeProxies: Requirement): Guard {
  return function* (change, { project }) {
    const { owner, writable } = change;
    // A proxy that only implements an interface is generated in every version, and forwards methods.
    if (owner.facts.form === 'interface') {
      const message = `makes a lazy service, whose generated proxy may have to implement ${owner.name}.`;
      yield* suspectedIn('contract', services(project), owner, message);
      return;
    }
    const troublesProxy = isHooked(change) || isNarrowed(change) || (isExposed(change) && writable !== 'public');
    if (!troublesProxy || services(project).size === 0 || isMet(nativeProxies, project)) return;
    const needed = describeRequirement(nativeProxies, project);
    yield* untilUpgrade(
      needed,
      tracedIn(
        'framework-version',
        services(project),
        owner,
        (would) => `makes ${owner.name} a lazy service, whose proxy ${would} fail on such a property before ${needed}.`,
      ),
    );
  };
}
