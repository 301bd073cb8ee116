import type { Location } from '../../base/location.js';
import { append, cached } from '../../base/maps.js';
import { replayed } from '../../base/lazy-search.js';
import type { Value } from '../../facts/facts.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { SEVERAL, type Arrival, type Network, type Node } from '../core/network.js';
import { mayBeChosen, type Token } from '../core/tokens.js';
import type { Content, Contents } from './contents.js';

/** The searches of so many classes are kept. A class's accessors are judged in a row, and a search is large. */
const MOST_KEPT = 32;

/** A value that some code looks at. */
export interface Sink {
  file: SourceFile;
  value: Value;
  location: Location;
  /** The objects lie in an array there. */
  isList?: boolean;
  /** Only what may lie under this key of an array counts. */
  key?: string;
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

/** A token on the way between some objects and a sink. */
interface Link {
  token: Token;
  guesses: number;
  /** The link before it, and the arrival of the inner of the two tokens in the outer. */
  previous?: Link;
  arrival: Arrival;
}

/** Which classes get to some sinks, themselves or inside other objects. */
export class Reach<Of extends Pick<Sink, 'isList' | 'key'>> {
  /** Each with the fewest guesses by which it gets to a sink. */
  readonly classes = new Map<ClassInfo, number>();
  /** The objects of any class that get to a sink. */
  readonly blind: Token[] = [];
  /** The surest come first. */
  private readonly hits = new Map<Token, [sink: Of, arrival: Arrival][]>();
  /** For each token, those that show it to the sinks. */
  private readonly outer = new Map<Token, Content[]>();
  /** For each token, its surest way in from a sink. */
  private readonly surest = new Map<Token, Link>();
  /** The tokens that show the state of exactly one class. */
  private readonly shown = new Map<ClassInfo, Token[]>();
  /** By the most guesses that they allow. */
  private readonly searches = new Map<ClassInfo | Token, Iterable<Reached<Of>>[]>();
  private readonly recent = new Set<ClassInfo>();
  private readonly network: Network;

  /** `nodesOf` gives the nodes of a sink's value. */
  constructor(
    private readonly contents: Contents,
    sinks: readonly Of[],
    nodesOf: (sink: Of) => Node[],
  ) {
    const { network, paths } = contents.graph.machinery;
    this.network = network;
    for (const sink of sinks) {
      for (const arrival of nodesOf(sink).flatMap((node) => network.arrivalsAt(node))) {
        const token = network.token(arrival);
        if (sink.key !== undefined && paths.under(network.path(arrival), sink.key).length === 0) continue;
        if (contents.concerns(token) && contents.looksAt(network.path(arrival), !!sink.isList)) {
          append(this.hits, token, [sink, arrival]);
        }
      }
    }
    for (const hits of this.hits.values()) hits.sort(([, a], [, b]) => network.guesses(a) - network.guesses(b));
    this.descend();
  }

  /** Each sink that an object of exactly this class gets to. The surest way comes first, and costs no search. */
  of(instance: ClassInfo, mostGuesses = SEVERAL): Iterable<Reached<Of>> {
    if ((this.classes.get(instance) ?? Infinity) > mostGuesses) return [];
    return this.search(instance, this.shown.get(instance) ?? [], instance, mostGuesses);
  }

  /** The same for the objects of any class that may be of this one. What those hold is not looked at. */
  *blindlyOf(instance: ClassInfo, mostGuesses = SEVERAL): Generator<Reached<Of>> {
    const tokens = this.blind.filter((token) => (this.surest.get(token)?.guesses ?? SEVERAL) <= mostGuesses);
    if (tokens.length === 0 || !this.contents.showsInstance(instance)) return;
    for (const token of tokens) {
      for (const reached of mayBeChosen(token, instance) ? this.search(token, [token], instance, mostGuesses) : []) {
        yield { ...reached, class: instance, isCertain: false, blindAt: token.choice?.blindAt };
      }
    }
  }

  private search(
    key: ClassInfo | Token,
    own: Token[],
    instance: ClassInfo,
    mostGuesses: number,
  ): Iterable<Reached<Of>> {
    const searches = cached(this.searches, key, () => []);
    if (!('form' in key) && !this.recent.has(key)) this.remember(key);
    return (searches[mostGuesses] ??= replayed(this.from(own, instance, mostGuesses)));
  }

  private remember(instance: ClassInfo): void {
    const [oldest = instance] = this.recent.add(instance);
    if (this.recent.size <= MOST_KEPT) return;
    this.recent.delete(oldest);
    this.searches.delete(oldest);
  }

  /** Goes from the tokens at the sinks to all that they hold, by the ways with the fewest guesses first. */
  private descend(): void {
    const { contents, network } = this;
    const starts = [...this.hits].map(([token, [hit]]) => ({
      token,
      guesses: network.guesses(hit?.[1] ?? 0),
      arrival: 0,
    }));
    for (const link of byGuesses(starts, (token) => contents.of(token))) {
      const { token, guesses } = link;
      this.surest.set(token, link);
      if (token.choice?.blindAt) this.blind.push(token);
      if (token.class && contents.showsState(token)) {
        append(this.shown, token.class, token);
        cached(this.classes, token.class, () => guesses);
      }
      for (const inner of contents.of(token)) append(this.outer, inner.token, { ...inner, token });
    }
  }

  private *from(own: Token[], instance: ClassInfo, mostGuesses: number): Generator<Reached<Of>> {
    const given = new Map<Of, number>();
    const reached = (links: Link[], guesses: number, [sink, arrival]: [Of, Arrival]): Reached<Of> => {
      given.set(sink, guesses);
      const arrivals = [...links.flatMap((link) => link.arrival || []), arrival];
      const isCertain =
        guesses === 0 &&
        links.every((link) => link.arrival || !link.previous || link.token.class === link.previous.token.class);
      return { sink, class: instance, guesses, isCertain, arrivals };
    };
    const inward = chainOf(this.surest.get(own[0] as Token));
    const [first] = this.hits.get(inward.at(-1)?.token as Token) ?? [];
    if (first) yield reached(inward, inward[0]?.guesses ?? 0, first);
    const starts = own.map((token) => ({ token, guesses: 0, arrival: 0 }));

    for (const link of byGuesses(starts, (inner) => this.outer.get(inner) ?? [])) {
      if (link.guesses > mostGuesses) return;
      for (const hit of this.hits.get(link.token) ?? []) {
        const guesses = Math.min(link.guesses + this.network.guesses(hit[1]), SEVERAL);
        if (guesses <= mostGuesses && guesses < (given.get(hit[0]) ?? Infinity)) {
          yield reached(chainOf(link).reverse(), guesses, hit);
        }
      }
    }
  }
}

/** Each token that the starts lead to, once, by the way with the fewest guesses. */
function* byGuesses(starts: Link[], next: (token: Token) => Content[]): Generator<Link> {
  const levels: Link[][] = [[], [], []];
  const least = new Map<Token, number>();
  const add = (link: Link): void => {
    least.set(link.token, link.guesses);
    levels[link.guesses]?.push(link);
  };
  starts.forEach(add);
  for (const level of levels) {
    for (const link of level) {
      if (least.get(link.token) !== link.guesses) continue;
      yield link;
      for (const { token, arrival, guesses: more } of next(link.token)) {
        const guesses = Math.min(link.guesses + more, SEVERAL);
        if (guesses < (least.get(token) ?? Infinity)) add({ token, guesses, previous: link, arrival });
      }
    }
  }
}

function chainOf(last: Link | undefined): Link[] {
  const links: Link[] = [];
  for (let link = last; link; link = link.previous) links.push(link);
  return links;
}
