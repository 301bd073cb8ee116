import { firstOf } from '../../base/lazy-search.js';
import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import type { Trace } from '../../base/trace.js';
import { lower } from '../../facts/type-ref.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { SEVERAL } from '../core/network.js';
import type { Graph } from '../graph.js';
import { TAKE_NAMES } from '../observations.js';
import { Contents } from './contents.js';
import { Reach, type Reached, type Sink } from './reach.js';
import { sinksOf, TRAVERSALS, type ObservedValue, type Observer, type SinkKind } from './sinks.js';
import { Steps } from './steps.js';
import type { Traversal } from './traversal.js';

/** Objects of a class are seen to reach code that looks at them. */
export interface Flow extends Observer, Trace {
  kind: SinkKind;
  class: ClassInfo;
  /** How many of the edges on the way are guesses, up to `SEVERAL`. */
  guesses: number;
  /** The object does not get there inside another. */
  isItself?: boolean;
}

/** How many guesses a way may have that an object of the class takes. */
export type GuessLimit = (instance: ClassInfo) => number;

type FlowTest = (flow: Flow) => boolean;

/** These ask for one member, so that it is a guess which one a `*` stands for. */
const ASK_FOR_ONE = new Set<SinkKind>([
  'computed-call',
  'computed-use',
  'reflect-property',
  'property-check',
  'column',
]);

const GUESSES_PER_HOLDER: Partial<Record<SinkKind, number>> = { 'dump': 1, 'serialized-text': 1, 'lost': 1 };

const SHOW_STATE = new Set<SinkKind>(['json', 'walk', 'vars', 'foreach', 'cast', 'dump']);

/** The sinks that ask for the same member names, and what reaches them once that is needed. */
interface Group {
  sinks: ObservedValue[];
  reach?: Reach<ObservedValue>;
}

/** Which classes are seen to reach code that looks at them. */
export class Observers {
  /** By the pattern of the names. */
  private readonly groups = new Map<SinkKind, { exact: Map<string, Group>; wild: Map<string, Group> }>();
  private readonly contents = new Map<string, Contents>();

  /** With `passesRemote`, the user takes on all remote evidence, and one piece will do for a note. */
  constructor(
    private readonly graph: Graph,
    readonly passesRemote: boolean,
  ) {}

  /**
   * Each flow of an instance of the class or of a descendant. With `member`, only to the sinks that can ask for that
   * name, which for a method is in lower case.
   */
  *all(kind: SinkKind, owner: ClassInfo, member?: string, mostGuesses: GuessLimit = () => SEVERAL): Generator<Flow> {
    const reaches = this.groupsFor(kind, member).map((group) => (group.reach ??= this.reachOf(kind, group.sinks)));
    const ways = (
      find: (reach: Reach<ObservedValue>, instance: ClassInfo) => Iterable<Reached<ObservedValue>>,
    ): Generator<Flow> => this.flowsBy(kind, reaches, owner, find);
    yield* ways((reach, instance) =>
      reach.of(instance, Math.min(mostGuesses(instance), SEVERAL - Number(this.passesRemote))),
    );
    if (kind === 'unserialize') yield* this.expectedFromStorage(owner);
    if (!this.passesRemote) {
      yield* ways((reach, instance) => reach.blindlyOf(instance, mostGuesses(instance)));
      return;
    }
    const isRemote = (reach: Reach<ObservedValue>, instance: ClassInfo): boolean =>
      reach.classes.get(instance) === SEVERAL && mostGuesses(instance) === SEVERAL;
    const [example] = ways((reach, instance) =>
      isRemote(reach, instance) ? reach.of(instance) : reach.blindlyOf(instance, mostGuesses(instance)),
    );
    if (example) yield example;
  }

  private *flowsBy(
    kind: SinkKind,
    reaches: Reach<ObservedValue>[],
    { family }: ClassInfo,
    find: (reach: Reach<ObservedValue>, instance: ClassInfo) => Iterable<Reached<ObservedValue>>,
  ): Generator<Flow> {
    const shown = new Set<string>();
    for (const reach of reaches.filter(({ classes, blind }) => classes.size + blind.length > 0)) {
      for (const instance of family) {
        for (const reached of find(reach, instance)) yield* this.flowsOf(kind, reached, shown);
      }
    }
  }

  /** Whoever takes remote evidence on does not mind that an object deep inside a dump is spelt in another way. */
  private reachOf(kind: SinkKind, sinks: ObservedValue[]): Reach<ObservedValue> {
    const names = kind === 'eval' ? 'only' : TAKE_NAMES.has(kind) || kind === 'computed-call';
    const perHolder = this.passesRemote ? (GUESSES_PER_HOLDER[kind] ?? 0) : 0;
    return new Reach(this.contentsFor(TRAVERSALS[kind] ?? 'value', names, perHolder), sinks, ({ nodes }) => nodes);
  }

  find(kind: SinkKind, owner: ClassInfo, test?: FlowTest): Flow | undefined {
    return this.findMember(kind, owner, undefined, test);
  }

  findMember(kind: SinkKind, owner: ClassInfo, member: string | undefined, test?: FlowTest): Flow | undefined {
    const counts = (flow: Flow): boolean => !(flow.isRemote && this.passesRemote) && (test?.(flow) ?? true);
    return firstOf(this.all(kind, owner, member), (flow) => (counts(flow) ? flow : undefined));
  }

  /** What gets to values that the caller names. With `takesNames`, the name of a class counts as its objects. */
  reach<Of extends Sink>(sinks: readonly Of[], traversal: Traversal, takesNames = false): Reach<Of> {
    return new Reach(this.contentsFor(traversal, takesNames), sinks, ({ file, value }) => [
      this.graph.nodeOf(file, value),
    ]);
  }

  /** The way of an object of any class is shown at the one line that makes it. */
  traceOf({ sink, isCertain, guesses, arrivals, blindAt }: Reached<{ location: Location }>): Trace {
    if (blindAt) return { location: blindAt, certainty: 'possible', steps: [sink.location], isRemote: true };
    return {
      location: sink.location,
      certainty: isCertain ? 'certain' : 'possible',
      steps: new Steps(this.graph, arrivals),
      isRemote: guesses === SEVERAL,
    };
  }

  contentsFor(traversal: Traversal, takesNames: boolean | 'only', perHolder = 0): Contents {
    return cached(
      this.contents,
      `${traversal} ${takesNames} ${perHolder}`,
      () => new Contents(this.graph, traversal, takesNames, perHolder),
    );
  }

  private groupsFor(kind: SinkKind, member: string | undefined): Group[] {
    const { exact, wild } = cached(this.groups, kind, () => {
      const groups = { exact: new Map<string, Group>(), wild: new Map<string, Group>() };
      for (const sink of sinksOf(this.graph, kind)) {
        const pattern = kind === 'reflect-methods' ? lower(sink.pattern) : sink.pattern;
        cached(pattern.includes('*') ? groups.wild : groups.exact, pattern, (): Group => ({ sinks: [] })).sinks.push(
          sink,
        );
      }
      return groups;
    });
    if (member === undefined) return [...exact.values(), ...wild.values()];
    const fitting = [...wild].filter(([pattern]) => matchesPattern(pattern, member)).map(([, group]) => group);
    return [exact.get(member) ?? [], fitting].flat();
  }

  /** A flow into a dependency is shown at each line of the project that hands the object over, once for like sinks. */
  private *flowsOf(kind: SinkKind, reached: Reached<ObservedValue>, shown: Set<string>): Generator<Flow> {
    const { sink, arrivals } = reached;
    const { network, calls, backtraces } = this.graph.machinery;
    if (!SHOW_STATE.has(kind) && arrivals.some((arrival) => network.token(arrival) === backtraces.anywhere)) return;
    // Where nothing is known of the class nor of the name, both come from data, and data that names a method is evidence.

    if (kind === 'computed-call' && sink.pattern === '*' && reached.blindAt) return;
    const flow: Flow = {
      ...sink,
      ...this.traceOf(reached),
      kind,
      class: reached.class,
      guesses: reached.guesses,
      isItself: arrivals.length === 1,
    };
    if (sink.isSupposed || (ASK_FOR_ONE.has(kind) && sink.pattern.includes('*'))) flow.certainty = 'possible';
    if (sink.file.origin === 'project' || reached.blindAt) {
      yield flow;
      return;
    }
    // A dependency is followed without regard to its conditions.
    const inDependency: Flow = { ...flow, certainty: 'possible', observer: sink.file.path };
    yield { ...inDependency, location: new Steps(this.graph, arrivals).lastInProject ?? locate(reached.class) };
    const likeness = [
      flow.class.key,
      sink.file.path,
      sink.by,
      sink.pattern,
      sink.passesArgument,
      flow.guesses,
      flow.isItself,
    ].join();
    for (const token of arrivals.map((arrival) => network.token(arrival))) {
      if (shown.size === shown.add(`${token.id} ${likeness}`).size) continue;
      for (const { site } of calls.handovers.get(token) ?? []) {
        yield { ...inDependency, location: locate(site.place), steps: [] };
      }
    }
  }

  /** The classes that code takes the result of `unserialize()` for: by a check, a docblock, a type or a call. */
  private *expectedFromStorage(owner: ClassInfo): Generator<Flow> {
    const { filters, loaded, catalogue } = this.graph.machinery;
    const [loading] = catalogue.observations.get('unserialize') ?? [];
    for (const [expected, { arrival }] of filters.expected.get(loaded) ?? []) {
      const instance = expected.inProject ? owner.family.find((member) => member.is(expected)) : undefined;
      if (!instance) continue;
      const steps = new Steps(this.graph, [arrival]);
      const location = [...steps][0] ?? locate(loading ?? instance);
      const file = loading?.file ?? instance.file;
      yield {
        location,
        certainty: 'possible',
        steps: [],
        file,
        kind: 'unserialize',
        by: 'unserialize()',
        pattern: '*',
        class: instance,
        guesses: 1,
      };
    }
  }
}
