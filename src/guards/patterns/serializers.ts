import { append } from '../../base/maps.js';
import { traceAt, weakened } from '../../base/trace.js';
import { UNKNOWN } from '../../facts/facts.js';
import type { Sink } from '../../graph/ask/reach.js';
import { locate, type Call, type ClassInfo, type Method } from '../../project/model.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import {
  argumentsOf,
  reaching,
  searched,
  tracesOfClass,
  union,
  withDescendants,
  type ClassTraces,
} from '../../query/class-traces.js';
import { projectClassesIn, projectClassesInText } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { classesOf, type Type } from '../../types/type.js';
import type { Evidence } from '../evidence.js';
import { tracedIn } from './class-evidence.js';

/** What serializers have in common: they take an object or a class's name, and go on to the objects within. */

/** The arguments at a position of the calls into dependencies, by these names, that have at least so many. */
function sinksAt(project: Project, keys: string[], position: number, fewest: number): Sink[] {
  const calls = callsNamed(project, ...keys).filter(
    (call) => call.facts.args.length >= fewest && leavesProject(call, project),
  );
  return calls.flatMap((call) => argumentsOf(call, position));
}

/** The classes that reach `serialize($value, $format)`, or the first argument of the other calls. */
export function encodedBy(project: Project, ...others: string[]): ClassTraces {
  return reaching(project, [...sinksAt(project, ['serialize'], 0, 2), ...sinksAt(project, others, 0, 1)], 'everything');
}

/** The classes that the second argument of the calls names. Their literal arguments must be recorded. */
export function decodedBy(project: Project, ...keys: string[]): ClassTraces {
  const lists = callsNamed(project, ...keys).flatMap((call) =>
    listedClasses(call, project).map((owner) => [owner, traceAt(locate(call), 'possible')] as const),
  );
  return union(reaching(project, sinksAt(project, keys, 1, 2), 'value', true), new Map(lists));
}

/** A list is asked for as `Post::class . '[]'`, whose class no flow shows. */
function listedClasses(call: Call, project: Project): ClassInfo[] {
  const { file, facts } = call;
  const type = facts.literals?.[1];
  if (typeof type === 'string' && !type.includes('*')) return projectClassesInText(type, project);
  const isPlainName = !facts.labels && file.kindOf(facts.args[1] ?? UNKNOWN) === 'className';
  const isBuilt = facts.args.length > 1 && !isPlainName && leavesProject(call, project);
  return isBuilt ? projectClassesIn(file, project) : [];
}

/** Adds the objects within these: what their fields hold, what their getters return, and the associated ones. */
export function withNested(
  traces: ClassTraces,
  associated: (owner: ClassInfo, project: Project) => ClassInfo[],
  project: Project,
): ClassTraces {
  const roots = withDescendants(traces);
  const holders = new Map<ClassInfo, ClassInfo[]>([...roots.keys()].map((root) => [root, []]));
  for (const outer of holders.keys()) {
    const layers = [...outer.ancestors].filter(({ inProject }) => inProject);
    for (const inner of layers.flatMap((owner) => [...heldClasses(owner, project), ...associated(owner, project)])) {
      if (inner.inProject) append(holders, inner, outer);
    }
  }
  return searched([...holders.keys()], function* (instance) {
    const around = new Set([instance]);
    for (const outer of around) {
      for (const trace of tracesOfClass(roots, outer)) yield outer === instance ? trace : weakened(trace);
      for (const next of holders.get(outer) ?? []) around.add(next);
    }
  });
}

function heldClasses(owner: ClassInfo, project: Project): ClassInfo[] {
  const getters = [...owner.methods.values()].filter(({ facts }) => facts.accessor && facts.visibility === 'public');
  const stored = [...owner.fields.values()].map((field) => project.fieldType(field));
  const returned = getters.map(({ file, facts }) => project.typeOf(file, facts.returns));
  return [...stored, ...returned].flatMap(classesIn);
}

function classesIn({ atoms, element }: Type): ClassInfo[] {
  const direct = atoms.flatMap((atom) => [...classesOf(atom), ...atom.args.flatMap(classesIn)]);
  return element ? [...direct, ...classesIn(element)] : direct;
}

/** A serializer finds the public accessors of the classes by their names. */
export function* calledAccessor({ owner, facts }: Method, classes: ClassTraces): Generator<Evidence> {
  if (facts.visibility !== 'public') return;
  yield* tracedIn(
    'serializer',
    classes,
    owner,
    (would) => `lets the serializer reach ${owner.name}, where it ${would} miss ${facts.name}().`,
  );
}
