import { cached } from '../../base/maps.js';
import type { ClassInfo, Field, FunctionInfo } from '../../project/model.js';
import { NO_FRAME, NOWHERE, SEVERAL, type Arrival, type Edge, type Node } from '../core/network.js';
import { isSameHolder, mayBeOf, type Token } from '../core/tokens.js';
import type { Filter, Filters } from './filters.js';
import type { Emit } from '../model.js';
import type { Parts } from '../parts.js';

/** A field, or all that an object of a library or with dynamic properties holds. */
export interface Cell {
  node: Node;
  filter: Filter | undefined;
  /** The class that declares it, if that is a dependency's. */
  dependency: ClassInfo | undefined;
}

/** Stores and loads. A value in a field remembers its holder, so siblings and unrelated objects stay apart. */
export class Heap {
  private readonly fields = new Map<Field, Cell>();
  private readonly dynamics = new Map<Token | ClassInfo, Cell>();
  private readonly holdings = new Map<Token | ClassInfo, Cell>();
  /** What has been stored in each particular object, until that object is merged with the others of its class. */
  private readonly kept = new Map<Token, Arrival[] | 'merged'>();
  private readonly foreignMembers = new Map<string, Node>();
  private readonly loads = new Map<number, Edge>();
  private readonly ownLoads = new Map<Token, Edge>();

  constructor(
    private readonly parts: Parts,
    private readonly filters: Filters,
  ) {}

  get cells(): ReadonlyMap<Field, Cell> {
    return this.fields;
  }

  field(field: Field): Cell {
    return this.fields.get(field) ?? cached(this.fields, field, () => this.open(field));
  }

  /** A library's object has a cell of its own. Those of a class of the project share one with their ancestors. */
  contents(token: Token): Cell {
    return cached(this.holdings, keyOfContents(token), () => this.cell());
  }

  /** What an object holds under names that its class does not declare, as an array by those names. */
  dynamic(token: Token): Cell {
    return cached(this.dynamics, keyOfContents(token), () => this.cell());
  }

  knownDynamic(token: Token): Cell | undefined {
    return this.dynamics.get(keyOfContents(token));
  }

  knownField(field: Field): Cell | undefined {
    const above = inheritedBy(field);
    return this.fields.get(field) ?? (above && this.knownField(above));
  }

  knownContents(token: Token): Cell | undefined {
    return this.holdings.get(keyOfContents(token));
  }

  /** What the dependencies' public fields of the name, or their methods as in `name()`, give of the project's values. */
  foreignMember(name: string): Node {
    return cached(this.foreignMembers, name, () => this.parts.network.addNodes());
  }

  cell(): Cell {
    return { node: this.parts.network.addNodes(), filter: undefined, dependency: undefined };
  }

  /** With `isOwn` the code writes to `$this`, so a value that knows its holder keeps it. */
  store(from: Node, cell: Cell, holder: Token, isOwn: boolean, guesses = 0, scope?: FunctionInfo): void {
    const { network } = this.parts;
    const cross = (arrival: Arrival): void => {
      if (scope && network.token(arrival).mayEnter?.(scope) === false) return;
      const known = network.holder(arrival);
      this.put(arrival, cell, isOwn && known.class ? known : holder, guesses);
    };
    network.link(from, { cross });
  }

  put(
    arrival: Arrival,
    cell: Cell,
    holder: Token,
    guesses: number,
    path = this.parts.network.path(arrival),
    given = this.parts.network.token(arrival),
  ): void {
    const { network } = this.parts;
    const emit: Emit = (token, inner, _, doubt = 0) => {
      const level =
        network.guesses(arrival) +
        guesses +
        doubt +
        Number(!!token.choice?.blindAt) +
        Number(isPooled(holder) && !cell.dependency);
      const stored = network.put(cell.node, token, inner, NO_FRAME, holder.id, arrival, level);
      if (stored && holder.isParticular && holder.class?.inProject) this.keep(holder, stored);
    };
    if (cell.filter) cell.filter.apply(arrival, given, path, emit);
    else emit(given, path, false);
  }

  /** What code finds in the cell of an object that is not its `$this`. */
  load(cell: Cell, holder: Token, to: Node, more = 0): void {
    const { network } = this.parts;
    const guesses = Math.min(more + Number(isPooled(holder) && !cell.dependency), SEVERAL);
    const edge = cached(this.loads, holder.id * (SEVERAL + 1) + guesses, (): Edge => ({
      cross(arrival, target): void {
        if (isSameHolder(network.holder(arrival), holder)) {
          network.share(arrival, target, undefined, undefined, guesses);
        }
      },
    }));
    if (to !== NOWHERE) network.link(cell.node, edge, to);
  }

  loadOwn(cell: Cell, self: Token, to: Node): void {
    const { network } = this.parts;
    const edge = cached(this.ownLoads, self, (): Edge => ({
      cross(arrival, target): void {
        if (!self.class || mayBeOf(network.holder(arrival), self.class)) network.move(arrival, target);
      },
    }));
    if (to !== NOWHERE) network.link(cell.node, edge, to);
  }

  /** The token under which a value travels once it is an argument or an element. */
  merged(token: Token): Token {
    const owner = token.class;
    if (!token.isParticular || token.isProbe || !owner?.inProject) return token;
    const general = this.parts.tokens.of('object', owner, true);
    const stored = this.kept.get(token) ?? [];
    if (stored === 'merged') return general;
    this.kept.set(token, 'merged');
    for (const arrival of stored) this.keep(token, arrival);
    return general;
  }

  private keep(holder: Token, arrival: Arrival): void {
    const { network } = this.parts;
    const stored = cached(this.kept, holder, () => []);
    if (stored !== 'merged') return void stored.push(arrival);
    network.share(arrival, network.node(arrival), undefined, undefined, 0, this.merged(holder).id);
  }

  private open(field: Field): Cell {
    const { owner } = field;
    const above = inheritedBy(field);
    if (above) return this.field(above);
    const dependency = owner.file.origin === 'vendor' ? owner : undefined;
    const cell = { ...this.cell(), filter: this.filters.ofField(field), dependency };
    if (this.parts.isFilledUnseen(field)) this.fill(cell);
    return cell;
  }

  /** Gives the cell any value of its type. */
  fill({ node, filter }: Cell): void {
    const { network, tokens } = this.parts;
    if (filter) filter.seed(node);
    else network.seed(node, tokens.opaque);
  }
}

/** The declaration whose storage the field shares. */
function inheritedBy({ owner, facts }: Field): Field | undefined {
  const above = facts.visibility === 'private' ? undefined : owner.parent?.findField(facts.name);
  return above?.facts.visibility === 'private' ? undefined : above;
}

function keyOfContents(token: Token): Token | ClassInfo {
  let root = token.class;
  if (!root || (token.isParticular && !root.inProject)) return token.origin ?? token;
  while (root.parent?.inProject) root = root.parent;
  return root;
}

/** All of a library's containers whose making is not seen share their contents. */
function isPooled({ isForeign, isParticular }: Token): boolean {
  return isForeign && !isParticular;
}
