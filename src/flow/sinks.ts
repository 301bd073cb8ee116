import type { Location } from '../base/location.js';
import { byWord } from '../base/word-tables.js';
import { UNKNOWN, type ObservationKind, type Value } from '../facts/facts.js';
import { OBSERVERS } from '../facts/summary/builtins/observers.js';
import { partName } from '../facts/type-ref.js';
import type { Observation } from '../project/catalogue.js';
import { locate, unpassedTerm, type Call, type ClassInfo, type SourceFile, type Use } from '../project/model.js';
import { isGivenArgument } from './escapes/given-arguments.js';
import { invocationsOf } from './escapes/indirect-calls.js';
import { namesOf, namesSeenIn } from './names.js';
import { CROWD, DOUBT, TOLERATED_DOUBT } from './search/demand.js';
import type { SearchRules } from './search/frontier.js';
import type { Traversal } from './search/traversal.js';
import type { Services } from './services.js';
import type { VendorEscape } from './vendor-escapes.js';

/**
 * Computed member names are observed too: in calls, and in uses of a property on another object.
 * An `outside-use` is a use of a written name on another object.
 */
export type SinkKind = ObservationKind | 'computed-call' | 'computed-use' | 'outside-use';

/** Code that looks at objects. */
export interface Observer {
  location: Location;
  /** The file that does the looking, which may be a dependency's. */
  file: SourceFile;
  /** The function or construct, such as `json_encode()`. */
  by: string;
  /** The class in which the code stands, where it looks at `$this`. */
  inside?: ClassInfo;
  /** The member names that it can ask for, with `*` for any text. */
  pattern: string;
  /** The computed call is given an argument. */
  passesArgument?: boolean;
  /** The class whose `__call` makes the computed call, under the name that it was given. */
  forwarder?: ClassInfo;
  /** The classes that `instanceof` has just ruled out. A search forgets such checks where many ways meet. */
  excluded?: ClassInfo[];
  /** The methods that a partial double replaces. */
  only?: string[];
  /** The use of a property under a computed name. */
  use?: Use;
}

/** An observer with the value that it gets. */
export interface ObservedValue extends Observer {
  /** Where the value stands. */
  source: SourceFile;
  value: Value;
  /** How many arrays deep in it the objects lie. */
  depth: number;
  /** The value may be a class name. */
  names?: boolean;
  /** It is a guess that the code looks at the value at all. */
  isGuess?: boolean;
}

const TRAVERSALS: Partial<Record<SinkKind, Traversal>> = {
  'json': 'json',
  'dump': 'everything',
  'serialized-text': 'stored',
  'serialize': 'stored',
};

const TAKE_NAMES = new Set<SinkKind>([
  'double',
  'unserialize',
  'property-check',
  'reflect-property',
  'reflect-properties',
  'reflect-methods',
  'bare-instance',
  'lazy-proxy',
]);

/**
 * Loops, casts and doubles are nearly always meant for what is at hand. Dumps and reflection take whatever they
 * get.
 */
const TOLERANCES = byWord([
  ['foreach cast', TOLERATED_DOUBT.least],
  ['ordering foreach-reference double outside-use', TOLERATED_DOUBT.slight],
  ['dump serialized-text property-check bare-instance', TOLERATED_DOUBT.less],
  ['reflect-property reflect-properties reflect-methods', TOLERATED_DOUBT.less],
]);

/** These choose their member at run time. */
const CHOOSE_MEMBER = new Set<SinkKind>(['computed-call', 'computed-use', 'reflect-property', 'reflect-methods']);

/** A name of which nothing is known is a guess already, and leaves less room for guesses about the object. */
export function searchRulesOf(kind: SinkKind, pattern: string): SearchRules {
  const guessesMember = pattern === '*' && CHOOSE_MEMBER.has(kind);
  const tolerance = TOLERANCES.get(kind) ?? TOLERATED_DOUBT.usual;
  return {
    traversal: TRAVERSALS[kind] ?? 'value',
    names: TAKE_NAMES.has(kind),
    guessesMember,
    keyDoubt: tolerance === TOLERATED_DOUBT.least ? DOUBT.key : 0,
    tolerance: guessesMember ? Math.min(tolerance, TOLERATED_DOUBT.usual - DOUBT.key) : tolerance,
  };
}

/** The sinks in the project's own code. */
export function ownSinks(services: Services, kind: SinkKind): ObservedValue[] {
  switch (kind) {
    case 'computed-call':
      return computedCalls(services);
    case 'computed-use':
      return computedUses(services);
    case 'outside-use':
      return outsideUses(services);
    default:
      return [
        ...(services.catalogue.observations.get(kind) ?? []).flatMap((found) => observed(services, found)),
        ...invokedObservers(services, kind),
        ...(kind === 'vars' ? wrappedBySubclasses(services) : []),
      ];
  }
}

/** The arguments that a dependency looks at. An array around one matters only to a sink that looks inside. */
export function vendorSinks(escapes: readonly VendorEscape[], kind: SinkKind): ObservedValue[] {
  return escapes
    .filter((escape) => escape.kind === kind && (escape.depth >= 0 || TRAVERSALS[kind]))
    .map(({ call, value, depth, by, pattern, file }) =>
      sinkAt(call, value, by, pattern, { file, depth: Math.max(depth, 0) }),
    );
}

/** One of PHP's observers that is used as a value may be what a call of an unknown callable runs. */
function invokedObservers(services: Services, kind: SinkKind): ObservedValue[] {
  const names = [...OBSERVERS].filter(([, other]) => other === kind && kind !== 'foreach').map(([name]) => name);
  return names.flatMap((name) => {
    const files = services.catalogue.filesMentioning(name);
    if (files.length === 0) return [];
    const { unresolved } = invocationsOf(services);
    const isFew = unresolved.items.length <= CROWD;
    const candidates =
      unresolved.items.length <= CROWD * CROWD ? unresolved.items : files.flatMap((file) => unresolved.in(file));
    const calls = candidates.filter(
      ({ file, facts }) => isFew || namesSeenIn(services, file, facts.target).includes(name),
    );
    return calls.map((call) =>
      sinkAt(call, call.facts.args[0] ?? UNKNOWN, `${name}()`, '*', {
        isGuess: true,
        depth: call.facts.labels ? 1 : 0,
      }),
    );
  });
}

/** A subclass of `ArrayObject` or `ArrayIterator` that has no constructor of its own. */
function wrappedBySubclasses({ hierarchy, inference }: Services): ObservedValue[] {
  const subclasses = ['ArrayObject', 'ArrayIterator'].flatMap((name) => hierarchy.resolve(name).descendants);
  const constructors = new Set(subclasses.flatMap((subclass) => subclass.findMethod('__construct') ?? []));
  return [...constructors]
    .filter(({ file }) => file.origin === 'builtin')
    .flatMap((constructor) => inference.dispatch.settledCallers(constructor))
    .map((call) => sinkAt(call, call.facts.args[0] ?? UNKNOWN, 'ArrayObject', '*', {}));
}

function computedCalls(services: Services): ObservedValue[] {
  return services.catalogue.computedCalls.flatMap((call) => {
    const { computed, target, named } = call.facts;
    const details = { passesArgument: isGivenArgument(call), names: named === 'check', forwarder: forwarderOf(call) };
    const patterns = namesOf(services, call.file, computed);
    return patterns.map((pattern) => sinkAt(call, target, 'a computed method name', pattern, details));
  });
}

function forwarderOf({ file, facts, scope }: Call): ClassInfo | undefined {
  if (scope.facts.key !== '__call' || facts.computed === undefined) return undefined;
  const name = unpassedTerm(file, facts.computed);
  return name[0] === 'parameter' && name[2] === 0 ? scope.owner : undefined;
}

function computedUses(services: Services): ObservedValue[] {
  const uses = (services.catalogue.foreignUses.get('') ?? []).filter(({ facts }) => !facts.static);
  return uses.flatMap((use) => {
    const { receiver, computed } = use.facts;
    const patterns = namesOf(services, use.file, computed);
    return patterns.map((pattern) => sinkAt(use, receiver, 'a computed property name', pattern, { use }));
  });
}

function outsideUses({ catalogue }: Services): ObservedValue[] {
  return [...catalogue.foreignUses.values()]
    .flat()
    .filter(({ facts }) => facts.name && !facts.static && facts.access !== 'object-write')
    .map((use) => {
      const { receiver, name } = use.facts;
      return sinkAt(use, receiver, `code that uses ->${name}`, name, { inside: use.scope.owner });
    });
}

function observed(services: Services, observation: Observation): ObservedValue[] {
  const { file, facts } = observation;
  const { kind, value, by, name, only, scope } = facts;
  // An `ArrayObject` lists from outside, wherever it is made.
  const listsInScope = (kind === 'vars' || kind === 'foreach') && !by.startsWith('Array');
  const inside = listsInScope && file.kindOf(value) === 'this' ? file.functions[scope]?.owner : undefined;
  const details = { inside, only, excluded: TRAVERSALS[kind] ? undefined : excludedFrom(services, file, value) };
  return namesOf(services, file, name).map((pattern) => sinkAt(observation, value, by, pattern, details));
}

function excludedFrom(services: Services, file: SourceFile, value: Value): ClassInfo[] {
  const term = file.term(value);
  if (term[0] !== 'isNot' && term[0] !== 'is') return [];
  const own =
    term[0] === 'isNot' ? term[2].flatMap((part) => services.hierarchy.projectClass(partName(part)) ?? []) : [];
  return [...own, ...excludedFrom(services, file, term[1])];
}

function sinkAt(
  place: Call | Use | Observation,
  value: Value,
  by: string,
  pattern: string,
  {
    file = place.file,
    depth = 0,
    inside,
    only,
    passesArgument,
    forwarder,
    excluded,
    names,
    isGuess,
    use,
  }: Partial<ObservedValue>,
): ObservedValue {
  return {
    location: locate(place),
    file,
    by,
    pattern,
    source: place.file,
    value,
    depth,
    inside,
    only,
    passesArgument,
    forwarder,
    excluded,
    names,
    isGuess,
    use,
  };
}
