import { append, cached } from '../base/maps.js';
import { isTestCode } from '../base/test-code.js';
import { traceAt, type Trace } from '../base/trace.js';
import { lower } from '../facts/type-ref.js';
import type { ClassInfo } from '../project/model.js';
import { matchesPattern } from '../project/name-patterns.js';
import { Reach, type Reached } from './reach.js';
import { RecalledSearch, recordOf } from './recalled-search.js';
import type { FlowRecords, SearchRecord } from './records.js';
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
  pattern: string;
  sinks: ObservedValue[];
  flows?: Map<ClassInfo, Flow[]>;
  /** Those that have run. */
  searches: Map<string, Reach<ObservedValue>>;
  recalled: RecalledSearch[];
  asked: Set<ClassInfo>;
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
  private readonly records = new Map<string, SearchRecord>();
  private isCut = false;
  private escaping: string[] | undefined;

  constructor(
    private readonly services: Services,
    private readonly escapes: VendorEscapes,
  ) {}

  /** Takes over what was found before the project was edited. It must come before the first question. */
  recall({ searches, escaping }: FlowRecords): void {
    for (const record of searches) this.records.set(record.id, record);
    this.escaping = escaping;
  }

  /** What the large searches have found so far. */
  record(): FlowRecords {
    const searches = [...this.groups].flatMap(([kind, { all }]) => all.flatMap((group) => recordsOf(kind, group)));
    return { searches, escaping: this.escapes.paths ?? this.escaping };
  }

  /** Whether a search so far was too large to follow every way to its end. */
  get hasCutSearch(): boolean {
    const isCut = ({ searches, recalled }: Group): boolean =>
      recalled.length > 0 || [...searches.values()].some((search) => search.isCut);
    return (this.isCut ||= [...this.groups.values()].some(({ all }) => all.some(isCut)));
  }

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

  private first(kind: SinkKind, groups: Group[], owner: ClassInfo, asked?: FlowTest): Flow | undefined {
    const test: FlowTest = (flow) => !isExcluded(flow) && (asked?.(flow) ?? true);
    for (const group of groups) {
      const flows = (group.flows ??= this.search(kind, group));
      if (flows.size === 0 && group.recalled.length === 0) continue;
      group.asked.add(owner);
      const flow = this.firstRecalled(kind, group, owner, test) ?? this.firstFound(kind, group, owner, test);
      if (flow) return flow;
    }
    return undefined;
  }

  private firstFound(kind: SinkKind, group: Group, { family }: ClassInfo, test?: FlowTest): Flow | undefined {
    for (const member of family) {
      const candidates = group.flows?.get(member);
      if (!candidates) continue;
      const flow = this.withdrawal
        ? firstStanding(kind, group, candidates, this.withdrawal, test)
        : candidates.find(test ?? Boolean);
      if (flow) return flow;
    }
    return undefined;
  }

  /** Runs each recalled search that cannot answer, for `firstFound`. Only a whole one sees past a withdrawn flow. */
  private firstRecalled(kind: SinkKind, group: Group, { family }: ClassInfo, test?: FlowTest): Flow | undefined {
    for (const recalled of group.recalled) {
      let isUnsure = false;
      for (const member of family) {
        const reached = recalled.of(member);
        if (reached === 'unsure' || (reached && this.withdrawal)) isUnsure = true;
        else if (reached) {
          const flow = flowOf(kind, member, reached);
          if (test?.(flow) ?? true) return flow;
        }
      }
      if (!isUnsure || !group.flows || !group.recalled.includes(recalled)) continue;
      run(kind, group, recalled.key, recalled.search, group.flows);
      group.recalled = group.recalled.filter((other) => other !== recalled);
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
    for (const sink of [...ownSinks(this.services, kind), ...vendorSinks(this.escapes.list(this.escaping), kind)]) {
      const pattern = namesMethods ? lower(sink.pattern) : sink.pattern;
      const group = cached(pattern.includes('*') ? wild : exact, pattern, () => emptyGroup(pattern));
      group.sinks.push(sink);
    }
    return { exact, wild, all: [...exact.values(), ...wild.values()], byName: new Map() };
  }

  private search(kind: SinkKind, group: Group): Map<ClassInfo, Flow[]> {
    const rules = searchRulesOf(kind, group.pattern);
    const searches = new Map<string, Reach<ObservedValue>>();
    for (const sink of group.sinks) {
      const search = cached(searches, searchKey(kind, sink), () => new Reach<ObservedValue>(this.services, rules));
      search.from(sink.source, sink.value, sink, sink.depth, sink.names);
    }

    const byClass = new Map<ClassInfo, Flow[]>();
    for (const [key, search] of searches) {
      const record = this.records.get(idOf(kind, group, key));
      if (record?.sinkCount === search.sinkCount) group.recalled.push(new RecalledSearch(key, search, record));
      else run(kind, group, key, search, byClass);
    }
    if (kind !== 'unserialize') return byClass;
    for (const [owner, location] of expectedFromStorage(this.services)) {
      const trace = traceAt(location, 'possible');
      append(byClass, owner, { ...trace, file: owner.file, by: 'unserialize()', class: owner, pattern: '*' });
    }
    return byClass;
  }
}

function isExcluded({ excluded, class: owner }: Flow): boolean {
  return !!excluded?.some((ancestor) => owner.is(ancestor));
}

function emptyGroup(pattern: string): Group {
  return { pattern, sinks: [], flows: undefined, searches: new Map(), recalled: [], asked: new Set() };
}

function run(
  kind: SinkKind,
  group: Group,
  key: string,
  search: Reach<ObservedValue>,
  flows: Map<ClassInfo, Flow[]>,
): void {
  group.searches.set(key, search);
  search.forEachClass((owner, reached) => append(flows, owner, flowOf(kind, owner, reached)));
}

function idOf(kind: SinkKind, { pattern }: Group, key: string): string {
  return `${kind} ${pattern} ${key}`;
}

function recordsOf(kind: SinkKind, group: Group): SearchRecord[] {
  const large = [...group.searches].filter(([, search]) => search.staysBounded);
  if (large.length === 0) return [];
  const asked = new Set([...group.asked].flatMap(({ family }) => family));
  return large.map(([key, search]) => recordOf(idOf(kind, group, key), search, asked));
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
    const search = searches.get(searchKey(kind, flow));
    if (!search || kind === 'unserialize' || !withdrawal.hasFlow(flow)) return served(flow);
    for (const reached of search.everySink(flow.class, withdrawal.isListing)) {
      const other = flowOf(kind, flow.class, reached);
      if (!withdrawal.hasFlow(other) && test(other)) return served(other);
    }
  }
  return undefined;
}

/** A search keeps one sink for each class, so sinks share one only if no guard tells them apart. */
function searchKey(
  kind: SinkKind,
  { inside, only, passesArgument, forwarder, excluded, by, file, use }: Observer,
): string {
  const runsHooks = by.startsWith('var_export');
  const access = use && `${use.facts.access} ${file.facts.catchesErrors} ${use.scope.owner?.name}`;
  return [
    inside?.facts.name,
    only && `[${only.join()}]`,
    passesArgument,
    forwarder?.name,
    excluded?.map(({ name }) => name).join(),
    kind === 'serialize' && isTestCode(file.path),
    runsHooks,
    access,
    PER_FILE.has(kind) && file.path,
  ].join(' ');
}

function flowOf(kind: SinkKind, owner: ClassInfo, reached: Reached<ObservedValue>): Flow {
  const { location, file, source, by, inside, pattern, passesArgument, forwarder, excluded, only, use } = reached.sink;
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
    forwarder,
    excluded,
    only,
    use,
  };
}
