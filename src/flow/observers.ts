import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import type { ObservationKind, Value } from '../facts/facts.js';
import { lower } from '../facts/type-ref.js';
import type { Observation } from '../project/catalogue.js';
import { locate, type Call, type ClassInfo, type SourceFile, type Use } from '../project/model.js';
import { matchesPattern, namePatterns } from '../project/name-patterns.js';
import { TOLERATED_DOUBT } from './demand.js';
import { Reach, type Services } from './reach.js';
import { expectedFromStorage } from './stored-classes.js';
import type { Traversal } from './traversal.js';
import type { VendorEscapes } from './vendor-escapes.js';

/** A place where code is seen to look at objects of a class. */
export interface Flow {
  location: Location;
  /** The file that does the looking, which may be a dependency's. */
  file: SourceFile;
  /** The function or construct, such as `json_encode()`. */
  by: string;
  /** The class that it is seen to get. */
  class: ClassInfo;
  /** The class in which the code stands, where it looks at `$this`. */
  inside?: ClassInfo;
  /** The member names that it can ask for, with `*` for any text. */
  pattern: string;
  /** The computed call is given an argument. */
  passesArgument?: boolean;
  /** The methods that a partial double replaces. */
  only?: string[];
}

/**
 * Computed member names are observed too: in calls, and in uses of a property on another object.
 * An `outside-use` is a use of a written name on another object.
 */
export type SinkKind = ObservationKind | 'computed-call' | 'computed-use' | 'outside-use';

interface Sink extends Omit<Flow, 'class'> {
  /** The value, where it stands, and how many arrays deep in it the objects lie. */
  source: SourceFile;
  value: Value;
  depth: number;
  /** The value may be a class name. */
  names?: boolean;
}

const TRAVERSALS: Partial<Record<SinkKind, Traversal>> = {
  'json': 'json',
  'dump': 'everything',
  'serialized-text': 'stored',
  'serialize': 'stored',
  'unserialize': 'stored',
};
const TAKE_NAMES = new Set<SinkKind>([
  'double',
  'unserialize',
  'property-check',
  'reflect-property',
  'reflect-properties',
  'reflect-methods',
  'bare-instance',
]);

/** Loops, casts and doubles are nearly always meant for what is at hand, and dumps and reflection take whatever they get. */
const TOLERANCE: Partial<Record<SinkKind, number>> = {
  'ordering': TOLERATED_DOUBT.slight,
  'foreach': TOLERATED_DOUBT.slight,
  'cast': TOLERATED_DOUBT.slight,
  'double': TOLERATED_DOUBT.slight,
  'outside-use': TOLERATED_DOUBT.slight,
  'dump': TOLERATED_DOUBT.less,
  'serialized-text': TOLERATED_DOUBT.less,
  'reflect-property': TOLERATED_DOUBT.less,
  'reflect-properties': TOLERATED_DOUBT.less,
  'reflect-methods': TOLERATED_DOUBT.less,
  'property-check': TOLERATED_DOUBT.less,
  'bare-instance': TOLERATED_DOUBT.less,
};

/** What else a file does tells what these can find out or change, so each file's sightings are kept. */
const PER_FILE = new Set<SinkKind>(['double', 'reflect-property', 'reflect-properties']);

/** The sinks that ask for the same member names, and what reaches them once that is needed. */
interface Group {
  sinks: Sink[];
  flows?: Map<ClassInfo, Flow[]>;
}

interface Groups {
  exact: Map<string, Group>;
  wild: Map<string, Group>;
  all: Group[];
  /** Those that can ask for each name so far. */
  byName: Map<string, Group[]>;
}

/** Which classes are seen to reach code that looks at them as a whole. */
export class Observers {
  private readonly groups = new Map<SinkKind, Groups>();

  constructor(
    private readonly services: Services,
    private readonly escapes: VendorEscapes,
  ) {}

  /** The first sighting of an instance of the class, or of a descendant, that passes the test. */
  find(kind: SinkKind, owner: ClassInfo, test?: (flow: Flow) => boolean): Flow | undefined {
    return this.first(kind, this.groupsOf(kind).all, owner, test);
  }

  findProperty(kind: SinkKind, owner: ClassInfo, name: string, test?: (flow: Flow) => boolean): Flow | undefined {
    const { exact, wild, byName } = this.groupsOf(kind);
    const groups = cached(byName, name, () => {
      const own = exact.get(name);
      const fitting = own ? [own] : [];
      wild.forEach((group, pattern) => matchesPattern(pattern, name) && fitting.push(group));
      return fitting;
    });
    return this.first(kind, groups, owner, test);
  }

  /** By the method's lower-case name. */
  findMethod(kind: SinkKind, owner: ClassInfo, key: string, test?: (flow: Flow) => boolean): Flow | undefined {
    return this.findProperty(kind, owner, key, test);
  }

  private first(kind: SinkKind, groups: Group[], owner: ClassInfo, test?: (flow: Flow) => boolean): Flow | undefined {
    for (const group of groups) {
      const flows = (group.flows ??= this.search(kind, group.sinks));
      if (flows.size === 0) continue;
      for (const member of owner.family) {
        const candidates = flows.get(member);
        const flow = candidates && (test ? candidates.find(test) : candidates[0]);
        if (flow) return flow;
      }
    }
    return undefined;
  }

  private groupsOf(kind: SinkKind): Groups {
    return (
      this.groups.get(kind) ??
      cached(this.groups, kind, () => {
        const [exact, wild] = [new Map<string, Group>(), new Map<string, Group>()];
        for (const sink of [...this.ownSinks(kind), ...this.handedOver(kind)]) {
          const pattern = kind === 'computed-call' || kind === 'reflect-methods' ? lower(sink.pattern) : sink.pattern;
          cached(pattern.includes('*') ? wild : exact, pattern, (): Group => ({ sinks: [] })).sinks.push(sink);
        }
        return { exact, wild, all: [...exact.values(), ...wild.values()], byName: new Map() };
      })
    );
  }

  private search(kind: SinkKind, sinks: Sink[]): Map<ClassInfo, Flow[]> {
    const searches = new Map<string, Reach<Sink>>();
    const byClass = new Map<ClassInfo, Flow[]>();
    for (const sink of sinks) {
      const key = `${sink.inside?.facts.name} ${sink.only?.join()} ${sink.passesArgument} ${sink.by.startsWith('var_export')} ${PER_FILE.has(kind) && sink.file.path}`;
      cached(
        searches,
        key,
        () => new Reach<Sink>(this.services, TRAVERSALS[kind] ?? 'value', TAKE_NAMES.has(kind), TOLERANCE[kind]),
      ).from(sink.source, sink.value, sink, sink.depth, sink.names);
    }
    for (const { classes } of searches.values()) {
      classes.forEach(({ location, file, by, inside, pattern, passesArgument, only }, owner) =>
        append(byClass, owner, { location, file, by, class: owner, inside, pattern, passesArgument, only }),
      );
    }
    for (const [owner, location] of kind === 'unserialize' ? expectedFromStorage(this.services) : []) {
      append(byClass, owner, { location, file: owner.file, by: 'unserialize()', class: owner, pattern: '*' });
    }
    return byClass;
  }

  /** An array around the argument matters only to a sink that looks inside. */
  private handedOver(kind: SinkKind): Sink[] {
    return this.escapes
      .list()
      .filter((escape) => escape.kind === kind && (escape.depth >= 0 || TRAVERSALS[kind]))
      .map(({ call, value, depth, by, pattern, file }) =>
        sinkAt(call, value, by, pattern, { file, depth: Math.max(depth, 0) }),
      );
  }

  private ownSinks(kind: SinkKind): Sink[] {
    const { catalogue, hierarchy, inference } = this.services;
    const patterns = (file: SourceFile, name: Value | undefined): string[] =>
      name === undefined ? ['*'] : namePatterns(hierarchy, file, name);
    if (kind === 'computed-call') {
      return catalogue.computedCalls.flatMap((call) =>
        patterns(call.file, call.facts.computed).map((pattern) =>
          sinkAt(call, call.facts.target, 'a computed method name', pattern, {
            passesArgument: call.facts.args.length > 0 && !call.facts.labels,
            names: call.facts.named === 'check',
          }),
        ),
      );
    }
    if (kind === 'computed-use') {
      return (catalogue.foreignUses.get('') ?? [])
        .filter(({ facts }) => !facts.static)
        .flatMap((use) =>
          inference.uses
            .patternsOf(use)
            .map((pattern) => sinkAt(use, use.facts.receiver, 'a computed property name', pattern, {})),
        );
    }
    if (kind === 'outside-use') {
      return [...catalogue.foreignUses.values()]
        .flat()
        .filter(({ facts }) => facts.name && !facts.static && facts.access !== 'object-write')
        .map((use) =>
          sinkAt(use, use.facts.receiver, `code that uses ->${use.facts.name}`, use.facts.name, {
            inside: use.scope.owner,
          }),
        );
    }
    return (catalogue.observations.get(kind) ?? []).flatMap((observation: Observation) => {
      const {
        file,
        facts: { value, by, name, only, scope },
      } = observation;
      const inside =
        file.kindOf(value) === 'this' && (kind === 'vars' || kind === 'foreach') && !by.startsWith('Array')
          ? file.functions[scope]?.owner
          : undefined;
      return patterns(file, name).map((pattern) => sinkAt(observation, value, by, pattern, { inside, only }));
    });
  }
}

function sinkAt(
  place: Call | Use | Observation,
  value: Value,
  by: string,
  pattern: string,
  { file = place.file, depth = 0, inside, only, passesArgument, names }: Partial<Sink>,
): Sink {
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
    names,
  };
}
