import { cached } from '../../base/maps.js';
import { partName, shortName } from '../../facts/type-ref.js';
import { locate, type ClassInfo, type FunctionInfo } from '../../project/model.js';
import { ANYTHING, isOpen } from '../../types/type.js';
import type { Boundary, Role } from '../boundary.js';
import { NOWHERE, type Arrival, type Edge, type Node } from '../core/network.js';
import { keyAt } from './keyed.js';
import { ANY_KEY, BARE, DEEP } from '../core/paths.js';
import { choiceOf, isClassName, type Token } from '../core/tokens.js';
import type { Callables } from './callables.js';
import type { Calls } from './calls.js';
import type { Filters } from '../lower/filters.js';
import type { Heap } from '../lower/heap.js';
import type { Models } from './models.js';
import { siteAt, type Callee, type Exit, type ExitKind, type Place, type Site, type Stated } from '../model.js';
import type { Parts } from '../parts.js';

/** PHP's classes whose objects hold others. */
const CONTAINERS = ['Traversable', 'ArrayAccess', 'WeakReference', 'Fiber', 'SensitiveParameterValue'];
/** These give the elements of the iterators that they are given. */
const WRAPPERS = ['OuterIterator', 'MultipleIterator'];
/** These give back what they get, or make an object of the class that they are told. */
const PASSERS = /^(?:PDO|mysqli_result$|Random\\Randomizer$)/;

const IGNORING: Boundary = { role: 'ignores' };
const PASSING: Boundary = { role: 'passes' };
const KEEPING: Boundary = { role: 'keeps', keepsNames: true };
/** A library may be given its own function as a callback, and that one the same again. Further in, the arguments are lost. */
const DEEPEST_CALLBACK = 1;
/** A listener gets a value in any of its first parameters. */
const LISTENER_ARITY = 3;

/** What a call into a library has been given so far. */
interface Handling {
  /** The arguments, at any depth. */
  given: Node;
  /** All that its callbacks and its result may get. */
  carried: Node;
  /** What adds to that, while it has neither a callback nor a result that is used. */
  waiting: (() => void)[] | undefined;
  /** The receivers that it has been handled for, each with its guesses. */
  done: Map<Token, number>;
}

/** Calls of code that the graph does not enter: PHP's classes, libraries with a model, and unread code. */
export class Libraries {
  readonly exits: Exit[] = [];
  /** What libraries with a model get, and may hand to anyone. */
  readonly handedOut: Node[] = [];
  /** What they may write as JSON. */
  readonly encoded: Omit<Exit, 'kind'>[] = [];
  /** The callables that unread code has got, and so may hand back. */
  readonly escapedCallables: Node;
  /** All that is stored, and so may be loaded. */
  readonly storage: Node;
  /** The classes whose public methods unread code may call. */
  readonly exposedClasses = new Set<ClassInfo>();
  private readonly handlings = new Map<Site, Map<Boundary, Handling>>();
  private readonly refined = new Map<Site, Map<Boundary, Boundary>>();
  private readonly hubs = new Map<string, Node>();
  private makings: { place: Place; output: Node; makes: NonNullable<Boundary['makes']> }[] = [];
  /** Each with the fewest guesses by which it does. */
  private readonly leaving = new Map<Site, Partial<Record<ExitKind, number>>>();
  private readonly inert = new Set<Site>();
  private readonly calledBack = new Set<string>();
  private readonly calledWithAnything = new Map<Token, Node>();
  private readonly exposed = new Set<Token>();
  /** Any number of unknown arguments. */
  private readonly anyArguments: Node;
  readonly flatten: Edge;

  constructor(
    private readonly parts: Parts,
    readonly models: Models,
    private readonly filters: Filters,
    private readonly heap: Heap,
    private readonly calls: Calls,
    private readonly callables: Callables,
  ) {
    const { network, tokens } = parts;
    this.storage = network.addNodes();
    this.escapedCallables = network.addNodes();
    this.anyArguments = network.addNodes();
    network.seed(this.anyArguments, tokens.opaque, DEEP);
    this.flatten = {
      cross(arrival, target): void {
        const token = heap.merged(network.token(arrival));
        network.share(arrival, target, token, BARE);
        network.share(arrival, target, token, DEEP);
      },
    };
  }

  callBuiltin(site: Site, callee: Required<Callee>): void {
    const owner = callee.receiver.class;
    const isContainer = !!owner && CONTAINERS.some((name) => owner.isA(name));
    const passes = PASSERS.test(callee.declaration.owner?.name ?? '');
    const own = isContainer ? KEEPING : IGNORING;
    const wraps = WRAPPERS.some((name) => owner?.isA(name)) && /^(?:__construct|append|attachiterator)$/.test(site.key);
    if (wraps) {
      this.heap.store(
        this.parts.elementsOf(site.args[0] ?? NOWHERE),
        this.heap.contents(callee.receiver),
        callee.receiver,
        false,
      );
    }
    this.call(site, passes ? PASSING : own, callee);
  }

  call(site: Site, general: Boundary, callee: Callee): void {
    const boundary = this.boundaryAt(site, general);
    const { role, gives, into, from } = boundary;
    if (role === 'unread' || role === 'script') {
      return this.callUnread(site, callee, role, (callee.guesses ?? 0) + (boundary.guesses ?? 0));
    }
    if (role === 'ignores' || role === 'registers') return this.callInert(site, callee, gives, role);
    if (site.nesting > DEEPEST_CALLBACK) return this.callUnread(site, callee, 'lost', this.parts.network.doubt);
    const { network } = this.parts;
    const { receiver, guesses = 0 } = callee;
    const handlings = cached(this.handlings, site, () => new Map<Boundary, Handling>());
    const handling = cached(handlings, boundary, () => this.handle(site, boundary, callee));
    const { given, carried, done } = handling;
    if (!receiver || receiver.form === 'opaque' || (into ?? from) || (done.get(receiver) ?? Infinity) <= guesses) {
      return;
    }
    done.set(receiver, guesses);
    // A static call that a class inherits may make an object of it.
    if (isClassName(receiver) && receiver.class?.inProject) {
      network.seed(carried, this.parts.tokens.of('object', receiver.class));
    }
    const holder = receiver.class && isClassName(receiver) ? this.parts.tokens.foreign(receiver.class) : receiver;
    const contents = this.heap.contents(holder);
    carry(handling, () => this.heap.load(contents, holder, carried, guesses));
    if ((role === 'passes' || role === 'maps') && site.key !== '__construct') return;
    network.link(given, { cross: (arrival) => this.heap.put(arrival, contents, holder, guesses) });
    if (mayBeFluent(callee)) network.seed(site.result, holder, BARE, guesses);
  }

  private boundaryAt(site: Site, boundary: Boundary): Boundary {
    const { call } = site;
    if (!call || !boundary.at) return boundary;
    const refined = cached(this.refined, site, () => new Map<Boundary, Boundary>());
    return cached(refined, boundary, () => ({ ...boundary, ...boundary.at?.(call) }));
  }

  /** It may list, store, call by name and hand back whatever it is given. */
  callUnread(site: Site, callee: Callee, kind: ExitKind = 'unread', guesses = 0): void {
    const kinds = cached(this.leaving, site, (): Partial<Record<ExitKind, number>> => ({}));
    if ((kinds[kind] ?? Infinity) <= guesses) return;
    kinds[kind] = guesses;
    for (const node of site.args) {
      if (node) this.giveToUnread({ place: site.place, node, by: describe(site, callee), kind }, guesses);
    }
    this.parts.network.seed(site.result, this.parts.tokens.opaque);
  }

  /** `guesses` is how many it takes to say that the code gets the value. */
  giveToUnread(exit: Exit, guesses = 0): void {
    if (exit.node === NOWHERE) return;
    const { network } = this.parts;
    this.exits.push({ ...exit, node: network.guessed(exit.node, guesses) });
    const cross = (arrival: Arrival): void => {
      const token = network.token(arrival);
      if (exit.kind !== 'callback') this.expose(token);
      if (exit.kind !== 'lost' && this.callables.isOwn(token)) {
        network.share(arrival, this.escapedCallables, token, BARE);
      }
      if (isCallable(token)) this.giveResultToUnread(token, exit);
    };
    network.link(exit.node, { cross });
  }

  /** One exit stands for all the unread code that may call a callable. It lies at the callable itself. */
  private giveResultToUnread(callable: Token, { place, kind: taker }: Pick<Exit, 'place' | 'kind'>): void {
    const kind = taker === 'lost' ? 'callback' : taker;
    const key = `${callable.id} ${kind}`;
    if (this.calledBack.has(key)) return;
    this.calledBack.add(key);
    const target = this.callables.functionOf(callable) ?? callable.class?.findMethod('__invoke');
    const own = target ? { file: target.file, scope: target, facts: target.facts } : place;
    this.giveToUnread({ place: own, node: this.callWithAnything(callable, own), by: 'the caller of a callback', kind });
  }

  /** Returns the node of its result. */
  private callWithAnything(callable: Token, place: Place): Node {
    const { network } = this.parts;
    return cached(this.calledWithAnything, callable, () => {
      const receiver = network.addNodes();
      const result = network.addNodes();
      network.seed(receiver, callable);
      this.parts.openSite({ ...siteAt(place, '', receiver, [this.anyArguments], result), labels: ['...'] });
      return result;
    });
  }

  store(place: Place, node: Node, by: string): void {
    this.exits.push({ place, node, by, kind: 'stored' });
    this.parts.network.link(node, this.flatten, this.storage);
  }

  /** Lets unread code call the public methods of the token's classes. */
  expose(token: Token): void {
    if (!token.class || token.isForeign || token.isProbe || token.form === 'type' || this.exposed.has(token)) return;
    this.exposed.add(token);
    for (const owner of token.exact ? token.class.ancestors : token.class.relatives) {
      if (!owner.inProject || this.exposedClasses.has(owner)) continue;
      this.exposedClasses.add(owner);
      for (const method of owner.methods.values()) {
        if (method.facts.visibility === 'public') this.calls.expose(this.calls.routine(method));
      }
    }
  }

  /** What the types say of the result of a call whose code is not followed. */
  statedResult({ call }: Site, declaration: FunctionInfo | undefined): Stated {
    const { inference, tokens } = this.parts;
    const inferred =
      call?.file.origin === 'project' ? inference.solver.settled(() => inference.results.of(call)) : ANYTHING;
    if (!isOpen(inferred)) return this.filters.tokensOf(inferred, false);
    const stated = declaration && this.filters.ofResult(declaration)?.stated;
    return stated ?? [[tokens.opaque, BARE]];
  }

  private callInert(site: Site, callee: Callee, gives: string | undefined, role: Role): void {
    const hasArguments = site.args.some((node) => node !== NOWHERE);
    if ((!hasArguments && site.result === NOWHERE) || this.inert.has(site)) return;
    this.inert.add(site);
    const { network, tokens } = this.parts;
    const cross = (arrival: Arrival): void => {
      const token = network.token(arrival);
      if (!isCallable(token)) return;
      if (role === 'registers') this.giveResultToUnread(token, { place: site.place, kind: 'unread' });
      else this.callWithAnything(token, site.place);
    };
    for (const node of site.args) network.link(node, { cross });
    if (site.result === NOWHERE) return;
    for (const [token, path] of this.statedResult(site, callee.declaration)) {
      const library = token.form === 'opaque' ? this.models.libraryOf(callee, gives) : undefined;
      network.seed(site.result, library ? tokens.foreign(library, true) : token, path);
    }
  }

  private handle(site: Site, boundary: Boundary, callee: Callee): Handling {
    const { network, tokens, hierarchy } = this.parts;
    const { role, takes, gives } = boundary;
    const given = network.addNodes();
    const carried = network.addNodes();
    const returned = network.addNodes();
    const library = this.models.libraryOf(callee, gives) ?? hierarchy.resolve('stdClass');
    const taken = site.args.filter((_, position) => !takes || !!site.labels || takes.includes(position));
    for (const node of taken) network.link(node, this.flatten, given);

    if (!boundary.keepsNames) network.link(given, { cross: (arrival) => this.instantiate(arrival, given) });
    if (callee.declaration?.file.origin !== 'builtin') this.handedOut.push(given);
    const handling: Handling = { given, carried, waiting: [], done: new Map() };
    const offered = network.addNodes();
    this.onCallback(site, given, offered, (result) => {
      startCarrying(handling);
      network.join(carried, offered);
      network.seed(offered, tokens.foreign(library, true), DEEP);
      network.link(result, this.flatten, returned);
    });
    network.join(returned, role === 'keeps' || role === 'stores' ? given : carried);
    const output = role === 'maps' ? returned : carried;
    carry(handling, () => network.join(given, carried));
    if (site.result !== NOWHERE && output === carried) startCarrying(handling);
    this.passOn(site, boundary, handling, describe(site, callee));
    this.runProject(site, boundary, given, output);
    if (site.result !== NOWHERE) {
      this.giveResult(site, this.resultTypes(site, callee, gives), library, this.shaped(output, boundary), boundary);
    }
    return handling;
  }

  /** Which value of a hub a call gets is a guess. */
  private passOn(site: Site, { role, encodes, into, from, isKeyed }: Boundary, handling: Handling, by: string): void {
    const { network, paths } = this.parts;
    const { place } = site;
    const { given, carried } = handling;
    const hub = (name: string): Node => cached(this.hubs, name, () => network.addNodes());
    const key = isKeyed ? keyAt(site, 0, this.parts.hierarchy) : ANY_KEY;
    const put = (arrival: Arrival, target: Node): void =>
      network.share(arrival, target, undefined, paths.wrap(key, network.path(arrival)), 1);
    const take = (arrival: Arrival): void => {
      const path = network.path(arrival);
      network.move(
        arrival,
        carried,
        undefined,
        paths.innerOf(path),
        paths.under(path, key).length === 0 ? network.doubt : 0,
      );
    };
    if (role === 'stores') this.store(place, given, by);
    if (encodes) this.encoded.push({ place, node: given, by });
    if (into) network.link(given, { cross: put }, hub(into));
    if (from) carry(handling, () => network.link(hub(from), { cross: take }));
  }

  /** Where nothing has told a library which class to make, it may be any. Returns whether there was such a call. */
  makeUnknown(): boolean {
    const { network, tokens, hierarchy } = this.parts;
    const tellsClass = (arrival: Arrival): boolean =>
      !!(network.token(arrival).choice ?? network.token(arrival).class?.inProject);
    const untold = this.makings.filter(({ output }) => !network.arrivalsAt(output).some(tellsClass));
    this.makings = [];
    for (const { place, output, makes } of untold) {
      const made = tokens.make('unnamed', { choice: choiceOf(() => hierarchy.classes.filter(makes), locate(place)) });
      for (const path of [BARE, DEEP]) network.seed(output, made, path, 1);
    }
    return untold.length > 0;
  }

  /** Gives `output` the objects that the library makes, and the results of the functions that it calls. */
  private runProject({ place }: Site, { makes, runs = [], listeners }: Boundary, given: Node, output: Node): void {
    const { network, tokens } = this.parts;
    if (makes) this.makings.push({ place, output, makes });
    if (runs.length === 0 && !listeners?.length) return;
    const objects = network.addNodes();
    const results = network.addNodes();
    const isObject = (arrival: Arrival): boolean =>
      network.path(arrival) === BARE && !isClassName(network.token(arrival));
    network.link(given, { cross: (arrival) => isObject(arrival) && network.share(arrival, objects) });
    network.link(results, this.flatten, output);
    const args = Array.from({ length: LISTENER_ARITY }, () => objects);
    if (listeners) this.calls.connectAll(siteAt(place, '', NOWHERE, args, results), listeners, tokens.opaque, 1);
    const receivers = network.addNodes();
    const isOwn = (arrival: Arrival): boolean => !!network.token(arrival).class?.inProject;
    const toReceivers: Edge = { cross: (arrival) => isOwn(arrival) && network.share(arrival, receivers) };
    for (const node of [objects, results]) network.link(node, toReceivers);
    for (const key of runs) {
      this.parts.openSite({ ...siteAt(place, key, receivers, args, results), isDispatched: true });
    }
  }

  /** A library may make an object of a class whose name it is given. */
  private instantiate(arrival: Arrival, target: Node): void {
    const { network, tokens } = this.parts;
    const { form, class: named } = network.token(arrival);
    if (form === 'name' && named?.inProject) network.share(arrival, target, tokens.of('object', named), undefined, 1);
  }

  private resultTypes(site: Site, { declaration }: Callee, gives: string | undefined): Stated {
    const { tokens, hierarchy } = this.parts;
    const stated = this.statedResult(site, declaration);
    if (gives === undefined || gives === 'mixed' || stated.every(([{ form }]) => form !== 'opaque')) return stated;
    const owner = hierarchy.resolve(gives);
    return [[owner.inProject ? tokens.of('object', owner) : tokens.foreign(owner), BARE]];
  }

  private shaped(carried: Node, { shape }: Boundary): Node {
    if (!shape) return carried;
    const { network } = this.parts;
    const node = network.addNodes();
    network.link(carried, {
      cross: (arrival) => network.share(arrival, node, undefined, shape === 'one' ? BARE : DEEP),
    });
    return node;
  }

  private giveResult(site: Site, stated: Stated, library: ClassInfo, carried: Node, { shape, makes }: Boundary): void {
    const { network, tokens } = this.parts;
    for (const [token, path] of stated) {
      const isVague = token.form === 'opaque';
      // What it makes in a known shape is all that it gives.
      if (isVague && shape && makes) continue;
      const isHandle = isVague || (token.form === 'object' && !token.class?.inProject && !token.isParticular);
      const traits = { class: token.class ?? library, isForeign: true, isParticular: true, isVague };
      // A call that the graph supposes is made anew for each receiver, so it must make no new one.
      const handle = (): Token => (site.call ? tokens.make('object', traits) : tokens.foreign(traits.class, isVague));
      const made = isHandle ? handle() : token;
      network.seed(site.result, made, path);
      if (isHandle && !isVague && !token.isForeign) network.seed(site.result, token, path, 1);
      if (isVague && path === BARE) network.seed(site.result, made, DEEP);
      if (isHandle && site.call) network.join(carried, this.heap.contents(made).node);
    }
    const open = stated.filter(([token]) => token.form === 'opaque');
    const isAnything = open.some(([, path]) => path === BARE);
    const cross = (arrival: Arrival): void => {
      if (isAnything || network.path(arrival) !== BARE) network.share(arrival, site.result);
    };
    if (open.length > 0) network.link(carried, { cross });
  }

  /** Calls each callable that arrives, with the elements of `args`. `take` gets the node of their results. */
  private onCallback({ place, nesting }: Site, given: Node, args: Node, take: (result: Node) => void): void {
    const { network } = this.parts;
    let callables = NOWHERE;
    const cross = (arrival: Arrival): void => {
      const token = network.token(arrival);
      if (!isCallable(token)) return;
      if (callables === NOWHERE) {
        callables = network.addNodes();
        const result = network.addNodes();
        this.parts.openSite({ ...siteAt(place, '', callables, [args], result), labels: ['...'], nesting: nesting + 1 });
        take(result);
      }
      network.share(arrival, callables, token, BARE);
    };
    network.link(given, { cross });
  }
}

function carry({ waiting }: Handling, add: () => void): void {
  if (waiting) waiting.push(add);
  else add();
}

function startCarrying(handling: Handling): void {
  const { waiting = [] } = handling;
  handling.waiting = undefined;
  for (const add of waiting) add();
}

function isCallable({ form, isProbe, class: owner }: Token): boolean {
  return form === 'callable' || (form === 'object' && !isProbe && !!owner?.findMethod('__invoke')?.owner.inProject);
}

function mayBeFluent({ declaration }: Callee): boolean {
  const result = declaration && (declaration.facts.returnType?.ref ?? declaration.facts.docReturn);
  return !declaration || !!result?.some((part) => ['static', 'self'].includes(partName(part)));
}

function describe({ key, call }: Site, { receiver, declaration }: Callee): string {
  const owner = receiver?.class && shortName(receiver.class.name);
  if (key === '__construct') return owner ? `new ${owner}` : 'a constructor of an unknown class';
  if (!key) return call?.facts.name ? `${shortName(call.facts.name)}()` : 'an unknown callable';
  if (key.includes('*')) return 'a call with a computed name';
  const name = declaration?.facts.name ?? key;
  return owner ? `${owner}::${name}()` : `${name}() of an unknown object`;
}
