import { firstOf } from '../../base/lazy-search.js';
import { cached } from '../../base/maps.js';
import type { ClassInfo, Field, FunctionInfo, Method } from '../../project/model.js';
import { ANONYMOUS_IN } from '../../project/project-input.js';
import { outermost } from '../../project/scopes.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { NO_FRAME, NOWHERE, SEVERAL, type Arrival, type Node } from '../core/network.js';
import { isClassName, type Token } from '../core/tokens.js';
import type { Cell, Heap } from '../lower/heap.js';
import type { Callee, Exit, Place, Site } from '../model.js';
import type { Parts } from '../parts.js';
import type { Callables } from './callables.js';
import type { Calls } from './calls.js';
import { MOST_IMPLEMENTATIONS, type Heirs } from './heirs.js';
import type { Libraries } from './libraries.js';

/** A value that leads into more of the dependencies' functions than this counts as given to unread code. */
const MOST_FUNCTIONS = 120;

/** A call of a dependency's function that has not been entered. */
interface Dormant {
  site: Site;
  receiver: Token;
  /** There is none for a call by name alone. */
  declaration: FunctionInfo | undefined;
  guesses: number;
}

/** Enters a dependency only where a value of the project gets into it, so that most of its files are never read. */
export class Dependencies {
  private dormant: Dormant[] = [];
  private readonly seen = new Map<Site, Set<Token | FunctionInfo>>();
  /** The dependencies' classes whose fields hold a value of the project. */
  readonly holders = new Set<ClassInfo>();
  /** The functions that each token has led into. */
  private readonly spent = new Map<Token, Set<FunctionInfo>>();
  private readonly byName = new Map<Site, Map<Token, number>>();
  private readonly remote = new Set<Dormant>();
  private readonly answers = new Map<string, Node>();
  private readonly leaked = new Set<Cell>();
  /** The places of the dependencies that outlive a call, until a value of the project gets there. */
  private readonly kept = new Set<Exit>();

  constructor(
    private readonly parts: Parts,
    private readonly heap: Heap,
    private readonly calls: Calls,
    private readonly libraries: Libraries,
    private readonly callables: Callables,
    readonly heirs: Heirs,
  ) {}

  call(site: Site, receiver: Token, declaration: FunctionInfo, guesses: number): void {
    const { network, inference } = this.parts;
    const isWithin = site.isOwn && site.place.file.origin === 'vendor' && declaration.facts.visibility !== 'public';
    if (isWithin && !declaration.facts.abstract && declaration.facts.key === site.key) {
      return this.calls.connect(site, declaration, receiver, guesses);
    }
    const seen = cached(this.seen, site, () => new Set<Token | FunctionInfo>());
    if (seen.has(receiver) && seen.has(declaration)) return;
    seen.add(receiver).add(declaration);
    this.dormant.push({ site, receiver, declaration, guesses });
    if (site.result === NOWHERE) return;
    if (inference.results.returnsThis(declaration)) return network.seed(site.result, receiver);
    for (const [token, path] of this.libraries.statedResult(site, declaration)) network.seed(site.result, token, path);
  }

  /** The call goes to a method that the receiver's class, if that is known, does not declare. */
  callByName(site: Site, receiver: Token, guesses: number): void {
    const { tokens, network } = this.parts;
    const receivers = cached(this.byName, site, () => new Map<Token, number>());
    if ((receivers.get(receiver) ?? Infinity) <= guesses) return;
    receivers.set(receiver, guesses);
    network.seed(site.result, tokens.opaque);
    this.dormant.push({ site, receiver, declaration: undefined, guesses });
  }

  /** Any code of the dependency may read the node, also code that is never entered. */
  keep({ file, facts }: Omit<Place, 'scope'>, node: Node, by: string): void {
    this.kept.add({ place: { file, scope: file.functions[0] as FunctionInfo, facts }, node, by, kind: 'unread' });
  }

  /** The receiver may be of any class of the dependencies that has the method. */
  answer({ key, result }: Site): void {
    const { network, catalogue } = this.parts;
    // Where the project has such a method too, that one is the likelier.
    const guesses = catalogue.methods.has(key) ? network.doubt : 0;
    if (result) {
      network.join(
        cached(this.answers, key, () => network.guessed(this.heap.foreignMember(`${key}()`), guesses)),
        result,
      );
    }
  }

  /** The calls that have not been entered. */
  get unentered(): Site[] {
    return this.dormant.map(({ site }) => site);
  }

  /** Enters the calls that a value of the project has got to. Returns whether there were any. */
  wake(): boolean {
    const leaks = this.leaked.size;
    this.findHolders();
    const exits = [...this.kept].filter(({ node }) => this.holdsProject(node));
    for (const exit of exits) {
      this.kept.delete(exit);
      this.libraries.giveToUnread(exit);
    }
    const { dormant } = this;
    this.dormant = [];
    let hasWoken = exits.length > 0 || this.leaked.size > leaks;
    for (const call of dormant) {
      hasWoken = this.wakeCall(call) || hasWoken;
    }
    return hasWoken;
  }

  /** A value that only several guesses bring to a call is not followed into it. */
  private wakeCall(call: Dormant): boolean {
    const { declaration } = call;
    const leaders = this.leadersOf(call, SEVERAL - 1 - call.guesses);
    if (leaders.length === 0) {
      this.dormant.push(call);
      const isRemote = !this.remote.has(call) && this.leadersOf(call, Infinity).length > 0;
      if (isRemote) this.giveUp(call, SEVERAL);
      if (isRemote) this.remote.add(call);
      return isRemote;
    }
    if (!declaration) this.enterNamesakes(call);
    else if (leaders.filter((token) => this.mayLeadInto(declaration, token)).length > 0) this.enter(call, declaration);
    else this.giveUp(call, call.guesses + this.parts.network.doubt);
    return true;
  }

  /** The values of the project's that the call is given, by ways with at most so many guesses. */
  private leadersOf({ site, receiver }: Dormant, mostGuesses: number): Token[] {
    const { network } = this.parts;
    const arrivals = site.args.flatMap((node) => network.arrivalsAt(node));
    const given = arrivals
      .filter((arrival) => network.guesses(arrival) <= mostGuesses)
      .map((arrival) => network.token(arrival));
    return mostGuesses < 0 ? [] : [...new Set([receiver, ...given])].filter((token) => this.isOfProject(token));
  }

  private enterNamesakes({ site, receiver, guesses }: Dormant): void {
    const { hierarchy, tokens } = this.parts;
    const names = this.heirs.answerers(site.key, receiver.class);
    // The index takes the methods of an anonymous class for those of the class around it.
    const listed = receiver.class ? names : names.flatMap((name) => [name, ANONYMOUS_IN + name]);
    const classes = names.length > MOST_IMPLEMENTATIONS ? [] : listed.flatMap((name) => hierarchy.heirsNamed(name));
    const keys = [site.key, isClassName(receiver) && !site.isOwn ? '__callstatic' : '__call'];
    const answerOf = (owner: ClassInfo): Method | undefined => firstOf(keys, (key) => owner.findMethod(key));
    const methods = classes.flatMap((owner) => answerOf(owner) ?? []);
    const isForwarded = !receiver.class && this.parts.vendor.declarersOf(site.key).length === 0;
    if (names.length > MOST_IMPLEMENTATIONS && !isForwarded) return this.loseCall(site, { receiver }, guesses);
    if (methods.length === 0 || classes.some((owner) => hasMissingAncestor(owner) && !answerOf(owner))) {
      this.libraries.callUnread(site, { receiver }, 'unread', guesses);
    }
    for (const declaration of new Set(methods)) {
      const { owner, file, facts } = declaration;
      const holder = receiver.class?.is(owner) ? receiver : tokens.foreign(owner);
      const boundary = this.libraries.models.boundaryOf(owner, site.key, owner);
      if (boundary) this.libraries.call(site, boundary, { receiver: holder, declaration });
      else if (file.origin === 'builtin') {
        this.libraries.callBuiltin(site, { receiver: holder, declaration, guesses: 1 });
      } else if (!facts.abstract) {
        this.call(site, holder, declaration, holder === receiver ? guesses : Math.max(guesses, 1));
      }
    }
  }

  private mayLeadInto(declaration: FunctionInfo, token: Token): boolean {
    const spent = cached(this.spent, token, () => new Set<FunctionInfo>());
    return spent.has(declaration) || (spent.size < MOST_FUNCTIONS && !!spent.add(declaration));
  }

  /** The call has too many callees to read, so its arguments may get to any sink. */
  private loseCall(site: Site, callee: Callee, guesses: number): void {
    this.libraries.callUnread(site, callee, 'lost', guesses + this.parts.network.doubt);
  }

  private giveUp({ site, receiver }: Dormant, guesses: number): void {
    const { network } = this.parts;
    const held = network.addNodes();
    network.seed(held, receiver);
    for (const node of [held, ...site.args]) {
      this.libraries.giveToUnread(
        { place: site.place, node, by: 'code that passes it on too widely', kind: 'lost' },
        guesses,
      );
    }
  }

  private enter({ site, receiver, guesses }: Dormant, declaration: FunctionInfo): void {
    const { key, abstract, final, visibility } = declaration.facts;
    const isBoundEarly = (site.call?.facts.keyword ?? 'static') !== 'static';
    const isFixed = receiver.exact || final || visibility === 'private' || !receiver.class || isBoundEarly;
    const overrides = isFixed && !abstract ? [] : this.heirs.overridesOf(receiver, key);
    if (!overrides) this.loseCall(site, { receiver, declaration }, guesses);
    else if (abstract && overrides.length === 0 && !receiver.class?.descendants.length) {
      this.libraries.callUnread(site, { receiver, declaration }, 'unread', guesses);
    }
    const packs = key.startsWith('__call') && key !== site.key;
    this.calls.connect(site, declaration, receiver, guesses, packs);
    // It is doubtful which of several implementations runs.
    const doubt = abstract && overrides?.length === 1 ? 0 : this.parts.network.doubt;
    for (const override of overrides ?? []) {
      const boundary = this.libraries.models.boundaryOf(override.owner, key, override.owner);
      if (boundary) this.libraries.call(site, boundary, { receiver, declaration: override });
      else this.calls.connect(site, override, receiver, guesses + doubt, packs);
    }
  }

  private findHolders(): void {
    for (let count = -1; count < this.holders.size;) {
      count = this.holders.size;
      for (const [field, cell] of this.heap.cells) {
        if (!cell.dependency || this.leaked.has(cell) || !this.holdsProject(cell.node)) continue;
        this.leaked.add(cell);
        this.holders.add(cell.dependency);
        this.openReaders(field, cell);
      }
    }
  }

  /** Code that does not know the class of the holder may ask for the field, or for a method that reads it. */
  private openReaders(field: Field, { node }: Cell): void {
    const { network } = this.parts;
    const { name, visibility } = field.facts;
    const offer = (from: Node, member: string): void => {
      const cross = (arrival: Arrival, target: Node): void => {
        if (network.frame(arrival) === NO_FRAME && this.isOfProject(network.token(arrival))) {
          network.share(arrival, target, undefined, undefined, 1);
        }
      };
      network.link(from, { cross }, this.heap.foreignMember(member));
    };
    if (field.facts.static) this.keep(field, node, `${field.owner.name}::$${name}`);
    else if (visibility === 'public') offer(node, name);
    for (const reader of new Set(readersOf(field))) {
      this.parts.enter(reader);
      const outputs = reader.facts.visibility === 'public' ? this.calls.outputsOf(this.calls.routine(reader)) : [];
      for (const output of outputs) offer(output, `${reader.facts.key}()`);
    }
  }

  private holdsProject(node: Node, seen = new Set<Token>()): boolean {
    const { network } = this.parts;
    for (let arrival = network.firstAt(node); arrival; arrival = network.nextOf(arrival)) {
      if (this.isOfProject(network.token(arrival), seen)) return true;
    }
    return false;
  }

  /** Whether the value is the project's, or holds one that is. */
  private isOfProject(token: Token, seen = new Set<Token>()): boolean {
    if (token.form === 'opaque' || seen.has(token)) return false;
    seen.add(token);
    const owner = token.class;
    if (token.form === 'callable') {
      const closure = this.callables.functionOf(token);
      return (
        closure?.file.origin !== 'vendor' ||
        this.holdsProject(this.parts.nodeOf(closure.file, closure.facts.captured), seen)
      );
    }
    if (!owner || owner.inProject || (!token.exact && !token.isForeign && owner.descendants.length > 0)) return true;
    const cells = [this.heap.knownContents(token), this.heap.knownDynamic(token)];
    if (cells.some((cell) => cell && this.holdsProject(cell.node, seen))) return true;
    if (owner.file.origin === 'builtin') return false;
    for (const holder of this.holders) if (owner.is(holder) || (!token.exact && holder.is(owner))) return true;
    return false;
  }
}

/** Code of the dependency that is never entered may call any of them. */
function readersOf({ file, facts }: Field): FunctionInfo[] {
  return file.uses
    .filter((use) => use.facts.name === facts.name && use.facts.access !== 'write')
    .map(({ scope }) => outermost(scope));
}
