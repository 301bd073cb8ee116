import { cached } from '../../base/maps.js';
import type { Field, FunctionInfo, Use } from '../../project/model.js';
import { NO_FRAME, type Arrival, type Node } from '../core/network.js';
import type { Token } from '../core/tokens.js';
import type { Graph } from '../graph.js';
import type { Place, Site } from '../model.js';

/** What a probe has met on its way. */
export interface Sightings {
  onCall(site: Site): void;
  onUse(use: Use): void;
}

/** A function from which a value goes on unseen: in a call of a library, as its result, or in another way. */
export interface Loss {
  scope: FunctionInfo;
  way?: 'argument' | 'result';
}

/** Follows single objects along the edges that are there. */
export class Probes {
  private readonly watchers = new Map<Token, Sightings>();

  private readonly losses = new Map<Token, Set<Loss>>();
  private readonly statics = new Set<Token>();

  private readonly watched = new Set<Node>();

  constructor(private readonly graph: Graph) {
    graph.machinery.dispatcher.onProbe = (site, token): void => this.watchers.get(token)?.onCall(site);
    graph.accesses.onProbe = (use, token): void => this.watchers.get(token)?.onUse(use);
  }

  /** Has the places watched from which a value goes on unseen. It follows each growth of the graph. */
  watchExits(): void {
    const { libraries, calls, heap, network } = this.graph.machinery;
    for (const { node, place } of libraries.exits) this.loseAt(node, place);
    for (const { args, place } of this.graph.dependencies.unentered) {
      for (const node of args) this.loseAt(node, place);
    }
    for (const [info, routine] of calls.all) {
      // What a function makes of an argument goes back to the call that gave it.
      const loss: Loss = { scope: info, way: 'result' };
      const leave = (arrival: Arrival): void => {
        if (network.frame(arrival) === NO_FRAME && this.graph.returnsUnseen(routine)) {
          this.lose(network.token(arrival), loss);
        }
      };
      for (const node of calls.outputsOf(routine)) this.watch(node, leave);
    }
    const keep = (arrival: Arrival): void => void this.statics.add(network.token(arrival));
    for (const [field, { node }] of heap.cells) {
      if (field.facts.static) this.watch(node, keep);
      else if (field.facts.visibility === 'public') this.loseWithHolder(field, node);
    }
  }

  /** Unread code that has the object may read a public field, as it may call a getter. */
  private loseWithHolder({ owner }: Field, node: Node): void {
    const scope = [...owner.methods.values()].find((method) => this.graph.isExposed(method));
    if (!scope) return;
    const loss: Loss = { scope, way: 'result' };
    this.watch(node, (arrival) => this.lose(this.graph.machinery.network.token(arrival), loss));
  }

  open(traits: Pick<Token, 'class' | 'exact' | 'mayEnter' | 'endsAt'>, sightings: Sightings): Token {
    const probe = this.graph.machinery.tokens.make('object', { ...traits, isProbe: true });
    this.watchers.set(probe, sightings);
    return probe;
  }

  /** Where it goes on unseen; nothing where that may be anywhere. */
  lossesOf(probe: Token): Loss[] | undefined {
    return this.graph.machinery.network.lost.has(probe) ? undefined : [...(this.losses.get(probe) ?? [])];
  }

  /** Whether it is stored in a static property. */
  isStatic(probe: Token): boolean {
    return this.statics.has(probe);
  }

  lose(probe: Token, loss: Loss): void {
    cached(this.losses, probe, () => new Set<Loss>()).add(loss);
  }

  private loseAt(node: Node, { scope, facts }: Place): void {
    const loss: Loss = { scope, way: 'args' in facts ? 'argument' : undefined };
    this.watch(node, (arrival) => this.lose(this.graph.machinery.network.token(arrival), loss));
  }

  private watch(node: Node, onProbe: (arrival: Arrival) => void): void {
    const { network } = this.graph.machinery;
    if (this.watched.has(node)) return;
    this.watched.add(node);
    network.link(node, { cross: (arrival) => network.token(arrival).isProbe && onProbe(arrival) });
  }
}
