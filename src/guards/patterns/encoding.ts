import { shortName } from '../../facts/type-ref.js';
import type { Sink } from '../../graph/ask/reach.js';
import type { Call, ClassInfo } from '../../project/model.js';
import { callsNamed, classCalled, constructionsOf, leavesProject } from '../../query/calls.js';
import { argumentsOf, descendingFrom, resultOf, showing } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isExposed, isReshaped } from '../change.js';
import type { Guard } from '../guard.js';
import { tracedIn } from './class-evidence.js';

/** The ways in which a framework hands a value to `json_encode`, or lists its public properties. */
export interface Encoders {
  /** The keys of the methods and functions that encode their arguments. */
  calls?: string[];
  /** Static methods that do, by their key, each with the short names of its classes. */
  staticCalls?: [key: string, classes: RegExp][];
  /** The short names of the classes whose constructors do. */
  responses?: RegExp;
  /** Ancestors, each with the keys of the methods whose result is encoded. */
  results?: [ancestor: string, keys: RegExp][];
  /** Any other values. */
  values?: (project: Project) => Sink[];
}

export function encodingGuard(encoders: Encoders): Guard {
  const encoded = perProject((project) => showing(project, encodedValues(encoders, project)));
  return function* (change, { project }) {
    const { owner, name } = change;
    if (!isExposed(change) && !isReshaped(change)) return;
    yield* tracedIn(
      'state-observed',
      encoded(project),
      owner,
      (would) => `has the framework encode a ${owner.name}, which ${would} now show $${name}.`,
    );
  };
}

/** What the matching public methods of the classes return. */
export function resultsOf(owners: Iterable<ClassInfo>, keys: RegExp, project: Project): Sink[] {
  return [...owners]
    .flatMap((owner) => [...owner.methods.values()])
    .filter(
      (method) => keys.test(method.facts.key) && method.facts.visibility === 'public' && !project.returnsThis(method),
    )
    .map((method) => resultOf(method));
}

function encodedValues(encoders: Encoders, project: Project): Sink[] {
  const passed = encodingCalls(encoders, project).flatMap((call) => argumentsOf(call));
  const returned = (encoders.results ?? []).flatMap(([ancestor, keys]) =>
    resultsOf(descendingFrom(project, ancestor).keys(), keys, project),
  );
  return [...passed, ...returned, ...(encoders.values?.(project) ?? [])];
}

function encodingCalls({ calls = [], staticCalls = [], responses }: Encoders, project: Project): Call[] {
  const isForeign = (name: string, classes: RegExp | undefined): boolean =>
    !!classes?.test(shortName(name)) && !project.hierarchy.projectClass(name);
  const onClasses = staticCalls.flatMap(([key, classes]) =>
    callsNamed(project, key).filter((call) => isForeign(classCalled(call), classes)),
  );
  const constructed = [...constructionsOf(project)].flatMap(([name, found]) =>
    isForeign(name, responses) ? found : [],
  );
  const byName = callsNamed(project, ...calls).filter(
    (call) => call.facts.args.length > 0 && leavesProject(call, project),
  );
  return [...onClasses, ...constructed, ...byName];
}
