import type { Location } from '../../base/location.js';
import { append, cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { SEVERAL, type Arrival, type Node } from '../core/network.js';
import { BARE } from '../core/paths.js';
import { isBlind, type Token } from '../core/tokens.js';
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
  /** Only as an object of any class, and by several guesses. */
  isRemote: boolean;
  /** The arrivals on the way, from the object's own out to that of its outermost holder at the sink. */
  arrivals: Arrival[];
}

const REMOTE = SEVERAL + 1;

/** A token that is or holds the objects asked about. */
interface Holder {
  token: Token;
  guesses: number;
  isCertain: boolean;
  /** A token of any class stands for them. */
  isBlind: boolean;
  arrivals: Arrival[];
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
  private readonly holders = new Map<ClassInfo, Holder[]>();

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
    if (!this.shown.has(instance)) return;
    const { network } = this.contents.graph.machinery;
    const holders = cached(this.holders, instance, () => this.holdersOf(instance));
    const given = new Set<Of>();
    for (let rank = 0; rank <= REMOTE; rank++) {
      for (const holder of holders) {
        if (holder.guesses > rank) continue;
        for (const [sink, arrival] of this.hits.get(holder.token) ?? []) {
          const guesses = Math.min(holder.guesses + network.guesses(arrival), SEVERAL);
          const isRemote = holder.isBlind && guesses === SEVERAL;
          if ((isRemote ? REMOTE : guesses) !== rank || given.has(sink)) continue;
          given.add(sink);
          const isCertain = guesses === 0 && holder.isCertain;
          yield { sink, class: instance, guesses, isCertain, isRemote, arrivals: [...holder.arrivals, arrival] };
        }
      }
    }
  }

  /** Those that tell the class come first, in the order of their guesses. */
  private holdersOf(instance: ClassInfo): Holder[] {
    const own = (this.shown.get(instance) ?? []).map((token) => ({
      token,
      guesses: 0,
      isCertain: true,
      isBlind: false,
      arrivals: [],
    }));
    const levels: Holder[][] = [own, [], [], [], [], []];
    const found = [new Set<Token>(), new Set<Token>()];
    const holders: Holder[] = [];
    for (const level of levels) {
      for (const holder of level) {
        const seen = found[Number(holder.isBlind)] as Set<Token>;
        if (seen.size === seen.add(holder.token).size) continue;
        holders.push(holder);
        for (const [token, inner] of this.outer.get(holder.token) ?? []) {
          const guesses = Math.min(holder.guesses + inner.guesses, SEVERAL);
          const blind = holder.isBlind || isBlind(token);
          if (found[Number(blind)]?.has(token) || (guesses === SEVERAL && found[0]?.has(token))) continue;
          const isCertain = holder.isCertain && (inner.arrival !== 0 || token.class === holder.token.class);
          const arrivals = inner.arrival ? [...holder.arrivals, inner.arrival] : holder.arrivals;
          levels[guesses + Number(blind) * REMOTE]?.push({ token, guesses, isCertain, isBlind: blind, arrivals });
        }
      }
    }
    return holders;
  }
}
