import { append, cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import type { FunctionInfo } from '../../project/model.js';
import { isInside, outermost } from '../../project/scopes.js';
import { ENTRY, NO_FRAME, NOWHERE, type Arrival, type Edge, type Node } from '../core/network.js';
import { ANY_KEY, BARE, DEEP, type Path } from '../core/paths.js';
import { Table } from '../core/table.js';
import { isSameHolder, isUnknown, mayBeOf, type Token } from '../core/tokens.js';
import type { Filters } from '../lower/filters.js';
import type { Heap } from '../lower/heap.js';
import {
  siteAt,
  type Connection,
  type Emit,
  type Lookup,
  type Place,
  type Routine,
  type Sieve,
  type Site,
} from '../model.js';
import type { Parts } from '../parts.js';
import { alternativesOf, keyAt } from './keyed.js';

/** A group takes this many arguments. A call with more is connected to each member. */
const GROUP_ARITY = 8;
/** Fewer functions need no group. */
const SMALLEST_GROUP = 4;

// The columns of the entries.
const CALLER = 0;
const CONNECTION = 1;
const NEXT = 2;

/** Arguments and results. What a function makes of an argument goes back only to the calls that gave it. */
export class Calls {
  private readonly routines = new Map<FunctionInfo, Routine>();
  private readonly groups = new Map<readonly FunctionInfo[], Routine>();
  private readonly connections: Connection[] = [];
  /** For each frame, the arguments that entered it, as a list that starts in `firstEntries`. */
  private readonly entries = new Table(3);
  private readonly firstEntries = new Map<Arrival, number>();
  private readonly exits = new Map<Arrival, Arrival[]>();
  private readonly owners = new Map<Node, Routine>();
  /** The project's calls by which each token gets into a dependency. */
  readonly handovers = new Map<Token, Set<Connection>>();

  /** `outputOf` gives the node that a call's argument is afterwards, where the callee takes it by reference. */
  constructor(
    private readonly parts: Parts,
    private readonly filters: Filters,
    private readonly heap: Heap,
    private readonly outputOf: (site: Site, position: number) => Node,
  ) {}

  get all(): ReadonlyMap<FunctionInfo, Routine> {
    return this.routines;
  }

  /** The nodes of its parameters and its result are filled when its file is lowered. */
  routine(info: FunctionInfo): Routine {
    return this.routines.get(info) ?? cached(this.routines, info, () => this.open(info, []));
  }

  /** The group whose arguments the site hands on. */
  groupAt({ args: [first = NOWHERE] }: Site): Routine | undefined {
    return this.owners.get(first);
  }

  /** The function that the node is a parameter of. */
  routineAt(parameter: Node): Routine | undefined {
    return this.owners.get(parameter);
  }

  setParameter(routine: Routine, position: number, node: Node): void {
    routine.parameters[position] = node;
    this.owners.set(node, routine);
  }

  /** Lets unread code call the function. */
  expose(routine: Routine): void {
    if (routine.isOpen) return;
    routine.isOpen = true;
    routine.parameters.forEach((_, position) => this.fill(routine, position));
  }

  /** Gives the parameter any value of its type. */
  fill(routine: Routine, position: number): void {
    const { network, tokens } = this.parts;
    const node = routine.parameters[position] ?? NOWHERE;
    const isVariadic = routine.info?.facts.parameters[position]?.variadic;
    for (const [token, path] of this.filterOf(routine, position)?.stated ?? [[tokens.opaque, BARE]]) {
      network.seed(node, token, isVariadic ? this.parts.paths.wrap(ANY_KEY, path) : path);
      for (const { field } of routine.insertions.filter((insertion) => insertion.position === position)) {
        network.seed(this.heap.field(field).node, token, this.parts.paths.wrap(ANY_KEY, path));
      }
    }
  }

  filterOf(routine: Routine, position: number): Sieve | undefined {
    const { info, filters } = routine;
    if (filters[position] === undefined) filters[position] = (info && this.filters.ofParameter(info, position)) ?? null;
    return filters[position] ?? undefined;
  }

  /** The same list of functions is one group for all calls. */
  connectAll(site: Site, functions: readonly FunctionInfo[], holder: Token, guesses: number): void {
    const isPlain = !site.labels && site.args.length <= GROUP_ARITY && !site.isOwn;
    const group = isPlain && functions.length >= SMALLEST_GROUP ? this.groupOf(functions, site.place) : undefined;
    if (group) this.attach(site, group, holder, guesses, false);
    for (const target of functions) if (!group || takesReference(target)) this.connect(site, target, holder, guesses);
  }

  connect(site: Site, target: FunctionInfo, holder: Token, guesses: number, packs = false): void {
    if (target.facts.abstract) return;
    const { parts } = this;
    const { file, facts } = target;
    parts.enter(target);
    const connection = this.attach(
      site,
      this.routine(target),
      facts.static ? parts.tokens.opaque : holder,
      guesses,
      packs,
    );
    if (!connection) return;
    facts.parameters.forEach(({ assigned }, position) => {
      if (assigned === undefined || position >= site.args.length) return;
      const output = this.outputOf(site, position);
      parts.network.link(parts.nodeOf(file, assigned), { cross: (arrival) => parts.network.share(arrival, output) });
    });
  }

  /** A routine that hands its arguments on through its relays. */
  openGroup(): Routine {
    return this.open(
      undefined,
      Array.from({ length: GROUP_ARITY }, () => this.parts.network.addNodes()),
    );
  }

  private groupOf(functions: readonly FunctionInfo[], place: Place): Routine {
    return cached(this.groups, functions, () => {
      const { tokens } = this.parts;
      const group = this.openGroup();
      const relay = { ...siteAt(place, '', NOWHERE, group.parameters, group.returned), isOwn: true, isRelay: true };
      group.relays = [relay];
      group.givesReceiver = functions.some((member) => returnsItself(member, this.parts));

      for (const member of functions) {
        if (!takesReference(member)) this.connect(relay, member, tokens.opaque, 0);
      }
      return group;
    });
  }

  private open(info: FunctionInfo | undefined, parameters: Node[]): Routine {
    const { network } = this.parts;
    const routine: Routine = {
      info,
      relays: [],
      parameters,
      filters: [],
      returned: network.addNodes(),
      lookups: [],
      insertions: [],
      callers: [],
      givesReceiver: !!info && returnsItself(info, this.parts),
      isOpen: false,
    };
    for (const node of parameters) this.owners.set(node, routine);
    network.link(routine.returned, { cross: (arrival) => this.leave(routine, arrival) });
    return routine;
  }

  /** Returns the connection, unless the site has it already. */
  attach(site: Site, routine: Routine, holder: Token, guesses: number, packs: boolean): Connection | undefined {
    const { network } = this.parts;
    const shorter = site.connections.length < routine.callers.length ? site.connections : routine.callers;
    let connection = shorter.find(
      (other) => other.routine === routine && other.site === site && other.holder === holder,
    );
    if (connection && connection.guesses <= guesses) return undefined;
    if (connection) connection.guesses = guesses;
    else {
      connection = { id: this.connections.length, site, routine, holder, guesses, packs };
      this.connections.push(connection);
      if (site.connections.push(connection) === 1) this.listen(site);
      routine.callers.push(connection);
    }
    for (const [position, node] of site.args.entries()) {
      for (let arrival = network.firstAt(node); arrival; arrival = network.nextOf(arrival)) {
        this.pass(connection, position, arrival);
      }
    }
    if (site.result === NOWHERE) return connection;
    for (const lookup of routine.lookups) this.lookUp(connection, lookup);
    if (routine.givesReceiver && !(site.isRelay && site.isOwn)) network.seed(site.result, holder, BARE, guesses);
    for (let arrival = network.firstAt(routine.returned); arrival; arrival = network.nextOf(arrival)) {
      if (!this.isFramedBy(routine, arrival)) this.giveBack(connection, arrival);
    }
    return connection;
  }

  private lookUp(connection: Connection, { array, key }: Lookup): void {
    const { network, paths, nodeOf } = this.parts;
    const { site, routine } = connection;
    const info = routine.info as FunctionInfo;
    const asked = keyAt(site, key, this.parts.hierarchy);
    const filter = this.filters.ofResult(info);
    const cross = (arrival: Arrival): void => {
      const emit: Emit = (token, path) =>
        this.giveBack(connection, arrival, token, path, paths.guessesOf(network.path(arrival), asked));
      for (const path of paths.under(network.path(arrival), asked)) {
        if (filter) filter.apply(arrival, network.token(arrival), path, emit);
        else emit(network.token(arrival), path, false);
      }
    };
    network.link(nodeOf(info.file, array), { cross });
  }

  /** The nodes of all that the function may return. */
  outputsOf({ returned, lookups, info }: Routine): Node[] {
    return [returned, ...lookups.map(({ array }) => this.parts.nodeOf((info as FunctionInfo).file, array))];
  }

  private listen(site: Site): void {
    if (site.args.every((node) => node === NOWHERE)) return;
    const edge: Edge = {
      cross: (arrival, position) => {
        for (const connection of site.connections) this.pass(connection, position, arrival);
      },
    };
    site.args.forEach((node, position) => this.parts.network.link(node, edge, position));
  }

  private pass(connection: Connection, position: number, arrival: Arrival): void {
    const { network, paths } = this.parts;
    const { site, routine, packs } = connection;
    const label = site.labels?.[position];
    const path = network.path(arrival);
    const parameters = routine.info?.facts.parameters ?? [];
    const last = parameters.length - 1;
    const variadic = parameters[last]?.variadic ? last : Infinity;
    // A group, and a function that asks PHP for its arguments, have a last node for all further ones.
    const rest =
      routine.parameters.length > parameters.length ? Math.min(variadic, routine.parameters.length - 1) : variadic;
    if (packs) return this.enter(connection, 1, arrival, label === '...' ? path : paths.wrap(ANY_KEY, path));
    if (label !== '...' && (!label || routine.info)) {
      const named = label ? parameters.findIndex(({ name }) => name === label) : position;
      return this.enter(connection, named < 0 ? rest : Math.min(named, rest), arrival, path);
    }
    // A group does not know its members' names for their parameters.
    if (label !== '...') return routine.parameters.forEach((_, at) => this.enter(connection, at, arrival, path));
    const key = paths.keyOf(path);
    const isKnown = /^\d$/.test(key) && position === site.labels?.indexOf('...');
    const first = isKnown ? position + Number(key) : position;
    const end = isKnown ? first + 1 : Math.max(routine.parameters.length, first + 1);
    for (let at = first; at < end; at++) {
      this.enter(connection, Math.min(at, rest), arrival, paths.innerOf(path));
      if (path === DEEP) this.enter(connection, Math.min(at, rest), arrival, BARE);
    }
  }

  private enter(connection: Connection, position: number, arrival: Arrival, path: Path): void {
    const { network, paths } = this.parts;
    const { site, routine } = connection;
    const { info } = routine;
    const node = routine.parameters[position];
    const { mayEnter } = network.token(arrival);
    if (!node || (mayEnter && !(mayEnter(site.place.scope) || site.isRelay))) return;
    const own = network.holder(arrival);
    const holder = site.isOwn && own.class ? own : connection.holder;
    if (site.isOwn && info?.owner && !mayBeOf(holder, info.owner)) return;
    const guesses = network.guesses(arrival) + connection.guesses;
    const emit: Emit = (given, inner, isGeneral, doubt = 0) => {
      const token = this.heap.merged(given);
      const bound = info?.facts.parameters[position]?.variadic ? paths.wrap(ANY_KEY, inner) : inner;
      if (info?.file.origin === 'vendor' && site.place.file.origin === 'project' && !site.isRelay) {
        cached(this.handovers, token, () => new Set<Connection>()).add(connection);
      }
      for (const { field, position: stored, key } of routine.insertions) {
        if (stored === position) {
          this.heap.put(
            arrival,
            this.heap.field(field),
            holder,
            connection.guesses,
            paths.wrap(keyAt(site, key, this.parts.hierarchy), bound),
            token,
          );
        }
      }
      if (isGeneral && isUnknown(network.token(arrival))) return network.seed(node, token, bound);
      // A static variable carries an argument over to other calls.
      if (isGeneral || info?.facts.hasStaticVariables) {
        return network.share(arrival, node, token, bound, connection.guesses);
      }
      const entry = network.put(node, token, bound, ENTRY, holder.id, arrival, guesses + doubt);
      if (entry && site.result !== NOWHERE) this.addEntry(entry, arrival, connection);
    };
    const filter = this.filterOf(routine, position);
    if (filter) filter.apply(arrival, network.token(arrival), path, emit);
    else emit(network.token(arrival), path, false);
  }

  private addEntry(entry: Arrival, caller: Arrival, connection: Connection): void {
    const row = this.entries.add();
    this.entries.set(row, CALLER, caller);
    this.entries.set(row, CONNECTION, connection.id);
    this.entries.set(row, NEXT, this.firstEntries.get(entry) ?? 0);
    this.firstEntries.set(entry, row);
    for (const exit of this.exits.get(entry) ?? []) this.resume(row, exit);
  }

  private isFramedBy(routine: Routine, arrival: Arrival): boolean {
    const { network } = this.parts;
    const frame = network.frame(arrival);
    return frame !== NO_FRAME && this.owners.get(network.node(frame)) === routine;
  }

  private leave(routine: Routine, arrival: Arrival): void {
    if (!this.isFramedBy(routine, arrival)) {
      for (const connection of routine.callers) this.giveBack(connection, arrival);
      return;
    }
    const frame = this.parts.network.frame(arrival);
    append(this.exits, frame, arrival);
    for (let row = this.firstEntries.get(frame) ?? 0; row; row = this.entries.get(row, NEXT)) this.resume(row, arrival);
  }

  /** Goes on in the caller, with what the callee has made of the argument. */
  private resume(row: number, exit: Arrival): void {
    const { network } = this.parts;
    const caller = this.entries.get(row, CALLER);
    const { site, guesses } = this.connections[this.entries.get(row, CONNECTION)] as Connection;
    const within = Math.max(guesses, network.guesses(exit) - network.guesses(caller));
    network.move(caller, site.result, network.token(exit), network.path(exit), within);
  }

  /** A value that no argument brought goes to every call that may be made on its holder. */
  private giveBack(connection: Connection, arrival: Arrival, token?: Token, path?: Path, more = 0): void {
    const { network } = this.parts;
    const { site, routine, holder } = connection;
    const guesses = connection.guesses + more;
    if (!site.isRelay && network.token(arrival).mayEnter?.(site.place.scope) === false) return;
    const closure = routine.info?.facts.form === 'closure' ? routine.info : undefined;
    // A closure that is called where it is written stays within the call around it.
    const isAtHome = closure && !site.isOwn && isInside(site.place.scope, outermost(closure));
    if (isAtHome) return network.move(arrival, site.result, token, path, guesses);
    const own = network.holder(arrival);
    const isMet = site.isOwn ? !holder.class || mayBeOf(own, holder.class) : isSameHolder(own, holder);
    if (isMet || closure) {
      network.share(arrival, site.result, token, path, guesses, site.isOwn && !closure ? own.id : 0);
    }
  }
}

/** Whether a method may give its receiver back. */
function returnsItself(target: FunctionInfo, { inference: { results } }: Parts): boolean {
  const { file, facts, owner } = target;
  const isItself = (value: Value): boolean => {
    const term = file.term(value);
    const call = term[0] === 'result' ? file.call(term[1]).facts : undefined;
    const callee = call?.own === undefined ? undefined : owner?.findMethod(call.name);
    return term[0] === 'this' || (!!callee && results.returnsThis(callee));
  };
  return facts.form === 'method' && (results.returnsThis(target) || alternativesOf(file, facts.returns).some(isItself));
}

function takesReference({ facts }: FunctionInfo): boolean {
  return facts.parameters.some(({ byReference }) => byReference);
}
