import type { Location } from '../../base/location.js';
import { append, cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { SEVERAL, type Arrival, type Node } from '../core/network.js';
import { BARE } from '../core/paths.js';
import { mayBeChosen, type Token } from '../core/tokens.js';
import type { Content, Contents } from './contents.js';

/** A value that some code looks at. */
export interface Sink {
  file: SourceFile;
  value: Value;
  location: Location;
  /** The objects lie in an array there. */
  isList?: boolean;
}

/** Objects of a class get to a sink. */
export interface Reached<Of> {
  sink: Of;
  class: ClassInfo;
  /** How many of the edges on the way are guesses, up to `SEVERAL`. */
  guesses: number;
  /** No guess lies on the way, and the class is the very one that travels it. */
  isCertain: boolean;
  /** The line that makes them, where they only get there as objects of any class. */
  blindAt?: Location;
  /** The arrivals on the way, from the object's own out to that of its outermost holder at the sink. */
  arrivals: Arrival[];
}

/** A token that is or holds the objects asked about. */
interface Holder {
  token: Token;
  guesses: number;
  isCertain: boolean;
  /** What it holds or stands for, and the arrival of that in it. */
  inner?: Holder;
  arrival: Arrival;
}

/** Which classes get to some sinks, themselves or inside other objects. */
export class Reach<Of extends { isList?: boolean }> {
  /** Each with the fewest guesses by which it gets to a sink. */
  readonly classes = new Map<ClassInfo, number>();
  private readonly hits = new Map<Token, [sink: Of, arrival: Arrival][]>();
  /** For each token, those that show it to the sinks. */
  private readonly outer = new Map<Token, [holder: Token, inner: Content][]>();
  /** The tokens that show the state of exactly one class. */
  private readonly shown = new Map<ClassInfo, Token[]>();
  private readonly holders = new Map<ClassInfo | Token, Holder[]>();
  /** The objects of any class that get to a sink. */
  readonly blind: Token[] = [];

  /** `nodesOf` gives the nodes of a sink's value. */
  constructor(
    private readonly contents: Contents,
    sinks: readonly Of[],
    nodesOf: (sink: Of) => Node[],
  ) {
    const { network } = contents.graph.machinery;
    for (const sink of sinks) {
      for (const arrival of nodesOf(sink).flatMap((node) => network.arrivalsAt(node))) {
        const isWithin = network.path(arrival) !== BARE;
        const counts = contents.traversal !== 'value' || isWithin === !!sink.isList || contents.isForNamesOnly;
        if (counts && contents.concerns(network.token(arrival)))
          append(this.hits, network.token(arrival), [sink, arrival]);
      }
    }
    this.descend();
  }

  /** Goes from the tokens at the sinks to all that they hold, by the ways with the fewest guesses first. */
  private descend(): void {
    const { contents } = this;
    const { network } = contents.graph.machinery;
    const levels: Token[][] = [[], [], []];
    for (const [token, hits] of this.hits)
      for (const [, arrival] of hits) levels[network.guesses(arrival)]?.push(token);
    const seen = new Set<Token>();
    for (const [guesses, level] of levels.entries()) {
      for (const token of level) {
        if (seen.size === seen.add(token).size) continue;
        if (token.choice?.blindAt) this.blind.push(token);
        if (token.class && contents.showsState(token)) {
          append(this.shown, token.class, token);
          cached(this.classes, token.class, () => guesses);
        }
        for (const inner of contents.of(token)) {
          append(this.outer, inner.token, [token, inner]);
          if (!seen.has(inner.token)) levels[Math.min(guesses + inner.guesses, SEVERAL)]?.push(inner.token);
        }
      }
    }
  }

  /** Each sink that an object of exactly this class gets to, by its surest way. The surest come first. */
  *of(instance: ClassInfo): Generator<Reached<Of>> {
    const own = this.shown.get(instance);
    if (own)
      yield* this.from(
        cached(this.holders, instance, () => this.holdersOf(own)),
        instance,
      );
  }

  /** The same for the objects of any class that may be of this one. What those hold is not looked at. */
  *blindlyOf(instance: ClassInfo): Generator<Reached<Of>> {
    if (this.blind.length === 0 || !this.contents.showsInstance(instance)) return;
    for (const token of this.blind.filter((candidate) => mayBeChosen(candidate, instance))) {
      for (const reached of this.from(
        cached(this.holders, token, () => this.holdersOf([token])),
        instance,
      )) {
        yield { ...reached, isCertain: false, blindAt: token.choice?.blindAt };
      }
    }
  }

  private *from(holders: Holder[], instance: ClassInfo): Generator<Reached<Of>> {
    const { network } = this.contents.graph.machinery;
    const given = new Set<Of>();
    for (let guesses = 0; guesses <= SEVERAL; guesses++) {
      for (const holder of holders) {
        if (holder.guesses > guesses) break;
        for (const [sink, arrival] of this.hits.get(holder.token) ?? []) {
          if (Math.min(holder.guesses + network.guesses(arrival), SEVERAL) !== guesses || given.has(sink)) continue;
          given.add(sink);
          const isCertain = guesses === 0 && holder.isCertain;
          yield { sink, class: instance, guesses, isCertain, arrivals: [...arrivalsOf(holder), arrival] };
        }
      }
    }
  }

  /** Those that get to a sink themselves, in the order of their guesses. */
  private holdersOf(own: Token[]): Holder[] {
    const levels: Holder[][] = [own.map((token) => ({ token, guesses: 0, isCertain: true, arrival: 0 })), [], []];
    const least = new Map(own.map((token) => [token, 0]));
    const holders: Holder[] = [];
    for (const level of levels) {
      for (const holder of level) {
        if (least.get(holder.token) !== holder.guesses) continue;
        if (this.hits.has(holder.token)) holders.push(holder);
        for (const [token, { arrival, guesses: more }] of this.outer.get(holder.token) ?? []) {
          const guesses = Math.min(holder.guesses + more, SEVERAL);
          if (guesses >= (least.get(token) ?? Infinity)) continue;
          least.set(token, guesses);
          const isCertain = holder.isCertain && (arrival !== 0 || token.class === holder.token.class);
          levels[guesses]?.push({ token, guesses, isCertain, arrival, inner: holder });
        }
      }
    }
    return holders;
  }
}

function arrivalsOf({ inner, arrival }: Holder): Arrival[] {
  return [...(inner ? arrivalsOf(inner) : []), ...(arrival ? [arrival] : [])];
}
