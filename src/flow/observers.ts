import { append, cached } from '../base/maps.js';
import { traceAt, type Trace } from '../base/trace.js';
import { lower } from '../facts/type-ref.js';
import type { ClassInfo } from '../project/model.js';
import { matchesPattern } from '../project/name-patterns.js';
import { Reach, type Reached } from './reach.js';
import type { Services } from './services.js';
import { ownSinks, searchRulesOf, vendorSinks, type ObservedValue, type Observer, type SinkKind } from './sinks.js';
import { expectedFromStorage } from './stored-classes.js';
import type { VendorEscapes } from './vendor-escapes.js';
import type { Withdrawal } from './withdrawal.js';

/** Objects of a class are seen to reach code that looks at them. */
export interface Flow extends Observer, Trace {
  class: ClassInfo;
}

type FlowTest = (flow: Flow) => boolean;

/** What else a file does tells what these can find out or change, so each file's flows are kept. */
const PER_FILE = new Set<SinkKind>(['double', 'reflect-property', 'reflect-properties']);

/** These ask for one member, so that it is a guess which one a `*` stands for. */
const ASK_FOR_ONE = new Set<SinkKind>([
  'computed-call',
  'computed-use',
  'reflect-property',
  'property-check',
  'column',
]);

/** The sinks that ask for the same member names, and what reaches them once that is needed. */
interface Group {
  sinks: ObservedValue[];
  flows?: Map<ClassInfo, Flow[]>;
  searches?: Map<string, Reach<ObservedValue>>;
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
  /** Set in a view that passes over some flows. */
  readonly withdrawal?: Withdrawal;
  private readonly groups = new Map<SinkKind, Groups>();

  constructor(
    private readonly services: Services,
    private readonly escapes: VendorEscapes,
  ) {}

  /** The first flow of an instance of the class, or of a descendant, that passes the test. */
  find(kind: SinkKind, owner: ClassInfo, test?: FlowTest): Flow | undefined {
    return this.first(kind, this.groupsOf(kind).all, owner, test);
  }

  findProperty(kind: SinkKind, owner: ClassInfo, name: string, test?: FlowTest): Flow | undefined {
    const { exact, wild, byName } = this.groupsOf(kind);
    const groups = cached(byName, name, () => {
      const own = exact.get(name);
      const fitting = own ? [own] : [];
      wild.forEach((group, pattern) => {
        if (matchesPattern(pattern, name)) fitting.push(group);
      });
      return fitting;
    });
    return this.first(kind, groups, owner, test);
  }

  /** By the method's lower-case name. */
  findMethod(kind: SinkKind, owner: ClassInfo, key: string, test?: FlowTest): Flow | undefined {
    return this.findProperty(kind, owner, key, test);
  }

  private first(kind: SinkKind, groups: Group[], owner: ClassInfo, test?: FlowTest): Flow | undefined {
    for (const group of groups) {
      group.flows ??= this.search(kind, group);
      if (group.flows.size === 0) continue;
      for (const member of owner.family) {
        const candidates = group.flows.get(member);
        if (this.withdrawal) {
          const standing = firstStanding(kind, group, candidates ?? [], this.withdrawal, test);
          if (standing) return standing;
          continue;
        }
        const flow = test ? candidates?.find(test) : candidates?.[0];
        if (flow) return flow;
      }
    }
    return undefined;
  }

  private groupsOf(kind: SinkKind): Groups {
    return this.groups.get(kind) ?? cached(this.groups, kind, () => this.group(kind));
  }

  private group(kind: SinkKind): Groups {
    const exact = new Map<string, Group>();
    const wild = new Map<string, Group>();
    const namesMethods = kind === 'computed-call' || kind === 'reflect-methods';
    for (const sink of [...ownSinks(this.services, kind), ...vendorSinks(this.escapes.list(), kind)]) {
      const pattern = namesMethods ? lower(sink.pattern) : sink.pattern;
      const group = cached(pattern.includes('*') ? wild : exact, pattern, (): Group => ({ sinks: [] }));
      group.sinks.push(sink);
    }
    return { exact, wild, all: [...exact.values(), ...wild.values()], byName: new Map() };
  }

  private search(kind: SinkKind, group: Group): Map<ClassInfo, Flow[]> {
    const rules = searchRulesOf(kind);
    const searches = new Map<string, Reach<ObservedValue>>();
    group.searches = searches;
    for (const sink of group.sinks) {
      const search = cached(searches, searchKey(kind, sink), () => new Reach<ObservedValue>(this.services, rules));
      search.from(sink.source, sink.value, sink, sink.depth, sink.names);
    }

    const byClass = new Map<ClassInfo, Flow[]>();
    for (const search of searches.values()) {
      search.forEachClass((owner, reached) => append(byClass, owner, flowOf(kind, owner, reached)));
    }
    if (kind !== 'unserialize') return byClass;
    for (const [owner, location] of expectedFromStorage(this.services)) {
      const trace = traceAt(location, 'possible');
      append(byClass, owner, { ...trace, file: owner.file, by: 'unserialize()', class: owner, pattern: '*' });
    }
    return byClass;
  }
}

/** Behind a withdrawn flow lie the other sinks of its search. */
function firstStanding(
  kind: SinkKind,
  { searches }: Group,
  flows: Flow[],
  withdrawal: Withdrawal,
  test: FlowTest = (): boolean => true,
): Flow | undefined {
  const served = (flow: Flow): Flow => {
    withdrawal.serve(flow);
    return flow;
  };
  for (const flow of flows) {
    if (!test(flow)) continue;
    // Of the places that expect a class from storage, only the first is kept.
    const search = searches?.get(searchKey(kind, flow));
    if (!search || kind === 'unserialize' || !withdrawal.hasFlow(flow)) return served(flow);
    for (const reached of search.everySink(flow.class, withdrawal.isListing)) {
      const other = flowOf(kind, flow.class, reached);
      if (!withdrawal.hasFlow(other) && test(other)) return served(other);
    }
  }
  return undefined;
}

/** A search keeps one sink for each class, so sinks share one only if no guard tells them apart. */
function searchKey(kind: SinkKind, { inside, only, passesArgument, by, file, use }: Observer): string {
  const runsHooks = by.startsWith('var_export');
  const access = use && `${use.facts.access} ${file.facts.catchesErrors}`;
  return [
    inside?.facts.name,
    only && `[${only.join()}]`,
    passesArgument,
    runsHooks,
    access,
    PER_FILE.has(kind) && file.path,
  ].join(' ');
}

function flowOf(kind: SinkKind, owner: ClassInfo, reached: Reached<ObservedValue>): Flow {
  const { location, file, source, by, inside, pattern, passesArgument, only, use } = reached.sink;
  // A dependency is followed without regard to its conditions.
  const isGuess = reached.sink.isGuess || file !== source || (ASK_FOR_ONE.has(kind) && pattern.includes('*'));
  const certainty = isGuess ? 'possible' : reached.certainty;
  return {
    location,
    certainty,
    steps: reached.steps,
    file,
    by,
    class: owner,
    inside,
    pattern,
    passesArgument,
    only,
    use,
  };
}
