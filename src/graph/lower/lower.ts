import type { Location } from '../../base/location.js';
import { builtinFunction } from '../../facts/builtins/signatures.js';
import {
  SAME_KEY,
  SAME_NAME,
  UNKNOWN,
  type CallFacts,
  type ObservationFacts,
  type Term,
  type Value,
} from '../../facts/facts.js';
import { lower, partName, shortName, type TypeRef } from '../../facts/type-ref.js';
import {
  locate,
  unpassedTerm,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import { isMeantForAnother } from '../../types/field-uses.js';
import { STRING, type Type } from '../../types/type.js';
import type { Backtraces } from '../calls/backtraces.js';
import type { Callables } from '../calls/callables.js';
import type { Calls } from '../calls/calls.js';
import type { Dispatcher } from '../calls/dispatch.js';
import { alternativesOf, constantKey } from '../calls/keyed.js';
import type { Libraries } from '../calls/libraries.js';
import { NOWHERE, SEVERAL, type Edge, type Node } from '../core/network.js';
import { ANY_KEY, BARE, DEEP } from '../core/paths.js';
import { isClassName, type Token } from '../core/tokens.js';
import { siteAt } from '../model.js';
import { classNamesOf, namesOf } from '../names.js';
import { TAKE_NAMES } from '../observations.js';
import type { Parts } from '../parts.js';
import type { Services } from '../services.js';
import type { Arrays } from './arrays.js';
import type { Channels } from './channels.js';
import type { Filter, Filters } from './filters.js';
import type { Heap } from './heap.js';
import type { Instances } from './instances.js';
import type { Layout } from './layout.js';

/** The parts that the terms of a file lead to. */
export interface Machinery extends Parts {
  layout: Layout;
  filters: Filters;
  heap: Heap;
  callables: Callables;
  calls: Calls;
  libraries: Libraries;
  dispatcher: Dispatcher;
  arrays: Arrays;
  instances: Instances;
  channels: Channels;
  /** What a string is, if it names a class or a function. */
  tokenNamed(text: string): Token | undefined;
  backtraces: Backtraces;
  /** What `unserialize()` gives. */
  loaded: Token;
  /** Whether the project may declare a class while it runs. */
  declaresAtRunTime: boolean;
  /** The classes that the name in an observation may spell, where it is computed. */
  spelt: Map<ObservationFacts, Node>;
  /** Gives the node any value of the filter's type, should nothing else arrive there. */
  expectAt(node: Node, filter: Filter, guesses: number): void;
}

/** Turns the facts of one file into edges. */
export class Lowering {
  private readonly nodes: Int32Array;
  private readonly results = new Map<number, Node>();
  private readonly reads = new Map<number, Node>();
  /** The writes that each call of their function makes for itself, with what they store besides. */
  private readonly insertions = new Map<Use, Node>();

  constructor(
    private readonly machinery: Machinery,
    private readonly file: SourceFile,
    private readonly keys: ReadonlyMap<Value, string[]>,
  ) {
    this.nodes = machinery.layout.nodesOf(file);
  }

  /** Lowers the terms and the fields. A function's code follows once it is entered. */
  open(): void {
    const { file, nodes, machinery } = this;
    const first = machinery.layout.firstNodeOf(file);
    for (let value = UNKNOWN + 1; value < nodes.length; value++) {
      if (nodes[value] === first + value) this.lowerTerm(value, file.term(value), first + value);
    }
    for (const owner of file.classes) for (const field of owner.fields.values()) this.lowerField(field);
    machinery.channels.send(file);
  }

  /** Lowers the code of the functions, in the order of the file. */
  enter(scopes: ReadonlySet<FunctionInfo>): void {
    const { file } = this;
    for (const scope of scopes) this.lowerFunction(scope);
    file.uses.forEach(
      (use, position) => scopes.has(use.scope) && this.lowerUse(use, this.reads.get(position) ?? NOWHERE),
    );
    file.calls.forEach(
      (call, position) => scopes.has(call.scope) && this.lowerCall(call, this.results.get(position) ?? NOWHERE),
    );
    for (const observation of file.facts.observations) {
      if (scopes.has(file.functions[observation.scope] as FunctionInfo)) this.lowerObservation(observation);
    }
  }

  private at(value: Value | undefined): Node {
    return value === undefined ? NOWHERE : (this.nodes[value] as Node);
  }

  /** The functions that may take the backtrace which the term stands for. */
  private takerOf(): FunctionInfo[] {
    return this.file.calls.filter(({ facts }) => facts.name.endsWith('debug_backtrace')).map(({ scope }) => scope);
  }

  /** The line of the call that makes the value. */
  private placeOf(value: Value): Location {
    const { path, calls } = this.file;
    return { path, line: calls.find(({ facts }) => facts.result === value)?.facts.line ?? 1 };
  }

  private keyOf(value: Value, position: number): string {
    const key = this.keys.get(value)?.[position] ?? ANY_KEY;
    if (!key.startsWith('$')) return key;
    const [owner = '', constant] = key.slice(1).split('::');
    return constant ? constantKey(this.machinery.hierarchy.resolve(owner, this.file), constant) : ANY_KEY;
  }

  private lowerTerm(value: Value, term: Term, node: Node): void {
    const { file, machinery } = this;
    const { network, tokens, hierarchy, arrays, instances, channels, filters, libraries } = machinery;
    const link = (operand: Value, edge: Edge | undefined): void => {
      if (edge) network.link(this.at(operand), edge, node);
    };
    const operands = (): Value[] => term.slice(1) as Value[];
    switch (term[0]) {
      case 'type':
        return this.lowerType(term[1], node);
      case 'string':
        return network.seed(node, machinery.tokenNamed(term[1]) ?? tokens.opaque);
      case 'className':
        return network.seed(node, tokens.of('name', hierarchy.resolve(term[1], file), true));
      case 'this':
        return network.seed(node, tokens.of('object', file.classes[term[1]] as ClassInfo));
      case 'classOf':
        return link(term[1], instances.classOf);
      case 'new':
      case 'container':
        return this.lowerNew(value, term[1], node);
      case 'reflector':
        this.seedSpelt(term[1], node, 'reflector', this.placeOf(value));
        return link(term[1], instances.reflectorOf);
      case 'reflected':
        return link(term[1], instances.reflected);
      case 'closure':
        return network.seed(node, machinery.callables.add({ functions: [file.functions[term[1]] as FunctionInfo] }));
      case 'callable':
        return this.lowerCallable(file.call(term[1]), node);

      case 'result':
        return void this.results.set(term[1], node);
      case 'property':
        return this.lowerRead(term[1], node);
      case 'constant':
        return link(term[1], this.constantNamed(term[2]));
      case 'array':
        return operands().forEach((element, at) => this.lowerElement(element, value, at, node));
      case 'tuple':
        this.lowerPair(operands(), node);
        return operands().forEach((element, at) => link(element, arrays.wrap(String(at))));
      case 'element':
        return link(term[1], arrays.elements);
      case 'offset':
        return link(term[1], arrays.read(this.keyOf(value, 0)));
      case 'item':
        return link(term[1], arrays.read(String(term[2])));
      case 'key':
        machinery.channels.receiveKeys(this.at(term[1]), node);
        return link(term[1], arrays.keys);
      case 'fields':
        return link(term[1], arrays.fields);
      case 'generator':
        return this.lowerGenerator(term[1], node);
      case 'union':
        if (this.keys.has(value)) return link(term[1] as Value, arrays.without(this.keyOf(value, 0)));
        return operands().forEach((alternative) => network.join(this.at(alternative), node));
      case 'passed':
        return network.link(this.at(term[1]), this.past(file.call(term[2])), node);
      case 'derived':
        return operands().forEach((source) => link(source, this.anyDepth()));
      case 'arithmetic':
        return [term[2], term[3]].forEach((operand) => link(operand, filters.of(file, undefined, ARRAYS)));
      case 'is':
        return this.lowerCheck(term[1], filters.of(file, file.classes[0], term[2]), node, 1);
      case 'documented':
        return this.lowerCheck(term[1], filters.of(file, undefined, undefined, term[2]), node, 0);
      case 'isNot':
        return link(term[1], exclusion(term[2], machinery));
      case 'unserialized':
        network.seed(node, machinery.loaded, BARE, 1);
        network.seed(node, machinery.loaded, DEEP, 1);
        return network.link(libraries.storage, {
          cross: (arrival) => network.share(arrival, node, undefined, undefined, SEVERAL),
        });
      case 'escaped':
        return term[1] === 'trace'
          ? machinery.backtraces.seed(node, this.takerOf(), false)
          : channels.receive(term[1], node);
      case 'sharedVariable':
        channels.receiveGlobal('declared', '', node);
        channels.receiveGlobal('top-level', term[1], node);
        return channels.receiveGlobal('declared', term[1], node);
      case 'global':
        return channels.receiveGlobal(term[1], term[2], node);
      default:
    }
  }

  private lowerElement(element: Value, array: Value, position: number, node: Node): void {
    const { network, arrays } = this.machinery;
    const key = this.keys.get(array)?.[position];
    const source = key === SAME_KEY || key === SAME_NAME ? this.file.term(element) : undefined;
    if (source?.[0] === 'element') arrays.copy(this.at(source[1]), node, key === SAME_NAME);
    else network.link(this.at(element), arrays.wrap(this.keyOf(array, position)), node);
  }

  /** What one of PHP's functions decodes or fetches is a plain object that code may add to. */
  private lowerType(type: TypeRef, node: Node): void {
    const { network, tokens, hierarchy, filters } = this.machinery;
    if (!type.includes('mixed') && !type.includes('object')) {
      return filters.of(this.file, undefined, undefined, type)?.seed(node);
    }
    const traits = {
      class: hierarchy.resolve('stdClass'),
      exact: true,
      isForeign: true,
      isParticular: true,
      isVague: true,
    };
    const plain = tokens.make('object', traits);
    network.seed(node, plain);
    network.seed(node, plain, DEEP);
  }

  private lowerNew(value: Value, className: Value, node: Node): void {
    const { file } = this;
    const { network, hierarchy, instances, declaresAtRunTime } = this.machinery;
    const term = file.term(className);
    const named = term[0] === 'className' ? hierarchy.resolve(term[1], file) : undefined;
    if (named && declaresAtRunTime && hierarchy.isMisspelt(named)) {
      instances.seedSpelt(node, `*${shortName(named.name)}*`, 'object', this.placeOf(value));
    }
    network.link(this.at(className), instances.made, node);
    if (named || file.origin !== 'project') return;
    const maker = file.calls.find(({ facts }) => facts.result === value)?.facts;
    const count =
      !maker || maker.labels || maker.name === 'newinstanceargs' ? Number.MAX_SAFE_INTEGER : maker.args.length;
    for (const pattern of classNamesOf(this.machinery, file, className, true)) {
      instances.seedSpelt(node, pattern, 'object', this.placeOf(value), count);
    }
  }

  private seedSpelt(name: Value, node: Node, form: 'type' | 'reflector', place: Location, takesAny = true): void {
    if (this.file.origin !== 'project') return;
    for (const pattern of classNamesOf(this.machinery, this.file, name, false)) {
      if (takesAny || pattern !== '*') this.machinery.instances.seedSpelt(node, pattern, form, place);
    }
  }

  private lowerCallable({ file, facts }: Call, node: Node): void {
    const { network, callables, hierarchy } = this.machinery;
    if (facts.form === 'invoke') return network.join(this.at(facts.target), node);
    const keys = (): string[] => keysOf(file, facts, this.machinery);
    const callable =
      facts.form === 'function'
        ? { functions: hierarchy.functionsNamed(facts.name) }
        : { receiver: this.at(facts.target), keys };
    network.seed(node, callables.add(callable));
  }

  /** `[$object, $name]` may be called. */
  private lowerPair([object, name, ...others]: Value[], node: Node): void {
    const { file, machinery } = this;
    if (others.length > 0 || name === undefined || this.at(object) === NOWHERE) return;
    if (unpassedTerm(file, name)[0] !== 'string' && !isText(machinery.inference.of(file, name))) return;
    const keys = (): string[] => namesOf(machinery, file, name).map(lower);
    machinery.network.seed(node, machinery.callables.add({ receiver: this.at(object), keys }));
  }

  private lowerRead(position: number, node: Node): void {
    const known = this.reads.get(position);
    if (known) this.machinery.network.join(known, node);
    else this.reads.set(position, node);
  }

  private lowerGenerator(yielded: Value, node: Node): void {
    const { network, tokens, hierarchy, heap } = this.machinery;
    const traits = { class: hierarchy.resolve('Generator'), exact: true, isForeign: true, isParticular: true };
    const generator = tokens.make('object', traits);
    network.seed(node, generator);
    heap.store(this.at(yielded), heap.contents(generator), generator, false);
  }

  /** A check or a docblock is a sign that the class can arrive, also where nothing else is seen to. */
  private lowerCheck(operand: Value, filter: Filter | undefined, node: Node, guesses: number): void {
    if (!filter) return;
    this.machinery.network.link(this.at(operand), guesses ? filter.asCheck : filter, node);
    this.machinery.expectAt(node, filter, guesses);
  }

  private constantNamed(name: string): Edge {
    const { network, nodeOf } = this.machinery;
    const seen = new Set<Token>();
    return {
      cross(arrival, target): void {
        const token = network.token(arrival);
        if (!token.class || !isClassName(token) || seen.has(token)) return;
        seen.add(token);
        for (const { inProject, file, facts } of token.exact ? token.class.ancestors : token.class.relatives) {
          const constant = inProject ? facts.constants?.find(([other]) => other === name) : undefined;
          if (constant) network.join(nodeOf(file, constant[1]), target);
        }
      },
    };
  }

  /** A probe may end at a stub. */
  private past(call: Call): Edge {
    const { network } = this.machinery;
    return { cross: (arrival, target) => !!network.token(arrival).endsAt?.(call) || network.move(arrival, target) };
  }

  private anyDepth(): Edge {
    const { network, heap } = this.machinery;
    return {
      cross(arrival, target): void {
        const token = heap.merged(network.token(arrival));
        network.move(arrival, target, token, BARE);
        network.move(arrival, target, token, DEEP);
      },
    };
  }

  private lowerFunction(scope: FunctionInfo): void {
    const { file } = this;
    const { network, calls, filters, inference } = this.machinery;
    const { facts } = scope;
    if (facts.abstract || facts.form === 'script') return;
    const routine = calls.routine(scope);
    facts.parameters.forEach(({ default: initial }, position) => {
      network.join(this.at(initial?.value), routine.parameters[position] ?? NOWHERE);
    });
    for (const { use, others } of routine.insertions) {
      const rest = network.addNodes();
      for (const value of others) network.link(this.at(value), this.machinery.arrays.wrap(ANY_KEY), rest);
      this.insertions.set(use, rest);
    }
    if (inference.results.returnsThis(scope)) return;
    const filter = filters.ofResult(scope);
    const isOwnThis = (value: Value): boolean => facts.form === 'method' && file.kindOf(value) === 'this';
    for (const value of alternativesOf(file, facts.returns).filter((alternative) => !isOwnThis(alternative))) {
      const lookup = routine.lookups.find((found) => found.value === value);
      const node = lookup ? this.elementsOfObjects(lookup.array) : this.at(value);
      if (filter) network.link(node, filter, routine.returned);
      else network.join(node, routine.returned);
    }
    if (filter && !routine.givesReceiver && routine.lookups.length === 0) {
      this.machinery.expectAt(routine.returned, filter, 0);
    }
  }

  /** What the value gives for a key where it is no array. */
  private elementsOfObjects(array: Value): Node {
    const { network, arrays } = this.machinery;
    const node = network.addNodes();
    const read = arrays.read(ANY_KEY);
    network.link(this.at(array), { cross: (arrival) => network.path(arrival) === BARE && read.cross(arrival, node) });
    return node;
  }

  private lowerField(field: Field): void {
    const { file } = this;
    const { network, tokens, heap, calls } = this.machinery;
    const { default: initial, hooks } = field.facts;
    if (this.at(initial?.value)) heap.store(this.at(initial?.value), heap.field(field), tokens.opaque, false);
    const [get, set] = [hooks?.get, hooks?.set].map((position) => file.functions[position ?? -1]);
    if (get) heap.store(calls.routine(get).returned, heap.field(field), tokens.of('object', field.owner), true);
    if (set) network.join(heap.field(field).node, calls.routine(set).parameters[0] ?? NOWHERE);
  }

  private lowerUse(use: Use, result: Node): void {
    const { file, machinery } = this;
    const { name, computed, value, own } = use.facts;
    const isBorrowed = !!own && (!use.scope.owner || isMeantForAnother(use));
    if (result === NOWHERE && this.at(value) === NOWHERE && own && !isBorrowed) return;
    const names = name ? [name] : namesOf(machinery, file, computed);
    const receiver = isBorrowed ? this.borrowedThis() : this.at(use.facts.receiver);
    machinery.openAccess({
      place: use,
      use,
      names,
      receiver,
      value: this.insertions.get(use) ?? this.at(value),
      table: this.tableOf(use),
      result,
      seesAll: isBorrowed,
    });
  }

  /** The array of `foreach ($array as $name => $value) $this->$name = $value`. */
  private tableOf({ facts: { computed, value = UNKNOWN } }: Use): Node {
    const key = computed === undefined ? undefined : unpassedTerm(this.file, computed);
    const element = key?.[0] === 'key' ? unpassedTerm(this.file, value) : undefined;
    return element?.[0] === 'element' && element[1] === key?.[1] ? this.at(element[1]) : NOWHERE;
  }

  /** The `$this` of an included file, or of a closure that is bound to another object. */
  private borrowedThis(): Node {
    const node = this.machinery.network.addNodes();
    this.machinery.channels.receive('bound', node);
    return node;
  }

  private lowerCall(call: Call, read: Node): void {
    const { file, machinery } = this;
    const { form, name, target, args, labels, own, result: term } = call.facts;
    if (form === 'function' && !name.includes('\\') && builtinFunction(name)) return;
    const made = form === 'new' && term !== undefined && file.kindOf(term) !== 'reflector' ? this.at(term) : NOWHERE;
    const isBorrowed = own !== undefined && !call.scope.owner;
    const receiver = isBorrowed ? this.borrowedThis() : made || this.at(target);
    const result = term !== undefined && file.kindOf(term) === 'new' && form !== 'new' ? this.at(term) : read;
    const given =
      args.length > 0
        ? args.map((value, at) => (labels?.[at] === '...' ? this.listOf(value) : this.at(value)))
        : NO_ARGUMENTS;
    if (form === 'method') machinery.channels.callOnGenerator(call, receiver, this.at(args[0]), result);
    for (const key of form === 'function' || form === 'invoke' ? [''] : keysOf(file, call.facts, machinery)) {
      const site = siteAt(call, key, receiver, given, result);
      site.call = call;
      site.labels = labels;
      site.isOwn = own !== undefined && !isBorrowed;
      if (form === 'function') machinery.dispatcher.callFunction(site, name);
      else machinery.openSite(site);
    }
  }

  /** A spread takes an iterator as it takes an array. */
  private listOf(value: Value): Node {
    const list = this.machinery.network.addNodes();
    this.machinery.arrays.copy(this.at(value), list, false);
    return list;
  }

  private lowerObservation(facts: ObservationFacts): void {
    const { file } = this;
    const { network, libraries, channels } = this.machinery;
    const place = { file, facts, scope: file.functions[facts.scope] as FunctionInfo };
    const node = this.at(facts.value);
    if (facts.kind === 'unread') {
      libraries.giveToUnread({ place, node, by: facts.by, kind: facts.by === 'eval' ? 'script' : 'unread' });
    }
    if (facts.kind === 'include') channels.include(place, node, facts.by);
    if (facts.kind === 'serialize') network.link(node, libraries.flatten, libraries.storage);
    if (!TAKE_NAMES.has(facts.kind) || facts.kind === 'unserialize') return;
    const spelt = network.addNodes();
    // A method is called on an object, and one of any class is seen where it is made.
    this.seedSpelt(facts.value, spelt, 'type', locate(place), facts.kind !== 'reflect-methods');
    if (network.firstAt(spelt)) this.machinery.spelt.set(facts, spelt);
  }
}

const NO_ARGUMENTS: Node[] = [];
const ARRAYS: TypeRef = ['array'];

function keysOf(file: SourceFile, { name, computed }: CallFacts, services: Services): string[] {
  return name ? [name] : [...new Set(namesOf(services, file, computed).map(lower))];
}

function isText({ flags, atoms }: Type): boolean {
  return flags === STRING && atoms.length === 0;
}

/** The edge past a check that has failed. */
function exclusion(type: TypeRef, { network, hierarchy }: Parts): Edge {
  const names = type.map(partName);
  const isExcluded = (token: Token, name: string): boolean => {
    if (name === 'string') return isClassName(token);
    if (name === 'object') return token.form === 'object' || token.form === 'unnamed' || token.form === 'reflector';
    const className = name === 'iterable' ? '\\Traversable' : name;
    return token.form === 'object' && className.startsWith('\\') && !!token.class?.is(hierarchy.named(className));
  };
  const dropsArrays = names.includes('array') || names.includes('iterable');
  return {
    cross(arrival, target): void {
      const token = network.token(arrival);
      const isBare = network.path(arrival) === BARE;
      const isDropped = isBare ? !token.isVague && names.some((name) => isExcluded(token, name)) : dropsArrays;
      if (!isDropped) network.move(arrival, target);
    },
  };
}
