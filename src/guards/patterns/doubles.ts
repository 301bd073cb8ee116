import type { Location } from '../../base/location.js';
import { append } from '../../base/maps.js';
import type { Call, ClassInfo, Method } from '../../project/model.js';
import { argumentsOf } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import type { PropertyChange } from '../change.js';
import { possible } from '../evidence.js';
import type { Guard } from '../guard.js';

/** A test double that the facts do not show as one: its class is not simply the first argument of its maker. */
export interface Double {
  class: ClassInfo;
  location: Location;
  /** The lower-case names of the methods that a partial double replaces. */
  only?: string[];
}

/** The methods of the change that a double can replace. */
function replaceableMethods({ hookBodies, replaced }: PropertyChange): Method[] {
  return [...hookBodies, ...replaced]
    .flatMap(({ owner, facts }) => owner?.methods.get(facts.key) ?? [])
    .filter(({ facts }) => facts.visibility !== 'private' && !facts.final);
}

/** A double answers calls and leaves properties uninitialised, so the calls must stay calls. */
export function replacedMethodGuard(
  findDouble: (method: Method, project: Project, change: PropertyChange) => Location | undefined,
): Guard {
  return (change, { project }) => {
    for (const method of replaceableMethods(change)) {
      const location = findDouble(method, project, change);
      if (location) return possible('mocked', location, `makes a test double that may replace ${method.facts.name}().`);
    }
    return undefined;
  };
}

export function doubleGuard(list: (project: Project) => Double[]): Guard {
  const byClass = perProject((project) => {
    const doubles = new Map<ClassInfo, Double[]>();
    for (const double of list(project)) append(doubles, double.class, double);
    return doubles;
  });
  return replacedMethodGuard(({ facts: { key } }, project, { owner }) => {
    const doubles = byClass(project);
    if (doubles.size === 0) return undefined;
    const declarers = [...owner.ancestors].filter((ancestor) => ancestor.methods.has(key));
    const candidates = [...owner.family, ...declarers].flatMap((relative) => doubles.get(relative) ?? []);
    return candidates.find(({ only }) => !only || only.includes(key))?.location;
  });
}

/** The doubles of the classes that the arguments at these positions name, themselves or in a list. */
export function doublesNamedBy(calls: Call[], positions: number[], project: Project): Double[] {
  return calls
    .flatMap((call) => argumentsOf(call, ...positions))
    .flatMap(({ file, value, location }) => {
      const type = project.typeOf(file, value);
      const names = [...type.atoms, ...(type.element?.atoms ?? [])].filter(({ form }) => form === 'name');
      return names.map((atom) => ({ class: atom.class, location }));
    });
}
