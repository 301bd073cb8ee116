import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import type { Trace } from '../base/trace.js';
import type { Value } from '../facts/facts.js';
import type { ClassInfo, SourceFile } from '../project/model.js';
import { atDepth, inForm, whole, type Demand } from './search/demand.js';
import { DEEPEST_ARRAY, Frontier, type SearchRules } from './search/frontier.js';
import type { Arrival } from './search/objects.js';
import { Path } from './search/path.js';
import { Search } from './search/search.js';
import type { Services } from './services.js';

/** A search of no more steps than this has merged few values, however long its paths are. */
const SMALL_SEARCH = 500;

/** Halves that are only searched for a listing may take this many times the steps of the whole, and this many more. */
const LISTING_FACTOR = 4;
const LISTING_STEPS = 20_000;

/** A class that is seen to reach a sink. */
export interface Reached<Sink> extends Trace {
  sink: Sink;
}

interface Start<Sink> {
  file: SourceFile;
  value: Value;
  demand: Demand;
  sink: Sink;
}

/**
 * Follows values backwards from sinks, to the classes that are seen to reach them. Where a type is
 * known the search stops; where it is open, it goes on to the callers, the returns and the writes.
 * Where it loses track, it goes on to the values that have escaped in that way.
 */
export class Reach<Sink extends { location: Location }> {
  /** The search was too large to go on without the bound on doubt, so its halves keep that bound too. */
  staysBounded = false;
  /** The bound has kept it from some step. */
  isCut = false;
  /** What `forEachClass` has found. */
  readonly sinksByClass = new Map<ClassInfo, Sink>();
  private starts: Start<Sink>[] = [];
  /** The steps of the whole search and of all its halves, which share the record. */
  private effort = { whole: 0, all: 0 };
  private halves?: [search: Reach<Sink>, found: Map<ClassInfo, Arrival<Sink>>][];

  constructor(
    private readonly services: Services,
    private readonly rules: SearchRules,
  ) {}

  get sinkCount(): number {
    return this.starts.length;
  }

  /** The search from some of the sinks. It keeps the bound, and so finds no more than the whole. */
  partFrom(counts: (sink: Sink) => boolean): Reach<Sink> {
    const part = new Reach<Sink>(this.services, this.rules);
    part.starts = this.starts.filter(({ sink }) => counts(sink));
    part.staysBounded = true;
    return part;
  }

  /** Adds a sink: the value itself, or what lies that many arrays deep in it. */
  from(file: SourceFile, value: Value, sink: Sink, depth = 0, names = this.rules.names): void {
    const demand = inForm(names ? 'name' : 'object', whole(0));
    this.starts.push({ file, value, demand: atDepth(demand, Math.min(depth, DEEPEST_ARRAY), false), sink });
  }

  /** Runs the search, and gives each class with the sink that it most surely reaches. */
  forEachClass(visit: (owner: ClassInfo, reached: Reached<Sink>) => void): void {
    for (const [owner, arrival] of this.arrivals()) {
      this.sinksByClass.set(owner, arrival.origin.sink);
      visit(owner, this.reached(owner, arrival));
    }
    this.effort.whole = this.effort.all;
  }

  /**
   * Every sink that the class reaches, some of them more than once. It halves the sinks until each stands alone.
   * For a listing it gives up where that grows costly.
   */
  *everySink(owner: ClassInfo, isListing: boolean): Generator<Reached<Sink>> {
    const isSpent = this.effort.all > this.effort.whole * LISTING_FACTOR + LISTING_STEPS;
    if (this.starts.length < 2 || (isListing && isSpent && !this.halves)) return;
    const middle = this.starts.length >> 1;
    this.halves ??= [this.starts.slice(0, middle), this.starts.slice(middle)].map((starts) => {
      const half = new Reach<Sink>(this.services, this.rules);
      half.starts = starts;
      half.staysBounded = this.staysBounded;
      half.effort = this.effort;
      return [half, half.arrivals()];
    });
    for (const [half, found] of this.halves) {
      const arrival = found.get(owner);
      if (!arrival) continue;
      yield this.reached(owner, arrival);
      yield* half.everySink(owner, isListing);
    }
  }

  private reached(owner: ClassInfo, { origin, certainty }: Arrival<Sink>): Reached<Sink> {
    const { sink } = origin;
    return { sink, location: sink.location, certainty, steps: new Path(this.services.inference, owner, origin) };
  }

  /** The bound on doubt keeps everything from reaching everything. A search that stays small without it needs none. */
  private arrivals(): Map<ClassInfo, Arrival<Sink>> {
    const bounded = new Frontier<Sink>(this.rules);
    const found = this.run(bounded);
    this.staysBounded ||= bounded.size > SMALL_SEARCH;
    this.isCut = bounded.isCut;
    if (!bounded.isCut || this.staysBounded) return found;
    const unbounded = new Frontier<Sink>(this.rules, SMALL_SEARCH);
    const all = this.run(unbounded);
    this.staysBounded = unbounded.isGivenUp;
    this.isCut = unbounded.isGivenUp;
    if (!unbounded.isGivenUp) all.forEach((arrival, owner) => cached(found, owner, () => arrival));
    return found;
  }

  private run(frontier: Frontier<Sink>): Map<ClassInfo, Arrival<Sink>> {
    for (const { file, value, demand, sink } of this.starts) frontier.start(file, value, demand, sink);
    const found = new Search(this.services, frontier).run();
    this.effort.all += frontier.size;
    return found;
  }
}
