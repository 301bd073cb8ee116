import { cached } from '../base/maps.js';
import { builtinFunction } from '../facts/builtins/signatures.js';
import { UNKNOWN, type Term, type Value } from '../facts/facts.js';
import { OBSERVERS } from '../facts/summary/builtins/observers.js';
import { lower } from '../facts/type-ref.js';
import {
  callsIn,
  isWrite,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
} from '../project/model.js';
import type { Vendor } from '../project/project-input.js';
import { matchesPattern } from '../project/name-patterns.js';
import { closuresIn } from '../project/scopes.js';
import type { Inference } from '../types/inference.js';
import type { Boundary } from './boundary.js';
import { Backtraces } from './calls/backtraces.js';
import { CallGraph } from './calls/call-graph.js';
import { Callables } from './calls/callables.js';
import { Calls } from './calls/calls.js';
import { Dependencies } from './calls/dependencies.js';
import { Dispatcher } from './calls/dispatch.js';
import { Heirs } from './calls/heirs.js';
import { insertionsOf, lookupsOf, parameterOf } from './calls/keyed.js';
import { Libraries } from './calls/libraries.js';
import { Models } from './calls/models.js';
import { Reflection } from './calls/reflection.js';
import { Network, NOWHERE, SEVERAL, type Arrival, type Node } from './core/network.js';
import { BARE, Paths } from './core/paths.js';
import { Tokens, type Token } from './core/tokens.js';
import { Accesses } from './lower/accesses.js';
import { Arrays } from './lower/arrays.js';
import { Channels } from './lower/channels.js';
import { Filters, type Filter } from './lower/filters.js';
import { Heap } from './lower/heap.js';
import { Instances } from './lower/instances.js';
import { Layout } from './lower/layout.js';
import { Lowering, type Machinery } from './lower/lower.js';
import { siteAt, type Connection, type Place, type Routine, type Site } from './model.js';
import type { Parts } from './parts.js';
import type { Services } from './services.js';

const FUNCTION_NAME = /^[a-z_][\w\\]*$/;

/** Where each class, class name and callable of the project can get to. */
export class Graph {
  readonly machinery: Machinery;
  readonly accesses: Accesses;
  readonly dependencies: Dependencies;
  /** The functions whose code takes part. */
  readonly entered = new Set<FunctionInfo>();
  private readonly waiting = new Map<SourceFile, Set<FunctionInfo>>();
  private readonly lowerings = new Map<SourceFile, Lowering>();
  private readonly unopened: Lowering[] = [];
  private readonly named = new Map<string, Token | undefined>();
  private readonly functionNames: Set<string>;
  private expectations: [Node, Filter, guesses: number][] = [];

  readonly callGraph: CallGraph;

  constructor(services: Services, vendor: Vendor, boundaries: readonly Boundary[], passesRemote: boolean) {
    const { hierarchy, inference } = services;
    const tokens = new Tokens();
    const network = new Network(tokens, passesRemote ? 1 : 0);
    const paths = new Paths();
    const functions = hierarchy.files.flatMap((file) =>
      file.functions.filter(({ facts }) => facts.form === 'function'),
    );
    this.functionNames = new Set(functions.map(({ facts }) => facts.key));
    const keepsNode = (call: Call): boolean => !!call.facts.stub || this.mayRebind(call);
    const layout = new Layout(network, keepsNode, (text) => this.tokenNamed(text) !== undefined);
    const parts: Parts = {
      ...services,
      network,
      tokens,
      paths,
      vendor,
      nodeOf: (file, value) => this.nodeOf(file, value),
      elementsOf: (node) => arrays.elementsOf(node),
      enter: (scope) => this.enter(scope),
      openSite: (site) => dispatcher.open(site),
      openAccess: (access) => this.accesses.open(access),
      isFilledUnseen: (field) => !field.owner.inProject || inference.slots.hasUnseenWriters(field),
    };
    const filters: Filters = new Filters(parts, (token) => heap.contents(token).node);
    const callables = new Callables(parts);
    const heap = new Heap(parts, filters);
    const calls = new Calls(parts, filters, heap, (site, position) => this.outputOf(site, position));
    const models = new Models(parts, boundaries);
    const libraries = new Libraries(parts, models, filters, heap, calls, callables);
    const reflection = new Reflection(parts, libraries, ({ result, place }) =>
      backtraces.seed(result, [place.scope], true),
    );
    this.dependencies = new Dependencies(parts, heap, calls, libraries, callables, new Heirs(parts, models));
    const dispatcher: Dispatcher = new Dispatcher(
      parts,
      filters,
      callables,
      calls,
      libraries,
      this.dependencies,
      (site, method) => reflection.call(site, method),
    );
    const instances = new Instances(parts);
    const arrays: Arrays = new Arrays(parts, heap, (node) => this.placeOf(node));
    this.accesses = new Accesses(parts, heap, libraries, arrays);
    this.callGraph = new CallGraph(calls, dispatcher.sites);
    const backtraces: Backtraces = new Backtraces(parts, calls, this.callGraph);
    this.machinery = {
      ...parts,
      layout,
      filters,
      callables,
      heap,
      calls,
      libraries,
      dispatcher,
      instances,
      arrays,
      channels: new Channels(parts, libraries, this.dependencies),
      tokenNamed: (text) => this.tokenNamed(text),
      backtraces,
      loaded: tokens.make('unnamed'),
      declaresAtRunTime:
        services.catalogue.observations.get('unread')?.some(({ facts }) => facts.by === 'eval') ?? false,
      spelt: new Map(),
      expectAt: (...expectation) => this.expectations.push(expectation),
    };
    network.seed(layout.unknown, tokens.opaque);
    this.build();
  }

  nodeOf(file: SourceFile, value: Value | undefined): Node {
    const { layout } = this.machinery;
    if (!layout.has(file)) this.lower(file);
    return value === undefined ? NOWHERE : (layout.nodesOf(file)[value] ?? NOWHERE);
  }

  /** Whether code that is not read may take what the function returns. */
  returnsUnseen({ info, isOpen, callers }: Routine): boolean {
    if (!info || isOpen || callers.length === 0) return true;
    const { key, name, form } = info.facts;
    const isPromised = [...(info.owner?.relatives ?? [])].some(
      ({ inProject, methods }) => !inProject && methods.has(key),
    );
    return form !== 'closure' && (isPromised || this.machinery.catalogue.isMentioned(name));
  }

  /** The tokens of the values themselves, and not of their elements. */
  tokensAt(file: SourceFile, value: Value, mostGuesses = SEVERAL): Token[] {
    const { network } = this.machinery;
    const counts = (arrival: Arrival): boolean =>
      network.path(arrival) === BARE && network.guesses(arrival) <= mostGuesses;
    const tokens = network
      .arrivalsAt(this.nodeOf(file, value))
      .filter(counts)
      .map((arrival) => network.token(arrival));
    return [...new Set(tokens)].filter(({ isProbe }) => !isProbe);
  }

  /** Whether unread code gets an object on which it may call the method. */
  isExposed({ owner, facts }: FunctionInfo): boolean {
    return !!owner && facts.visibility === 'public' && this.machinery.libraries.exposedClasses.has(owner);
  }

  isEmpty(nodes: readonly Node[]): boolean {
    return nodes.every((node) => !this.machinery.network.firstAt(node));
  }

  /** What a node stands for, if that has a line. */
  placeAt(node: Node): Pick<Place, 'file' | 'facts'> | undefined {
    const [file, value] = this.machinery.layout.termAt(node) ?? [];
    if (!file || value === undefined) return undefined;
    const term = file.term(value);
    if (term[0] === 'result') return file.call(term[1]);
    if (term[0] === 'property') return file.uses[term[1]];
    if (term[0] === 'parameter') return file.functions[term[1]];
    return term[0] === 'new' || term[0] === 'unserialized'
      ? file.calls.find(({ facts }) => facts.result === value)
      : undefined;
  }

  /** The call or the write that takes a value from the one node to the other. */
  passageBetween(from: Node, to: Node): Place | undefined {
    const { layout, calls } = this.machinery;
    const routine = calls.routineAt(to);
    if (routine) return routine.callers.find(({ site }) => !site.isRelay && site.args.includes(from))?.site.place;
    const [file, value] = layout.termAt(to) ? [] : (layout.termAt(from) ?? []);
    if (!file || value === undefined) return undefined;
    const isFrom = (operand: Value | undefined): boolean => this.nodeOf(file, operand) === from;
    return (
      file.uses.find(({ facts }) => isFrom(facts.value)) ?? file.calls.find(({ facts }) => facts.args.some(isFrom))
    );
  }

  /** The edges come later, so that one file does not lower the next within its own lowering. */
  private lower(file: SourceFile): void {
    this.machinery.layout.nodesOf(file);
    const keys = new Map(file.packed.keys());
    const lowering = new Lowering(this.machinery, file, keys);
    this.lowerings.set(file, lowering);
    this.unopened.push(lowering);
    const hasKeyedMethods = [...keys.values()].some(([key]) => /^\$\d/.test(key ?? ''));
    for (const scope of hasKeyedMethods ? file.functions.filter(({ facts }) => facts.form === 'method') : []) {
      const isKept = ({ key }: { key: number }): boolean =>
        !callsIn(scope).some(
          (call) => this.mayRebind(call) && call.facts.args.some((value) => parameterOf(scope, value) === key),
        );
      Object.assign(this.machinery.calls.routine(scope), {
        lookups: lookupsOf(scope, keys).filter(isKept),
        insertions: insertionsOf(scope, keys).filter(isKept),
      });
    }
    for (const value of file.valuesOf('parameter')) {
      const { 1: scope, 2: position } = file.term(value) as Term & { 0: 'parameter' };
      const { calls } = this.machinery;
      calls.setParameter(calls.routine(file.functions[scope] as FunctionInfo), position, this.nodeOf(file, value));
    }
  }

  private build(): void {
    const { hierarchy, libraries } = this.machinery;
    const inherited = hierarchy.inheritedFiles.filter(
      ({ classes }) => !classes.some((owner) => libraries.models.isModelled(owner.name)),
    );
    for (const file of [...hierarchy.files, ...inherited]) for (const scope of file.functions) this.enter(scope);
    this.settle();
  }

  /** Gives the fields of the classes that a framework fills any value of their types. */
  fill(isFilled: (owner: ClassInfo) => boolean): void {
    const { heap } = this.machinery;
    const fields = [...heap.cells].filter(([{ owner }]) => owner.inProject && isFilled(owner));
    for (const [, cell] of fields) heap.fill(cell);
  }

  /** Spreads all that has been added. */
  settle(): void {
    // Each of these acts only once all that comes before it has nothing left to add.
    const steps = [
      (): boolean => this.spread(),
      (): boolean => this.dependencies.wake(),
      (): boolean => this.exposeUncalled(),
      (): boolean => this.fillEmpty(),
      (): boolean => this.dispatchStranded(),
      (): boolean => this.machinery.libraries.makeUnknown(),
      (): boolean => this.releaseLost(),
    ];
    while (steps.some((step) => step()));
  }

  /** The function's code takes part from now on, and so does that of its closures. */
  enter(scope: FunctionInfo): void {
    if (this.entered.has(scope)) return;
    this.nodeOf(scope.file, UNKNOWN);
    this.entered.add(scope);
    cached(this.waiting, scope.file, () => new Set<FunctionInfo>()).add(scope);
    if (scope.file.origin !== 'project') for (const closure of closuresIn(scope)) this.enter(closure);
  }

  private spread(): boolean {
    const { network, calls, inference } = this.machinery;
    const hasCode = this.unopened.length + this.waiting.size > 0;
    for (const lowering of this.unopened) lowering.open();
    this.unopened.length = 0;
    for (const [file, scopes] of [...this.waiting]) {
      if (this.unopened.length > 0) break;
      this.waiting.delete(file);
      this.lowerings.get(file)?.enter(scopes);
      if (file.origin === 'project') this.lowerings.delete(file);
      for (const scope of scopes) {
        if (scope.facts.abstract || scope.facts.parameters.length === 0 || scope.facts.form === 'closure') continue;
        if (!this.provide(scope) && isCalledUnseen(scope, inference)) calls.expose(calls.routine(scope));
      }
    }
    return hasCode || network.drain();
  }

  /** A test gets the rows of its providers, and nothing else. Returns whether the function is such a test. */
  private provide(test: FunctionInfo): boolean {
    const { network, calls, arrays, inference, tokens } = this.machinery;
    const providers = inference.slots.providersOf(test, 0);
    if (!providers) return false;
    const rows = network.addNodes();
    for (const provider of providers) network.link(calls.routine(provider).returned, arrays.elements, rows);
    const place = { file: test.file, scope: test, facts: test.facts };
    calls.connect({ ...siteAt(place, '', NOWHERE, [rows], NOWHERE), labels: ['...'] }, test, tokens.opaque, 0);
    return true;
  }

  private exposeUncalled(): boolean {
    const { calls } = this.machinery;
    const isCaller = ({ site, routine }: Connection): boolean =>
      site.place.scope !== routine.info || site.isRelay || !site.call;
    const uncalled = [...calls.all.values()].filter(
      ({ info, isOpen, parameters, callers }) =>
        !isOpen && this.entered.has(info as FunctionInfo) && parameters.length > 0 && !callers.some(isCaller),
    );
    for (const routine of uncalled) calls.expose(routine);
    return uncalled.length > 0;
  }

  /** A declaration that nothing is seen to fill is filled in some way that the graph lacks. */
  private fillEmpty(): boolean {
    const { network, heap, calls } = this.machinery;
    const before = network.size;
    for (const [node, filter, guesses] of this.expectations) if (!network.firstAt(node)) filter.seed(node, guesses);
    this.expectations = [];
    for (const [field, cell] of heap.cells) {
      if (!network.firstAt(cell.node) && (cell.filter ?? isNeverWritten(field))) heap.fill(cell);
    }
    for (const [info, routine] of calls.all) {
      if (!this.entered.has(info)) continue;
      routine.parameters.forEach((node, position) => {
        if (!network.firstAt(node) && calls.filterOf(routine, position)) calls.fill(routine, position);
      });
    }
    return network.size > before;
  }

  /** So is a receiver at which nothing arrives. */
  private dispatchStranded(): boolean {
    const { dispatcher, tokens } = this.machinery;
    const sites = dispatcher.sites.filter(({ isDispatched }) => !isDispatched);
    const accesses = this.accesses.stranded();
    for (const site of sites) dispatcher.dispatch(site, tokens.opaque, 0);
    for (const position of accesses) this.accesses.resolve(position, tokens.opaque, 0);
    return sites.length + accesses.length > 0;
  }

  private readonly released = new Map<Token, number>();

  private releaseLost(): boolean {
    const { network, libraries, tokens } = this.machinery;
    const lost = [...network.lost].filter(
      ([token, { guesses }]) => !token.isProbe && this.released.get(token) !== guesses,
    );
    for (const [token, { last, guesses }] of lost) {
      this.released.set(token, guesses);
      const node = network.addNodes();
      // Code may make an object of a class whose name it has.
      const isName = token.form !== 'object' && token.class?.inProject;
      const given = isName ? tokens.of('object', token.class, token.exact) : token;
      network.force(node, given, last, guesses + Number(isName) + network.doubt);
      libraries.giveToUnread({
        place: this.placeOf(this.lastTermOf(last)),
        node,
        by: 'code that passes it on too widely',
        kind: 'lost',
      });
    }
    return lost.length > 0;
  }

  private lastTermOf(last: Arrival): Node {
    const { network } = this.machinery;
    let arrival = last;
    while (network.source(arrival) && !this.placeAt(network.node(arrival))) arrival = network.source(arrival);
    return network.node(arrival);
  }

  private placeOf(node: Node): Place {
    const { layout, hierarchy } = this.machinery;
    const [file] = layout.termAt(node) ?? (hierarchy.files as [SourceFile]);
    return { file, scope: file.functions[0] as FunctionInfo, facts: { line: this.placeAt(node)?.facts.line ?? 1 } };
  }

  private tokenNamed(text: string): Token | undefined {
    if (this.named.has(text)) return this.named.get(text);
    return cached(this.named, text, () => {
      const { network, tokens, hierarchy, callables, vendor } = this.machinery;
      const [className = '', method] = text.replace(/^\\/, '').split('::');
      const owner = hierarchy.projectClass(className);
      const name = owner?.facts.name === className ? tokens.of('name', owner, true) : undefined;
      if (name && method === undefined) return name;
      if (name && method !== undefined) {
        const receiver = network.addNodes();
        network.seed(receiver, name);
        return callables.add({ receiver, keys: () => [lower(method)] });
      }
      const key = lower(className);
      const mayBeInstalled =
        !vendor.isEmpty() && FUNCTION_NAME.test(key) && !builtinFunction(key) && !!vendor.functionFile(key);
      if (this.functionNames.has(key) || mayBeInstalled) {
        return callables.add({ functions: hierarchy.functionsNamed(key) });
      }
      const builtin = /^\*_\w+$|^\w+_\*$/.test(key)
        ? [...OBSERVERS.keys()].find((one) => matchesPattern(key, one))
        : key;
      return builtin && OBSERVERS.has(builtin) && OBSERVERS.get(builtin) !== 'foreach'
        ? callables.add({ builtin })
        : undefined;
    });
  }

  private mayRebind(call: Call): boolean {
    const { inference, hierarchy } = this.machinery;
    const { form, name } = call.facts;
    if (form === 'function') {
      return hierarchy.functionsNamed(name).some(({ facts }) => facts.parameters.some((one) => one.byReference));
    }
    return form === 'invoke' || inference.dispatch.hasReferenceTaker(name);
  }

  /** Where the callee leaves what it assigns to a reference: in the caller's variable, or in its property. */
  private outputOf({ call }: Site, position: number): Node {
    const { network } = this.machinery;
    const output = network.addNodes();
    if (!call) return output;
    const { file } = call;
    const isHere = ([index = -1, at]: readonly number[]): boolean => at === position && file.call(index) === call;
    for (const value of this.mayRebind(call) ? file.valuesOf('passed') : []) {
      if (isHere(file.term(value).slice(2) as number[])) network.join(output, this.nodeOf(file, value));
    }
    for (const use of file.uses) {
      if (!use.facts.argument || !isHere(use.facts.argument)) continue;
      const receiver = this.nodeOf(file, use.facts.receiver);
      this.accesses.open({
        place: use,
        use,
        names: [use.facts.name || '*'],
        receiver,
        value: output,
        result: NOWHERE,
        seesAll: false,
      });
    }
    return output;
  }
}

/** All of a dependency's code that is not private has callers that are never read. */
function isCalledUnseen(scope: FunctionInfo, { slots }: Inference): boolean {
  return scope.file.origin === 'project' ? slots.hasUnseenCallers(scope) : scope.facts.visibility !== 'private';
}

function isNeverWritten({ owner, facts }: Field): boolean {
  return !facts.default && !owner.family.some(({ ownUses }) => ownUses?.get(facts.name)?.some(isWrite));
}
