import type { Location } from '../../base/location.js';
import { append } from '../../base/maps.js';
import { locate, type Call, type ClassInfo, type Method } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { argumentsOf } from '../../query/class-traces.js';
import { recordedDoubles, type Double } from '../../query/doubles/doubles.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import type { PropertyChange } from '../change.js';
import { possible } from '../evidence.js';
import type { Guard } from '../guard.js';
import { affects } from '../method/doubles.js';

export function doubleAt(call: Call, doubled: ClassInfo, only?: string[]): Double {
  return { class: doubled, location: locate(call), scope: call.scope, only };
}

/** The methods of the change that a double can replace. */
export function replaceableMethods({ hookBodies, replaced }: PropertyChange): Method[] {
  return [...hookBodies, ...replaced]
    .flatMap(({ owner, facts }) => owner?.methods.get(facts.key) ?? [])
    .filter(({ facts }) => facts.visibility !== 'private' && !facts.final);
}

/** A double answers calls and leaves properties uninitialised, so the calls must stay calls. Most projects `list` none. */
export function replacedMethodGuard(
  list: (project: Project) => readonly unknown[],
  findDoubles: (method: Method, project: Project, change: PropertyChange) => Iterable<Location>,
): Guard {
  return function* (change, { project }) {
    for (const method of list(project).length > 0 ? replaceableMethods(change) : []) {
      for (const location of findDoubles(method, project, change)) {
        yield possible('mocked', location, `makes a test double that may replace ${method.facts.name}().`);
      }
    }
  };
}

/** For the doubles that the facts do not show as such: their class is not simply the first argument of their maker. */
export function doubleGuard(list: (project: Project) => Double[]): Guard {
  const byClass = perProject((project) => {
    const doubles = new Map<ClassInfo, Double[]>();
    for (const double of list(project)) append(doubles, double.class, double);
    return doubles;
  });
  return replacedMethodGuard(perProject(list), (method, project, { owner, tagged }) => {
    const { key } = method.facts;
    const doubles = byClass(project);

    const declarers = [...owner.ancestors].filter((ancestor) => ancestor.methods.has(key));
    const candidates = [...owner.family, ...declarers].flatMap((relative) => doubles.get(relative) ?? []);
    return candidates
      .filter((double) => double.replacesClass === true || affects(double, method, project, tagged))
      .map(({ location }) => location);
  });
}

/** The doubles of the classes that the arguments at these positions name, themselves or in a list. */
export function doublesNamedBy(calls: Call[], positions: number[], project: Project): Double[] {
  return calls.flatMap((call) =>
    argumentsOf(call, ...positions).flatMap(({ file, value }) => {
      const type = project.typeOf(file, value);
      const names = [...type.atoms, ...(type.element?.atoms ?? [])].filter(({ form }) => form === 'name');
      return names.map((atom) => doubleAt(call, atom.class));
    }),
  );
}

/** The recorded doubles, parted into those that calls by these names make, and the others. */
export function partedByMaker(project: Project, makers: string[]): { made: Double[]; others: Double[] } {
  const placeOf = ({ path, line }: Location): string => `${path}:${line}`;
  const places = new Set(callsNamed(project, ...makers).map((call) => placeOf(locate(call))));
  const isMade = ({ location }: Double): boolean => places.has(placeOf(location));
  const doubles = recordedDoubles(project);
  return { made: doubles.filter(isMade), others: doubles.filter((double) => !isMade(double)) };
}
