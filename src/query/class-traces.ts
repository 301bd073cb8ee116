import { firstOf } from '../base/lazy-search.js';
import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import { traceAt, type Certainty, type Trace } from '../base/trace.js';
import type { Annotated } from '../facts/facts.js';
import type { GuessLimit } from '../graph/ask/observers.js';
import type { Reach, Sink } from '../graph/ask/reach.js';
import type { Traversal } from '../graph/ask/traversal.js';
import { SEVERAL } from '../graph/core/network.js';
import { locate, type Call, type ClassInfo, type FunctionInfo } from '../project/model.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';
import { mostGuessesToShow } from './shown-state.js';

/** Classes that have something in common, each with the way to the place that shows it. */
export type ClassTraces = Map<ClassInfo, Trace>;

/** The entry of the class or of a descendant, whose objects have the class's members too. */
export function findInFamily<T>(entries: ReadonlyMap<ClassInfo, T>, owner: ClassInfo): T | undefined {
  if (entries.size === 0) return undefined;
  return entries.get(owner) ?? entries.get(owner.descendants.find((member) => entries.has(member)) ?? owner);
}

/** Metadata is inherited. */
export function withDescendants(traces: ClassTraces): ClassTraces {
  return searched(
    [...traces.keys()].flatMap(({ family }) => family),
    function* ({ ancestors }) {
      for (const ancestor of ancestors) yield* tracesOfClass(traces, ancestor);
    },
  );
}

export function union(...parts: ClassTraces[]): ClassTraces {
  return searched(
    parts.flatMap((part) => [...part.keys()]),
    function* (instance) {
      for (const part of parts) yield* tracesOfClass(part, instance);
    },
  );
}

/** The call's arguments at these positions; all of them where none is given, or some are named or spread. */
export function argumentsOf(call: Call, ...positions: number[]): Sink[] {
  const { args, labels } = call.facts;
  const chosen = labels || positions.length === 0 ? args : args.filter((_, position) => positions.includes(position));
  return chosen.map((value) => ({ file: call.file, value, location: locate(call) }));
}

export function resultOf(declaration: FunctionInfo, location = locate(declaration)): Sink {
  return { file: declaration.file, value: declaration.facts.returns, location };
}

const searches = new WeakMap<ClassTraces, (instance: ClassInfo) => Iterable<Trace>>();

/** The classes that are seen to reach the sinks. With `names`, a class name counts as its class. */
export function reaching(project: Project, sinks: Sink[], traversal: Traversal, names = false): ClassTraces {
  return sinks.length === 0
    ? new Map<ClassInfo, Trace>()
    : tracesOf(project.observers.reach(sinks, traversal, names), () => SEVERAL, project);
}

/** The same for sinks that only show the public state of what they get, as JSON does. */
export function showing(project: Project, sinks: Sink[], traversal: Traversal = 'json'): ClassTraces {
  return sinks.length === 0
    ? new Map<ClassInfo, Trace>()
    : tracesOf(project.observers.reach(sinks, traversal), mostGuessesToShow, project);
}

function tracesOf(reach: Reach<Sink>, limit: GuessLimit, { observers, classes, passesRemote }: Project): ClassTraces {
  const hasBlind = reach.blind.length > 0 && !passesRemote;
  function* all(instance: ClassInfo): Generator<Trace> {
    for (const ways of [
      reach.of(instance, limit(instance)),
      hasBlind ? reach.blindlyOf(instance, limit(instance)) : [],
    ]) {
      for (const reached of ways) yield observers.traceOf(reached);
    }
  }
  const found = [...reach.classes].filter(
    ([instance, guesses]) => guesses <= limit(instance) && !(passesRemote && guesses === SEVERAL),
  );
  const instances = [
    ...found.map(([instance]) => instance),
    ...(hasBlind ? classes.filter((instance) => !all(instance).next().done) : []),
  ];
  return searched(instances, all);
}

/** The classes, with a search that finds at least one trace for each. */
export function searched(classes: ClassInfo[], all: (instance: ClassInfo) => Iterable<Trace>): ClassTraces {
  const traces: ClassTraces = new Map(classes.map((instance) => [instance, firstTrace(() => all(instance))]));
  searches.set(traces, all);
  return traces;
}

/** Most of the classes that reach a sink are never asked about. */
function firstTrace(traces: () => Iterable<Trace>): Trace {
  let first: Trace | undefined;
  const found = (): Trace => (first ??= firstOf(traces(), (trace) => trace) as Trace);
  return {
    get location(): Location {
      return found().location;
    },
    get certainty(): Certainty {
      return found().certainty;
    },
    get isRemote(): boolean | undefined {
      return found().isRemote;
    },
    get steps(): Iterable<Location> {
      return found().steps;
    },
  };
}

/** Each way by which exactly this class is among them. */
export function tracesOfClass(traces: ClassTraces, instance: ClassInfo): Iterable<Trace> {
  const trace = traces.get(instance);
  return trace ? (searches.get(traces)?.(instance) ?? [trace]) : [];
}

/** Those of the class and of its descendants. */
export function* tracesInFamily(traces: ClassTraces, owner: ClassInfo): Generator<Trace> {
  for (const member of traces.size > 0 ? owner.family : []) yield* tracesOfClass(traces, member);
}

const byAnnotation = perProject((project) => {
  const uses = new Map<string, [ClassInfo, line: number][]>();
  for (const owner of project.classes) {
    const add = ({ annotations, line }: Annotated): void => {
      for (const annotation of annotations ?? []) {
        if (!annotation.startsWith('@')) append(uses, annotation, [owner, line]);
      }
    };
    add(owner.facts);
    owner.facts.fields.forEach(add);
    for (const method of owner.methods.values()) add(method.facts);
  }
  return uses;
});

/** The classes that carry a matching attribute or annotation, themselves or on a member. */
export function annotatedWith(project: Project, pattern: RegExp): ClassTraces {
  const traces: ClassTraces = new Map();
  for (const [annotation, uses] of byAnnotation(project)) {
    if (!pattern.test(annotation)) continue;
    for (const [owner, line] of uses) cached(traces, owner, () => traceAt({ path: owner.file.path, line }, 'certain'));
  }
  return traces;
}

export const descendantsByName = perProject((project) => {
  const descendants = new Map<string, ClassInfo[]>();
  for (const owner of project.classes) {
    for (const ancestor of owner.ancestors) {
      if (ancestor.descendants[0] === owner) descendants.set(ancestor.facts.name, ancestor.descendants);
    }
  }
  return descendants;
});

/** The project's classes that extend, implement or use one of these, whether it is installed or not. */
export function descendingFrom(project: Project, ...ancestors: string[]): ClassTraces {
  const owners = ancestors.flatMap((name) => descendantsByName(project).get(name) ?? []);
  return new Map(owners.map((owner) => [owner, traceAt(locate(owner), 'certain')]));
}
