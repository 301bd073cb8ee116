import type { Location } from '../../base/location.js';
import { lower } from '../../facts/type-ref.js';
import { locate, type Call, type Method } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { findConfiguredMember } from '../../query/configured-members.js';
import { stringsIn } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isOpen } from '../../types/type.js';
import { attributeOf, isSetter } from '../accessor-names.js';
import { suspected } from '../evidence.js';
import type { MethodGuard } from '../guard.js';

/** Guards against calls such as `$service->{'set' . $key}($value)` on an object that no search can trace. */

/** A name that is built from an accessor's prefix and something computed. */
const BUILT_ACCESSOR = /^(?:get|set|is|has)_?\*$/;

interface BuiltCall {
  pattern: string;
  location: Location;
}

/** A name may be built in one method and called in another, so any in the file counts for a call of any name. */
function builtPatterns({ file, facts }: Call, project: Project): string[] {
  const patterns = project.namesOf(file, facts.computed);
  const candidates = patterns.includes('*') ? [...patterns, ...stringsIn(file)] : patterns;
  return candidates.map(lower).filter((pattern) => BUILT_ACCESSOR.test(pattern));
}

/** The calls whose receiver's class is not known, once for each pattern. */
const callsOnUnknown = perProject((project): BuiltCall[] => {
  const calls: BuiltCall[] = [];
  for (const call of project.catalogue.computedCalls) {
    for (const pattern of builtPatterns(call, project)) {
      if (call.facts.named === 'check') continue;
      if (isOpen(project.typeOf(call.file, call.facts.target))) calls.push({ pattern, location: locate(call) });
    }
  }
  return calls;
});

/** A guard for code that builds the names of accessors from data. `findCallers` gives its places, for a method. */
export function builtNameGuard(findCallers: (method: Method, project: Project) => Location[]): MethodGuard {
  return (method, _, { project }) => {
    const { owner, facts } = method;
    const callers = facts.visibility === 'public' ? findCallers(method, project) : [];
    const source = callers.length > 0 && findConfiguredMember(method, attributeOf(method), isSetter(method), project);
    if (!source) return [];
    const message = `may build the name ${facts.name} from the data at ${source.path}:${source.line}, for a ${owner.name}.`;
    return callers.map((location) =>
      suspected('computed-name', { location, certainty: 'possible', steps: [source] }, message),
    );
  };
}

export const builtName = builtNameGuard(({ facts }, project) =>
  callsOnUnknown(project).flatMap(({ pattern, location }) => (matchesPattern(pattern, facts.key) ? location : [])),
);
