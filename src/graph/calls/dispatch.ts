import { cached } from '../../base/maps.js';
import { builtinClassesWith, isBuiltinMethod } from '../../facts/builtins/signatures.js';
import type { ClassInfo, FunctionInfo, Method } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { NOWHERE, SEVERAL, type Arrival, type Edge, type Node } from '../core/network.js';
import { ANY_KEY, BARE, DEEP } from '../core/paths.js';
import { choiceOf, isClassName, isUnknown, mayBeUnlisted, type Token } from '../core/tokens.js';
import type { Filters } from '../lower/filters.js';
import { ownClassesAt, siteAt, type Routine, type Site } from '../model.js';
import type { Parts } from '../parts.js';
import type { Callable, Callables, MethodReference } from './callables.js';
import type { Calls } from './calls.js';
import type { Dependencies } from './dependencies.js';
import type { Libraries } from './libraries.js';

/** Finds the callees of each site from the tokens that arrive at its receiver. */
export class Dispatcher implements Edge {
  readonly sites: Site[] = [];

  /** The calls that may run one of PHP's functions through a callable. */
  readonly builtinCalls: [site: Site, name: string][] = [];
  /** Is told of each site that a probe gets to. */
  onProbe: ((site: Site, token: Token) => void) | undefined;
  private readonly invoked = new Map<Site, Set<Token>>();
  private readonly promises = new Map<string, Method[]>();
  private readonly projectMethods = new Map<readonly Method[], Method[]>();
  private readonly constructors = new Map<ReadonlySet<ClassInfo>, Method[]>();
  private readonly results = new Map<Site, Token>();
  private readonly returned = new Map<string, ClassInfo[]>();
  private readonly pairs = new Map<Site, Node>();
  private escaped: Routine | undefined;
  private readonly relays = new Map<Callable, Routine>();
  private readonly matching = new Map<Token, Map<string, Method[]>>();

  /** `callReflection` takes the calls of PHP's methods that run or read the project's code, and says whether it did. */
  constructor(
    private readonly parts: Parts,
    private readonly filters: Filters,
    private readonly callables: Callables,
    private readonly calls: Calls,
    private readonly libraries: Libraries,
    private readonly dependencies: Dependencies,
    private readonly callReflection: (site: Site, declaration: Method) => boolean,
  ) {}

  open(site: Site): void {
    this.parts.network.link(site.receiver, this, this.sites.push(site) - 1);
  }

  cross(arrival: Arrival, position: number): void {
    const { network } = this.parts;
    const site = this.sites[position] as Site;
    if (network.path(arrival) !== BARE) return this.onArray(site, arrival);
    const token = network.token(arrival);
    if (token.isProbe) return this.onProbe?.(site, token);
    if (token.form === 'unnamed' && network.guesses(arrival) < SEVERAL) this.expectByCall(site, arrival);
    this.dispatch(site, token, network.guesses(arrival));
  }

  /** An array that is called is a pair. Where it was not written as one, its method may be any. */
  private onArray(site: Site, arrival: Arrival): void {
    const { network, paths } = this.parts;
    const token = network.token(arrival);
    const isPair = !site.key && site.call && token.isOwn && network.path(arrival) === paths.wrap(ANY_KEY, BARE);
    if (!isPair || token.class?.findMethod('__invoke')) return;
    const receiver = cached(this.pairs, site, () => {
      const node = network.addNodes();
      this.open({ ...siteAt(site.place, '*', node, site.args, site.result), labels: site.labels });
      return node;
    });
    network.share(arrival, receiver, token, BARE, 1 + network.doubt);
  }

  dispatch(site: Site, token: Token, guesses: number): void {
    const named = site.call?.facts.named;
    site.isDispatched = true;
    if (named === 'check' || named === 'stub') return;
    if (token.form === 'callable') this.onCallable(site, token, guesses);
    else if (token.form === 'reflector') this.onClass(site, this.reflector, guesses);
    else if (token.class) this.onClass(site, token, guesses);
    if (isUnknown(token) || (!token.class && isClassName(token))) {
      this.onUnknown(site, token, token.form === 'opaque' ? guesses + 1 : Math.max(guesses, 1));
    }

    if (mayBeUnlisted(token) && !token.class?.findMethod(site.key)) this.dependencies.answer(site);
    if (named) for (const { routine } of site.connections) this.exposeAll(routine);
  }

  callFunction(site: Site, name: string): void {
    const { hierarchy, tokens } = this.parts;
    const functions = hierarchy.functionsNamed(name);
    const isOwn = functions.some(({ file }) => file.origin === 'project');
    const boundary = isOwn ? undefined : this.libraries.models.boundaryOfFunction(functions[0]?.facts.name ?? name);
    site.isDispatched = true;
    if (boundary) return this.libraries.call(site, boundary, { declaration: functions[0] });
    if (functions.length === 0) return this.libraries.callUnread(site, {});
    for (const target of functions) {
      if (target.file.origin === 'project') this.calls.connect(site, target, tokens.opaque, 0);
      if (target.file.origin === 'vendor') this.dependencies.call(site, tokens.opaque, target, 0);
    }
  }

  private get reflector(): Token {
    return this.parts.tokens.foreign(this.parts.hierarchy.resolve('ReflectionClass'));
  }

  private exposeAll(routine: Routine): void {
    if (routine.isOpen) return;
    this.calls.expose(routine);
    for (const member of routine.relays.flatMap(({ connections }) => connections)) this.calls.expose(member.routine);
  }

  private expectByCall({ key }: Site, arrival: Arrival): void {
    for (const { owner } of this.parts.catalogue.methods.get(key) ?? []) this.filters.expect(arrival, owner, 1);
  }

  private onCallable(site: Site, token: Token, guesses: number): void {
    const { network, tokens } = this.parts;
    const callable = this.callables.get(token);
    if (site.key === 'bindto') return network.seed(site.result, token, BARE, guesses);
    if (!callable || !['', '__invoke', 'call'].includes(site.key)) return;
    const invoked = cached(this.invoked, site, () => new Set<Token>());
    const isNew = !invoked.has(token);
    invoked.add(token);
    const args = site.key === 'call' ? site.args.slice(1) : site.args;
    const relayed = (key: string, receiver: Node): Site => ({
      ...siteAt(site.place, key, receiver, args, site.result),
      labels: site.key === 'call' ? site.labels?.slice(1) : site.labels,
    });
    if ('functions' in callable) {
      const caller = site.key === 'call' ? relayed('', NOWHERE) : site;
      if (isNew || caller === site) {
        for (const target of callable.functions) {
          if (target.file.origin === 'vendor' && target.facts.form === 'function') {
            this.callFunction(caller, target.facts.key);
          } else this.calls.connect(caller, target, tokens.opaque, guesses);
        }
      }
    } else if (isNew && 'builtin' in callable) this.builtinCalls.push([site, callable.builtin]);
    else if (isNew && 'keys' in callable) {
      this.calls.attach(
        site.key === 'call' ? relayed('', NOWHERE) : site,
        this.relayOf(callable, site),
        tokens.opaque,
        guesses,
        false,
      );
    }
  }

  /** All calls of one callable share its search for the method. */
  private relayOf(callable: MethodReference, { place }: Site): Routine {
    return cached(this.relays, callable, () => {
      const group = this.calls.openGroup();
      const relay = siteAt(place, '', callable.receiver, group.parameters, group.returned);
      group.relays = callable.keys().map((key) => ({ ...relay, key, isRelay: true, connections: [] }));
      for (const site of group.relays) this.open(site);
      return group;
    });
  }

  private onClass(site: Site, token: Token, guesses: number): void {
    const owner = token.class as ClassInfo;
    if (!site.key && isClassName(token)) return;
    const key = site.key || '__invoke';
    const holder = this.holderOf(site, token);
    if (key.includes('*')) return this.onComputedName(site, token, holder);
    const methods = methodsOf(site, token, key);
    const own = this.ownAmong(methods);
    this.calls.connectAll(site, own, holder, guesses);
    if (own.length < methods.length) {
      for (const method of methods) if (!method.owner.inProject) this.onForeign(site, token, holder, method, guesses);
    }
    if (!owner.findMethod(key)) this.onUndeclared(site, token, holder, guesses);
  }

  /** `parent::`, `self::` and `static::` run on `$this`. */
  private holderOf({ isOwn, place: { scope } }: Site, token: Token): Token {
    return isOwn && scope.owner ? this.parts.tokens.of('object', scope.owner) : token;
  }

  private ownAmong(methods: Method[]): Method[] {
    if (methods.every(({ owner }) => owner.inProject)) return methods;
    return cached(this.projectMethods, methods, () => methods.filter(({ owner }) => owner.inProject));
  }

  private onForeign(site: Site, token: Token, holder: Token, declaration: Method, guesses: number): void {
    const { libraries } = this;
    const boundary = libraries.models.boundaryOf(token.class as ClassInfo, site.key, declaration.owner);
    const callee = { receiver: holder, declaration, guesses };
    if (boundary) libraries.call(site, boundary, callee);
    else if (declaration.file.origin === 'vendor') this.dependencies.call(site, holder, declaration, guesses);
    else if (!this.callReflection(site, declaration)) libraries.callBuiltin(site, callee);
  }

  private onUndeclared(site: Site, token: Token, holder: Token, guesses: number): void {
    const owner = token.class as ClassInfo;
    const { libraries } = this;
    const isConstructor = site.key === '__construct';
    const isStatic = isClassName(token) && !site.isOwn;
    const forwarders = isConstructor ? [] : methodsOf(site, token, isStatic ? '__callstatic' : '__call');
    for (const forwarder of forwarders) {
      if (forwarder.owner.inProject) this.calls.connect(site, forwarder, holder, guesses, true);
    }
    const isForwarded = forwarders.some((forwarder) => !forwarder.owner.inProject);
    const isOpen = owner.file.origin === 'vendor' && !token.exact && (!isConstructor || site.args.length > 0);
    const isUnlisted = isOpen && this.dependencies.heirs.mayAnswer(owner, site.key);
    const isAnswered = isForwarded || isUnlisted || lacksCode(owner, token.exact);
    // A test double has the methods of its library beside those of its class.
    const mixedIn =
      forwarders.length === 0 && methodsOf(site, token, site.key).length === 0
        ? libraries.models.boundaryByName(site.key)
        : undefined;
    const boundary = (isAnswered ? libraries.models.boundaryOf(owner, site.key, undefined) : undefined) ?? mixedIn;
    if (!isAnswered && !boundary) return;
    if (boundary) libraries.call(site, boundary, { receiver: holder, guesses });
    else if (token.isVague) return;
    else if (lacksCode(owner, token.exact)) libraries.callUnread(site, { receiver: token }, 'unread', guesses);
    else this.dependencies.callByName(site, holder, guesses);
  }

  private onComputedName(site: Site, token: Token, holder: Token): void {
    const owner = token.class as ClassInfo;
    const classes = token.exact ? owner.ancestors : owner.relatives;
    const isInside = site.seesAll || !!site.place.scope.owner?.overlaps(owner);
    if (!token.isForeign) this.calls.connectAll(site, this.methodsLike(token, site.key, classes, isInside), holder, 1);
    if (owner.inProject) return;
    const boundary = this.libraries.models.boundaryOf(owner, '', undefined);
    if (boundary) this.libraries.call(site, boundary, { receiver: holder });
    else this.libraries.callUnread(site, { receiver: token });
  }

  private methodsLike(token: Token, pattern: string, classes: Iterable<ClassInfo>, isInside: boolean): Method[] {
    const isLike = ({ facts }: Method): boolean =>
      (isInside || facts.visibility === 'public') && !facts.key.startsWith('__') && matchesPattern(pattern, facts.key);
    return cached(
      cached(this.matching, token, () => new Map<string, Method[]>()),
      `${isInside} ${pattern}`,
      () => [...classes].flatMap(({ inProject, methods }) => (inProject ? [...methods.values()].filter(isLike) : [])),
    );
  }

  /** The call may go to any method of its name, in the project or outside. */
  private onUnknown(site: Site, token: Token, guesses: number): void {
    const { network, catalogue, tokens } = this.parts;
    const { libraries } = this;
    const { key } = site;
    const isModelled = !!token.class && !!libraries.models.boundaryOf(token.class, key, undefined);
    if (!key || key === '__construct' || key.includes('*')) {
      const fitting = token.choice && !token.choice.blindAt && key.includes('*') ? [...token.choice.classes()] : [];
      if (fitting.length > 0 && key.includes('*')) {
        this.calls.connectAll(site, this.methodsLike(token, key, fitting, false), tokens.opaque, 1);
      } else if (key === '__construct') this.onUnknownConstructor(site, token);
      else if (!key && !isModelled) this.onUnknownCallable(site);
      else if (!isModelled) this.onUnknownName(site, token);
      return;
    }
    const namesakes = catalogue.methods.get(key) ?? [];
    const holder = token.form === 'unnamed' ? token : tokens.opaque;
    // A dependency is far likelier to call the methods that it declares too.
    const doubt = site.place.file.origin === 'vendor' && token.form !== 'unnamed' ? network.doubt : 0;
    this.calls.connectAll(site, namesakes, holder, Math.min(guesses + doubt, SEVERAL));
    if (doubt) this.calls.connectAll(site, this.promised(key), holder, Math.min(guesses, SEVERAL));
    if (isModelled || (token.form === 'unnamed' && namesakes.length > 0)) return;
    const boundary = libraries.models.boundaryByName(key);
    if (boundary) libraries.call(site, boundary, {});
    else if (libraries.models.unmodelledDeclarersOf(key).length > 0) {
      this.dependencies.callByName(site, tokens.opaque, guesses);
    } else if (isBuiltinMethod(key)) this.onAnyBuiltin(site);
    else if (namesakes.length > 0) return;
    else if (!site.isRelay && !this.parts.vendor.isEmpty()) this.dependencies.callByName(site, tokens.opaque, guesses);
    // A pair whose second half names no method may well be no callable.
    else libraries.callUnread(site, {}, 'unread', site.isRelay ? SEVERAL : 0);
  }

  /** The project's methods of the name that a dependency declares too. */
  private promised(key: string): Method[] {
    const isPromised = ({ owner }: Method): boolean =>
      [...owner.relatives].some(({ inProject, missing, methods }) => missing || (!inProject && methods.has(key)));
    return cached(this.promises, key, () => (this.parts.catalogue.methods.get(key) ?? []).filter(isPromised));
  }

  /** Any method may run. They are all exposed, and one token stands for all that they return. */
  private onUnknownName(site: Site, token: Token): void {
    const { network, tokens } = this.parts;
    this.libraries.callUnread(site, {}, 'callback');
    if (token.form !== 'unnamed' || !token.choice || !site.call || site.result === NOWHERE) return;
    const choice = choiceOf(
      () => cached(this.returned, site.key, () => this.returnedLike(site.key)),
      token.choice?.blindAt,
    );
    const result = cached(this.results, site, () => tokens.make('unnamed', { choice }));
    for (const path of [BARE, DEEP]) network.seed(site.result, result, path, SEVERAL);
  }

  private returnedLike(pattern: string): ClassInfo[] {
    const isLike = ({ file, facts }: FunctionInfo): boolean =>
      file.origin === 'project' && facts.visibility === 'public' && matchesPattern(pattern, facts.key);
    const outputs = [...this.calls.all].flatMap(([info, routine]) =>
      isLike(info) ? this.calls.outputsOf(routine) : [],
    );
    return ownClassesAt(outputs, this.parts.network);
  }

  private onUnknownCallable(site: Site): void {
    const { libraries, calls } = this;
    libraries.callUnread(site, {}, 'callback');
    this.escaped ??= this.relayOf({ receiver: libraries.escapedCallables, keys: () => [''] }, site);
    if (site.args.some(Boolean) && !site.isRelay) {
      calls.attach(site, this.escaped, this.parts.tokens.opaque, SEVERAL, false);
    }
  }

  /** Where any class may be made, its constructor is called as if by unread code. */
  private onUnknownConstructor(site: Site, { choice }: Token): void {
    if (site.args.length === 0) return;
    const isBounded = choice && !choice.blindAt;
    if (!isBounded) this.libraries.callUnread(site, {}, 'callback');
    const classes = choice?.classes();
    if (!classes) return;
    const isNew = !this.constructors.has(classes);
    const constructors = cached(this.constructors, classes, () => {
      const found = [...classes].flatMap((owner) => owner.findMethod('__construct') ?? []);
      return [...new Set(found)].filter(({ owner }) => owner.inProject);
    });
    if (isBounded) return this.calls.connectAll(site, constructors, this.parts.tokens.opaque, 1);
    for (const constructor of isNew ? constructors : []) this.calls.expose(this.calls.routine(constructor));
  }

  /** All of PHP's containers that come from unread code are one. */
  private onAnyBuiltin(site: Site): void {
    const { hierarchy, tokens } = this.parts;
    for (const name of builtinClassesWith(site.key)) {
      const owner = hierarchy.resolve(name);
      const declaration = owner.findMethod(site.key);
      if (declaration && !this.callReflection(site, declaration)) {
        this.libraries.callBuiltin(site, { receiver: tokens.foreign(owner), declaration, guesses: 0 });
      }
    }
  }
}

function methodsOf({ call, place: { scope } }: Site, token: Token, key: string): Method[] {
  const owner = token.class as ClassInfo;
  const own = scope.owner?.methods.get(key);
  if (own?.facts.visibility === 'private' && owner.is(own.owner)) return [own];
  const keyword = call?.facts.keyword;
  const isBoundEarly = keyword !== undefined && keyword !== 'static' && owner.facts.form !== 'trait';
  if (!token.exact && !token.isForeign && !isBoundEarly) return owner.implementations(key);
  const method = owner.findMethod(key);
  return method ? [method] : [];
}

/** Whether code that cannot be found may answer for an object of the class. */
export function lacksCode(owner: ClassInfo, isExact: boolean): boolean {
  if (!hasMissingAncestor(owner)) return false;
  if (!isExact && owner.descendants.length === 0) return true;
  return (
    owner.missing ||
    [...owner.ancestors].some(({ parent, traits }) => !!parent?.missing || traits.some(({ missing }) => missing))
  );
}
