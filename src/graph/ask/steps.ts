import { firstOf } from '../../base/lazy-search.js';
import { cached } from '../../base/maps.js';
import type { Location } from '../../base/location.js';
import { locate, type SourceFile } from '../../project/model.js';
import type { Arrival } from '../core/network.js';
import type { Graph } from '../graph.js';

const lastOwnLines = new WeakMap<Graph, Map<Arrival, Location | undefined>>();

/** The lines that some arrivals have come by. Few ways are ever shown, so each is worked out when it is read. */
export class Steps implements Iterable<Location> {
  constructor(
    private readonly graph: Graph,
    private readonly arrivals: readonly Arrival[],
  ) {}

  *[Symbol.iterator](): Iterator<Location> {
    for (const [, location] of this.places()) yield location;
  }

  /** The last line of the project's own on the way. */
  get lastInProject(): Location | undefined {
    return firstOf(this.arrivals.toReversed(), (arrival) => this.lastOwnBefore(arrival));
  }

  /** Many ways share their start, so the answer is kept for each arrival on the way back. */
  private lastOwnBefore(last: Arrival): Location | undefined {
    const known = cached(lastOwnLines, this.graph, () => new Map<Arrival, Location | undefined>());
    const passed = new Set<Arrival>();
    let found: Location | undefined;
    for (
      let arrival = last;
      arrival && !found && !passed.has(arrival);
      arrival = this.graph.machinery.network.source(arrival)
    ) {
      if (known.has(arrival)) {
        found = known.get(arrival);
        break;
      }
      passed.add(arrival);
      found = this.placesOf(arrival).findLast(([file]) => file.origin === 'project')?.[1];
    }
    for (const arrival of passed) known.set(arrival, found);
    return found;
  }

  private places(): [SourceFile, Location][] {
    return this.arrivals.flatMap((last) => this.wayTo(last).flatMap((arrival) => this.placesOf(arrival)));
  }

  private wayTo(last: Arrival): Arrival[] {
    const { network } = this.graph.machinery;
    const way = new Set<Arrival>();
    for (let arrival = last; arrival && !way.has(arrival); arrival = network.source(arrival)) way.add(arrival);
    return [...way].reverse();
  }

  /** The call or the write that has brought the value, and the term that it has come to. */
  private placesOf(arrival: Arrival): [SourceFile, Location][] {
    const { graph } = this;
    const { network } = graph.machinery;
    const source = network.source(arrival);
    const places = [source ? graph.passageBetween(network.node(source), network.node(arrival)) : undefined];
    return [...places, graph.placeAt(network.node(arrival))].flatMap((place) =>
      place && place.facts.line > 0 ? [[place.file, locate(place)]] : [],
    );
  }
}
