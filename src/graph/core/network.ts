import { BARE, DEEP, type Path } from './paths.js';
import { Table } from './table.js';
import type { Token, Tokens } from './tokens.js';

/** A place that holds values: a term, a field, a channel. */
export type Node = number;
/** The node of the values that can hold no object. Nothing arrives there. */
export const NOWHERE: Node = 0;

/** A token at a node: in which arrays it lies, within which call, and for which object's `$this`. */
export type Arrival = number;

/** Takes each arrival at a node further. It may be given the same arrival again. */
export interface Edge {
  cross(arrival: Arrival, operand: number): void;
}

/** Guesses are counted up to this many. */
export const SEVERAL = 2;

/** The frame of an arrival that is tied to no call. */
export const NO_FRAME = 0;
/** The frame of an arrival at a parameter, which is the frame of all that follow from it. */
export const ENTRY = -1;

/** A node with more arrivals than this is crowded. */
const CROWD = 24;
/** A node with fewer takes even a token that is lost, and tells the values of unknown class apart. */
const FEW = 4;
/**
 * A token with more arrivals at crowded nodes is lost: it goes on as a value of unknown class, and counts as given to
 * any code. So the work grows no faster than the nodes and the tokens do. The limits are by the guesses on the way.
 */
const WIDEST_SPREADS = [300, 150, 50];
/** Each limit is this many times as wide, until the crowded nodes have so many arrivals in all. */
const AMPLE = 16;
const AMPLE_ARRIVALS = 500_000;
/** What is no object of the project's gets this share. */
const OTHERS_SHARE = 1 / 6;
/** It is doubtful which of so many values goes on from a node. */
const HUB = 100;

// The columns of the arrivals.
const NODE = 0;
const TOKEN = 1;
const PATH = 2;
const FRAME = 3;
const HOLDER = 4;
const SOURCE = 5;
const GUESSES = 6;
const NEXT_ARRIVAL = 7;

// Those of the nodes.
const FIRST_EDGE = 0;
const FIRST_ARRIVAL = 1;
const ARRIVAL_COUNT = 2;
// Those of the edges.
const OPERAND = 0;
const NEXT_EDGE = 1;

/** Spreads tokens along edges to a fixed point, by the ways with the fewest guesses first. */
export class Network {
  private readonly nodes = new Table(3);
  private readonly links = new Table(2);
  private readonly edges: (Edge | undefined)[] = [undefined];
  private readonly arrivals = new Table(8);
  /** An open-addressing hash table of the arrivals. */
  private slots = new Int32Array(1024);
  private readonly pending: Arrival[][] = [[], [], []];
  /** The tokens that are lost, each with the surest way by which it was. */
  readonly lost = new Map<Token, { last: Arrival; guesses: number }>();

  private readonly copy: Edge = { cross: (arrival, target) => this.move(arrival, target) };

  private crowdedArrivals = 0;

  constructor(
    private readonly tokens: Tokens,
    /**
     * What a step counts for that is unlikely, although the code allows it. It is a guess only for a user who takes
     * on remote evidence, and else nothing.
     */
    readonly doubt: 0 | 1,
  ) {}

  /** The number of the next arrival. */
  get size(): number {
    return this.arrivals.length;
  }

  addNodes(count = 1): Node {
    return this.nodes.add(count);
  }

  /** The edge gets what has arrived so far, and all that arrives later. */
  link(from: Node, edge: Edge, operand = 0): void {
    if (from === NOWHERE) return;
    const row = this.links.add();
    this.edges.push(edge);
    this.links.set(row, OPERAND, operand);
    this.links.set(row, NEXT_EDGE, this.nodes.get(from, FIRST_EDGE));
    this.nodes.set(from, FIRST_EDGE, row);
    for (let arrival = this.firstAt(from); arrival; arrival = this.nextOf(arrival)) edge.cross(arrival, operand);
  }

  join(from: Node, to: Node): void {
    if (to !== NOWHERE && to !== from) this.link(from, this.copy, to);
  }

  /** A node that gets all that the given one does, with further guesses. */
  guessed(from: Node, guesses: number): Node {
    if (guesses === 0) return from;
    const node = this.addNodes();
    this.link(from, { cross: (arrival) => this.move(arrival, node, undefined, undefined, guesses) });
    return node;
  }

  seed(node: Node, token: Token, path: Path = BARE, guesses = 0): void {
    this.put(node, token, path, NO_FRAME, 0, 0, guesses);
  }

  /** Takes the arrival on within its function, perhaps as another token or under another path. */
  move(from: Arrival, node: Node, token = this.token(from), path = this.path(from), guesses = 0): void {
    this.put(node, token, path, this.frame(from), this.arrivals.get(from, HOLDER), from, this.guesses(from) + guesses);
  }

  /** Takes the arrival to a place that outlives the call. */
  share(from: Arrival, node: Node, token = this.token(from), path = this.path(from), guesses = 0, holder = 0): void {
    this.put(node, token, path, NO_FRAME, holder, from, this.guesses(from) + guesses);
  }

  put(node: Node, token: Token, path: Path, frame: number, owner: number, source: Arrival, guessed: number): Arrival {
    if (node === NOWHERE) return 0;
    const { arrivals } = this;
    const isHub = frame === NO_FRAME && this.nodes.get(node, ARRIVAL_COUNT) > HUB;
    const guesses = Math.min(Math.max(guessed, isHub && !token.isProbe ? this.doubt : 0), SEVERAL);
    const spent = (token.spread[guesses] ?? 0) / this.widestSpreadOf(token, guesses);
    // Before a token is lost, it goes on without its holders, and so to more places by fewer arrivals.
    const holder = spent >= 1 / 4 ? 0 : owner;
    const slot = this.slotOf(node, token.id, path, frame, holder);
    let arrival = this.slots[slot] as Arrival;
    if (arrival && this.guesses(arrival) <= guesses) return arrival;
    if (!arrival) {
      const isCoarse = token.form === 'opaque' && path <= DEEP && frame === NO_FRAME && holder === 0;
      const isSpent = token.form === 'opaque' || spent >= 1;
      // A declared type gives its token anew, and calls need that one.
      const room =
        token.form === 'opaque' || (token.form === 'object' && !token.isParticular && !token.isProbe) ? FEW : 0;
      if (isSpent && !isCoarse && this.nodes.get(node, ARRIVAL_COUNT) >= room) {
        return this.lose(node, token, path, source, guesses);
      }
      arrival = this.add(node, token.id, path, frame, holder, slot);
      arrivals.set(arrival, GUESSES, guesses);
      this.count(node, arrival);
    }
    arrivals.set(arrival, SOURCE, source);
    arrivals.set(arrival, GUESSES, guesses);
    this.pending[guesses]?.push(arrival);
    return arrival;
  }

  /** Returns whether there was anything to spread. */
  drain(): boolean {
    let hasSpread = false;
    for (let guesses = 0; guesses <= SEVERAL;) {
      const wave = this.pending[guesses] as Arrival[];
      if (wave.length === 0) {
        guesses++;
        continue;
      }
      this.pending[guesses] = [];
      for (const arrival of wave) this.spread(arrival);
      hasSpread = true;
      guesses = 0;
    }
    return hasSpread;
  }

  firstAt(node: Node): Arrival {
    return this.nodes.get(node, FIRST_ARRIVAL);
  }

  nextOf(arrival: Arrival): Arrival {
    return this.arrivals.get(arrival, NEXT_ARRIVAL);
  }

  arrivalsAt(node: Node): Arrival[] {
    const found: Arrival[] = [];
    for (let arrival = this.firstAt(node); arrival; arrival = this.nextOf(arrival)) found.push(arrival);
    return found;
  }

  node(arrival: Arrival): Node {
    return this.arrivals.get(arrival, NODE);
  }

  token(arrival: Arrival): Token {
    return this.tokens.at(this.arrivals.get(arrival, TOKEN));
  }

  path(arrival: Arrival): Path {
    return this.arrivals.get(arrival, PATH);
  }

  /** The arrival at the parameter by which it came into its function. */
  frame(arrival: Arrival): Arrival {
    const frame = this.arrivals.get(arrival, FRAME);
    return frame === ENTRY ? arrival : frame;
  }

  holder(arrival: Arrival): Token {
    return this.tokens.at(this.arrivals.get(arrival, HOLDER));
  }

  guesses(arrival: Arrival): number {
    return this.arrivals.get(arrival, GUESSES);
  }

  /** The arrival before it, on a way with the fewest guesses. */
  source(arrival: Arrival): Arrival {
    return this.arrivals.get(arrival, SOURCE);
  }

  /** The tokens that came before the node was crowded count too, so that their order does not matter. */
  private count(node: Node, last: Arrival): void {
    const count = this.nodes.get(node, ARRIVAL_COUNT) + 1;
    this.nodes.set(node, ARRIVAL_COUNT, count);
    if (count > CROWD) this.charge(last);
    if (count === CROWD) for (const arrival of this.arrivalsAt(node)) this.charge(arrival);
  }

  private charge(arrival: Arrival): void {
    const { spread } = this.token(arrival);
    const guesses = this.guesses(arrival);
    spread[guesses] = (spread[guesses] ?? 0) + 1;
    this.crowdedArrivals++;
  }

  private lose(node: Node, token: Token, path: Path, last: Arrival, guesses: number): Arrival {
    const isSurer = token.form !== 'opaque' && guesses < (this.lost.get(token)?.guesses ?? Infinity);
    if (isSurer) this.lost.set(token, { last, guesses });
    if (!token.isProbe) {
      this.put(
        node,
        this.tokens.opaque,
        path === BARE ? BARE : DEEP,
        NO_FRAME,
        0,
        0,
        token.form === 'opaque' ? guesses : SEVERAL,
      );
    }
    return 0;
  }

  private widestSpreadOf(token: Token, guesses: number): number {
    const share = token.isOwn || token.isProbe ? 1 : OTHERS_SHARE;
    return (WIDEST_SPREADS[guesses] as number) * share * (this.crowdedArrivals < AMPLE_ARRIVALS ? AMPLE : 1);
  }

  /** Gives a new node a token, even one that is lost. */
  force(node: Node, token: Token, source: Arrival, guesses: number): void {
    const { spread } = token;
    token.spread = [0, 0, 0];
    this.put(node, token, BARE, NO_FRAME, 0, source, guesses);
    token.spread = spread;
  }

  private spread(arrival: Arrival): void {
    const { links } = this;
    for (let row = this.nodes.get(this.node(arrival), FIRST_EDGE); row; row = links.get(row, NEXT_EDGE)) {
      (this.edges[row] as Edge).cross(arrival, links.get(row, OPERAND));
    }
  }

  private add(node: Node, token: number, path: Path, frame: number, holder: number, slot: number): Arrival {
    const { arrivals } = this;
    const arrival = arrivals.add();
    arrivals.set(arrival, NODE, node);
    arrivals.set(arrival, TOKEN, token);
    arrivals.set(arrival, PATH, path);
    arrivals.set(arrival, FRAME, frame);
    arrivals.set(arrival, HOLDER, holder);
    arrivals.set(arrival, NEXT_ARRIVAL, this.firstAt(node));
    this.nodes.set(node, FIRST_ARRIVAL, arrival);
    this.slots[slot] = arrival;
    if (arrival * 2 > this.slots.length) this.rehash();
    return arrival;
  }

  /** The slot that has the arrival, or the free one that it belongs in. */
  private slotOf(node: Node, token: number, path: Path, frame: number, holder: number): number {
    const { arrivals, slots } = this;
    const mask = slots.length - 1;
    const hash = mix(mix(mix(mix(mix(0, node), token), path), frame), holder);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const arrival = slots[slot] as Arrival;
      const isFound =
        arrival === 0 ||
        (arrivals.get(arrival, NODE) === node &&
          arrivals.get(arrival, TOKEN) === token &&
          arrivals.get(arrival, PATH) === path &&
          arrivals.get(arrival, FRAME) === frame &&
          arrivals.get(arrival, HOLDER) === holder);
      if (isFound) return slot;
    }
  }

  private rehash(): void {
    const { arrivals } = this;
    this.slots = new Int32Array(this.slots.length * 2);
    for (let arrival = 1; arrival < arrivals.length; arrival++) {
      const token = arrivals.get(arrival, TOKEN);
      const frame = arrivals.get(arrival, FRAME);
      this.slots[this.slotOf(this.node(arrival), token, this.path(arrival), frame, arrivals.get(arrival, HOLDER))] =
        arrival;
    }
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}
