import { cached } from '../../base/maps.js';
import type { ClassInfo, Field, Use } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { isVisible } from '../../types/field-uses.js';
import { lacksCode } from '../calls/dispatch.js';
import type { Libraries } from '../calls/libraries.js';
import { NOWHERE, SEVERAL, type Arrival, type Edge, type Node } from '../core/network.js';
import { ANY_KEY, BARE } from '../core/paths.js';
import { isClassName, isUnknown, mayBeUnlisted, type Token } from '../core/tokens.js';
import { siteAt, type Access } from '../model.js';
import type { Parts } from '../parts.js';
import type { Arrays } from './arrays.js';
import type { Heap } from './heap.js';

/** Connects each read and write of a property to the fields of the objects that arrive there. */
export class Accesses implements Edge {
  readonly all: Access[] = [];
  /** Is told of each use that a probe gets to. */
  onProbe: ((use: Use, token: Token) => void) | undefined;
  private readonly seen: (number | Set<number> | undefined)[] = [];
  /** What all public fields of a name hold, and what code stores under that name in an unknown object. */
  private readonly byName = new Map<string, { read: Node; written: Node }>();
  private readonly guess: Edge;

  constructor(
    private readonly parts: Parts,
    private readonly heap: Heap,
    private readonly libraries: Libraries,
    private readonly arrays: Arrays,
  ) {
    const { network } = parts;
    this.guess = { cross: (arrival, target) => network.share(arrival, target, undefined, undefined, 1) };
  }

  open(access: Access): void {
    const position = this.all.push(access) - 1;
    this.seen.push(undefined);
    this.parts.network.link(access.receiver, this, position);
  }

  /** Those at which nothing has arrived. */
  stranded(): number[] {
    return [...this.all.keys()].filter((position) => this.seen[position] === undefined);
  }

  cross(arrival: Arrival, position: number): void {
    const { network } = this.parts;
    if (network.path(arrival) !== BARE) return;
    const token = network.token(arrival);
    const { use } = this.all[position] as Access;
    if (!token.isProbe) this.resolve(position, token, network.guesses(arrival));
    else if (use) this.onProbe?.(use, token);
  }

  resolve(position: number, token: Token, guesses: number): void {
    if (!this.isNew(position, token.id * (SEVERAL + 1) + guesses)) return;
    const access = this.all[position] as Access;
    const isStatic = !!access.use?.facts.static;
    if (isUnknown(token) && !isStatic) this.onUnknown(access, token);

    const [name = ''] = access.names;
    if (mayBeUnlisted(token) && !token.class?.findField(name)) {
      this.parts.network.join(this.heap.foreignMember(name), access.result);
    }
    if (!token.class || (isStatic ? !isClassName(token) : token.form !== 'object')) return;
    const fields = access.names.flatMap((name) => fieldsNamed(name, token, access));
    for (const field of fields) this.onField(access, field, token, guesses);
    const isDeclared = access.names.every((name) =>
      fields.some((field) => field.facts.name === name && !isUnsetForMagic(field)),
    );
    if (!isDeclared && !isStatic && access.use) this.onUndeclared(access, token, fields, guesses);
  }

  /** `way` stands for a token with its guesses. */
  private isNew(position: number, way: number): boolean {
    const seen = this.seen[position];
    if (seen === way || (seen instanceof Set && seen.has(way))) return false;
    if (seen instanceof Set) seen.add(way);
    else this.seen[position] = seen === undefined ? way : new Set([seen, way]);
    return true;
  }

  private onField({ use, names, value, table, result }: Access, field: Field, token: Token, guesses: number): void {
    const { heap } = this;
    const { network, tokens } = this.parts;
    const cell = heap.field(field);
    const holder = field.facts.static ? tokens.opaque : token;
    const isOwn = !!use?.facts.own && !!use.scope.owner;
    const isGuess = names.some((name) => name.includes('*'));
    const element = table ? network.addNodes() : NOWHERE;
    if (table) network.link(table, this.arrays.read(field.facts.name), element);
    // Code that sets any property of any object, as a copier does, is unlikely to give it another's value.
    const doubt = names.includes('*') && !isOwn ? network.doubt : 0;
    heap.store(element || value, cell, holder, isOwn, guesses + (isGuess && !table ? 1 + doubt : 0), use?.scope);
    if (result === NOWHERE) return;
    const target = isGuess ? network.addNodes() : result;
    if (isGuess) network.link(target, this.guess, result);
    if (isOwn) heap.loadOwn(cell, holder, target);
    else heap.load(cell, holder, target, guesses);
  }

  /** A magic method answers, or else the object has a dynamic property. */
  private onUndeclared(access: Access, token: Token, fields: Field[], guesses: number): void {
    const { network, tokens } = this.parts;
    const { place, result, table } = access;
    const others = table ? this.otherElements(table, fields) : NOWHERE;
    const value = others ? this.parts.elementsOf(others) : access.value;
    const owner = token.class as ClassInfo;
    const isAnswered = (key: string): boolean =>
      (token.exact || token.isForeign ? !!owner.findMethod(key) : owner.implementations(key).length > 0) ||
      lacksCode(owner, token.exact);
    const receiver = (): Node => {
      const node = network.addNodes();
      network.seed(node, token, BARE, guesses);
      return node;
    };
    const isMagic = place.scope.facts.key === '__get' || place.scope.facts.key === '__set';
    if (value !== NOWHERE) {
      if (isAnswered('__set') && !isMagic) {
        this.parts.openSite(siteAt(place, '__set', receiver(), [NOWHERE, value], NOWHERE));
      } else this.storeDynamic(access, others || this.named(access), token, guesses);
    }
    if (result === NOWHERE) return;
    if (isAnswered('__get') && !isMagic) this.parts.openSite(siteAt(place, '__get', receiver(), [], result));
    const properties = network.addNodes();
    this.heap.load(this.heap.dynamic(token), token, properties, guesses);
    network.link(properties, this.arrays.read(keyOf(access)), result);
    if (!owner.inProject && token.isParticular) this.heap.load(this.heap.contents(token), token, result, guesses);
    if (!owner.inProject && fields.length === 0) network.seed(result, token.isParticular ? token : tokens.opaque);
  }

  /** The part of the array whose keys may be the names of none of the fields. */
  private otherElements(table: Node, fields: Field[]): Node {
    const { network, paths } = this.parts;
    const node = network.addNodes();
    const isOther = (arrival: Arrival): boolean =>
      !fields.some(({ facts }) => facts.name === paths.keyOf(network.path(arrival)));
    network.link(table, { cross: (arrival) => isOther(arrival) && network.move(arrival, node) });
    return node;
  }

  /** The value in an array, under its name. */
  private named(access: Access): Node {
    const node = this.parts.network.addNodes();
    this.parts.network.link(access.value, this.arrays.wrap(keyOf(access)), node);
    return node;
  }

  /** A write of a name that another class declares is likely to be meant for that one, and a computed name for a declared one. */
  private storeDynamic(access: Access, properties: Node, token: Token, guesses: number): void {
    const { network, catalogue } = this.parts;
    const isPlain = token.class?.name === 'stdClass';
    const isForOthers = !isPlain && access.names.some((name) => catalogue.publicFields.has(name));
    const isSupposed = !isPlain && keyOf(access) === ANY_KEY && !access.table && !access.use?.facts.own;

    this.heap.store(
      properties,
      this.heap.dynamic(token),
      token,
      false,
      guesses + Number(isForOthers) * SEVERAL + Number(!token.exact) + (isSupposed ? network.doubt : 0),
    );
  }

  private onUnknown({ place, names, value, result }: Access, token: Token): void {
    const { network, tokens, catalogue } = this.parts;
    if (!token.isVague) network.seed(result, tokens.opaque);
    for (const name of names) {
      const isDeclared = catalogue.publicFields.has(name);
      if (!isDeclared && !token.isVague) {
        this.libraries.giveToUnread({ place, node: value, by: 'a property of an unknown object', kind: 'unread' });
      }
      if (!isDeclared) continue;
      const { read, written } = this.publicFields(name);
      if (result !== NOWHERE) network.link(read, this.guess, result);
      network.link(value, this.guess, written);
    }
  }

  private publicFields(name: string): { read: Node; written: Node } {
    const { network, tokens, catalogue } = this.parts;
    return cached(this.byName, name, () => {
      const read = network.addNodes();
      const written = network.addNodes();
      for (const field of catalogue.publicFields.get(name) ?? []) {
        this.heap.load(this.heap.field(field), tokens.opaque, read);
        this.heap.store(written, this.heap.field(field), tokens.of('object', field.owner), false);
      }
      return { read, written };
    });
  }
}

function keyOf({ names: [name = '', other] }: Access): string {
  return other !== undefined || name.includes('*') ? ANY_KEY : name;
}

function fieldsNamed(pattern: string, token: Token, { use, place: { scope }, seesAll }: Access): Field[] {
  const owner = token.class as ClassInfo;
  const isStatic = !!use?.facts.static;
  const own = scope.owner?.findField(pattern);
  const isOwnPrivate = own?.facts.visibility === 'private' && scope.owner?.sharesScopeWith(own.owner);
  if (own && isOwnPrivate && owner.is(own.owner)) return !own.facts.static === !isStatic ? [own] : [];
  const isSeen = (field: Field): boolean => !field.facts.static === !isStatic && (seesAll || isVisible(field, scope));
  const nearest = owner.findField(pattern);
  if (nearest && !nearest.facts.abstract && isSeen(nearest)) return [nearest];
  const classes = token.exact || token.isForeign ? owner.ancestors : owner.relatives;
  const named = ({ fields }: ClassInfo): Field[] | Field =>
    pattern.includes('*')
      ? [...fields.values()].filter(({ facts }) => matchesPattern(pattern, facts.name))
      : (fields.get(pattern) ?? []);
  return [...classes].flatMap(named).filter(isSeen);
}

/** `__get` and `__set` answer for a declared property once it is unset. */
function isUnsetForMagic({ owner, facts: { name } }: Field): boolean {
  const unsets = ({ ownUses }: ClassInfo): boolean =>
    !!ownUses?.get(name)?.some(({ facts }) => facts.access === 'unset');
  return owner.implementations('__get').length > 0 && owner.family.some(unsets);
}
