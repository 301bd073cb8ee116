import type { Location } from '../../base/location.js';
import type { ObservationKind } from '../../facts/facts.js';
import { OBSERVERS } from '../../facts/summary/builtins/observers.js';
import {
  locate,
  unpassedTerm,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import type { Exit, ExitKind, Place } from '../model.js';
import { NOWHERE, type Node } from '../core/network.js';
import type { Graph } from '../graph.js';
import { namesOf } from '../names.js';
import { isGivenArgument } from './given-arguments.js';
import type { Traversal } from './traversal.js';

/**
 * Computed member names are observed too: in calls, and in uses of a property on another object. An `outside-use` is a
 * use of a written name on another object.
 */
export type SinkKind = ObservationKind | ExitKind | 'computed-call' | 'computed-use' | 'outside-use' | 'eval';

/** Code that looks at objects. */
export interface Observer {
  location: Location;
  /** The file that does the looking, which may be a dependency's. */
  file: SourceFile;
  /** The function or construct, such as `json_encode()`. */
  by: string;
  /** The member names that it can ask for, with `*` for any text. */
  pattern: string;
  /** The class in which the code stands, where it looks at `$this`. */
  inside?: ClassInfo;
  /** The computed call is given an argument. */
  passesArgument?: boolean;
  /** The class whose `__call` makes the computed call, under the name that it was given. */
  forwarder?: ClassInfo;
  /** The methods that a partial double replaces. */
  only?: string[];
  /** The call that makes a double. */
  maker?: Call;
  /** The use of a property. */
  use?: Use;
}

/** An observer with the values that it gets. */
export interface ObservedValue extends Observer {
  nodes: Node[];
  /** A library looks at them under some conditions only. */
  isSupposed?: boolean;
  /** The objects lie in an array there. */
  isList?: boolean;
}

export const TRAVERSALS: Partial<Record<SinkKind, Traversal>> = {
  'json': 'json',
  'walk': 'walk',
  'dump': 'everything',
  'serialized-text': 'stored',
  'serialize': 'stored',
  'stored': 'stored',
  'unread': 'json',
  'script': 'public',
  'callback': 'json',
  'lost': 'everything',
};

/** The sinks in the project and in the dependencies that it enters. */
export function sinksOf(graph: Graph, kind: SinkKind): ObservedValue[] {
  const { libraries } = graph.machinery;
  switch (kind) {
    case 'computed-call':
      return computedCalls(graph);
    case 'computed-use':
    case 'outside-use':
      return foreignUses(graph, kind);
    case 'unread':
    case 'script':
    case 'callback':
    case 'lost':
    case 'stored':
      return libraries.exits
        .filter((exit) => exit.kind === kind || (kind === 'unread' && exit.kind === 'script'))
        .map(exitOf);
    case 'eval':
      return libraries.exits.filter(({ by }) => by === 'eval').map(exitOf);
    case 'json':
      return [
        ...observed(graph, kind),
        ...invokedObservers(graph, kind),
        ...libraries.encoded.map((exit) => ({ ...exitOf(exit), isSupposed: true })),
      ];
    default:
      return [...observed(graph, kind), ...invokedObservers(graph, kind), ...(kind === 'vars' ? wrapped(graph) : [])];
  }
}

function sinkAt(place: Pick<Place, 'file' | 'facts'>, nodes: Node[], by: string, pattern: string): ObservedValue {
  return { location: locate(place), file: place.file, by, pattern, nodes };
}

function exitOf({ place, node, by }: Omit<Exit, 'kind'>): ObservedValue {
  return sinkAt(place, [node], by, '*');
}

function observed(graph: Graph, kind: ObservationKind): ObservedValue[] {
  const { machinery } = graph;
  return machinery.layout.files.flatMap((file) =>
    file.facts.observations.flatMap((facts) => {
      if (facts.kind !== kind || !graph.entered.has(file.functions[facts.scope] as FunctionInfo)) return [];
      const { value, by, name, only, scope, call } = facts;
      const maker = kind === 'double' && call !== undefined ? file.call(call) : undefined;
      const nodes = [graph.nodeOf(file, value), machinery.spelt.get(facts) ?? NOWHERE];
      // An `ArrayObject` lists from outside, wherever it is made.
      const listsInScope = (kind === 'vars' || kind === 'foreach') && !by.startsWith('Array');
      const inside = listsInScope && file.kindOf(value) === 'this' ? file.functions[scope]?.owner : undefined;
      const patterns = graph.isEmpty(nodes) ? [] : namesOf(machinery, file, name);
      return patterns.map((pattern) => ({ ...sinkAt({ file, facts }, nodes, by, pattern), inside, only, maker }));
    }),
  );
}

/** The calls that run one of PHP's observers through a callable. */
function invokedObservers({ machinery }: Graph, kind: ObservationKind): ObservedValue[] {
  return machinery.dispatcher.builtinCalls
    .filter(([, name]) => OBSERVERS.get(name) === kind)
    .map(([{ place, args, labels }, name]) => ({
      ...sinkAt(place, args.slice(0, 1), `${name}()`, '*'),
      isList: labels?.[0] === '...',
    }));
}

/** A subclass of `ArrayObject` or `ArrayIterator` that has no constructor of its own. */
function wrapped(graph: Graph): ObservedValue[] {
  const { hierarchy, inference } = graph.machinery;
  const subclasses = ['ArrayObject', 'ArrayIterator'].flatMap((name) => hierarchy.resolve(name).descendants);
  const constructors = new Set(subclasses.flatMap((subclass) => subclass.findMethod('__construct') ?? []));
  return [...constructors]
    .filter(({ file }) => file.origin === 'builtin')
    .flatMap((constructor) => inference.dispatch.settledCallers(constructor))
    .map((call) => sinkAt(call, [graph.nodeOf(call.file, call.facts.args[0])], 'ArrayObject', '*'));
}

/** No call in a dependency is rewritten, so one with a written name counts as well. */
function computedCalls({ machinery: { dispatcher, catalogue } }: Graph): ObservedValue[] {
  return dispatcher.sites.flatMap(({ call, key, receiver, place, seesAll, isOwn, isRelay }) => {
    const isForeign = place.file.origin === 'vendor' && !isOwn && !key.startsWith('__') && catalogue.methods.has(key);
    // Reflection and a callable count where they are given the name.
    if (!key || seesAll || isRelay || (call?.facts.computed === undefined && !key.includes('*') && !isForeign)) {
      return [];
    }

    const details = call && { passesArgument: isGivenArgument(call), forwarder: forwarderOf(call) };
    return { ...sinkAt(place, [receiver], 'a computed method name', key), ...details };
  });
}

function forwarderOf({ file, facts, scope }: Call): ClassInfo | undefined {
  if (scope.facts.key !== '__call' || facts.computed === undefined) return undefined;
  const name = unpassedTerm(file, facts.computed);
  return name[0] === 'parameter' && name[2] === 0 ? scope.owner : undefined;
}

function foreignUses({ accesses }: Graph, kind: 'computed-use' | 'outside-use'): ObservedValue[] {
  return accesses.all.flatMap(({ use, names, receiver, seesAll }): ObservedValue | ObservedValue[] => {
    if (!use || use.facts.static || (use.facts.own && !seesAll) || !use.facts.name !== (kind === 'computed-use')) {
      return [];
    }
    const { name, access } = use.facts;
    if (!name) {
      return names.map((pattern) => ({ ...sinkAt(use, [receiver], 'a computed property name', pattern), use }));
    }
    if (access === 'object-write' || seesAll) return [];
    return { ...sinkAt(use, [receiver], `code that uses ->${name}`, name), inside: use.scope.owner, use };
  });
}
