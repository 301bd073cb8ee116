import { cached } from '../../base/maps.js';
import type { Field, SourceFile } from '../../project/model.js';
import type { Arrival, Edge, Node } from '../core/network.js';
import { ANY_KEY, BARE, DEEP } from '../core/paths.js';
import { isUnknown, type Token } from '../core/tokens.js';
import type { Heap } from './heap.js';
import { siteAt, type Place } from '../model.js';
import type { Parts } from '../parts.js';

/** Into arrays and out of them. An object that is used as an array answers by its own methods. */
export class Arrays {
  private readonly wraps = new Map<string, Edge>();
  private readonly reads = new Map<string, Edge>();
  private readonly asked = new Set<string>();
  /** The edge to each element, as `foreach` gives them. */
  readonly elements: Edge;
  /** The edge to the keys, which only an object can have objects for. */
  readonly keys: Edge;
  /** The edge to the array that a cast or `get_object_vars()` makes. */
  readonly fields: Edge;

  /** `placeOf` gives a place in the file of a term's node. */
  constructor(
    private readonly parts: Parts,
    private readonly heap: Heap,
    private readonly placeOf: (node: Node) => Place,
  ) {
    this.elements = { cross: (arrival, target) => this.unwrap(arrival, target, undefined) };
    this.keys = { cross: (arrival, target) => this.takeKey(arrival, target) };
    this.fields = { cross: (arrival, target) => this.listFields(arrival, target) };
  }

  wrap(key: string): Edge {
    const { network, paths } = this.parts;
    return cached(this.wraps, key, () => ({
      cross: (arrival, target): void => {
        const token = this.heap.merged(network.token(arrival));
        // Of a value of unknown class, only the outermost key is kept.
        const inner = token.form === 'opaque' && network.path(arrival) !== BARE ? DEEP : network.path(arrival);
        network.move(arrival, target, token, paths.wrap(key, inner));
      },
    }));
  }

  read(key: string): Edge {
    return cached(this.reads, key, () => ({ cross: (arrival, target): void => this.unwrap(arrival, target, key) }));
  }

  elementsOf(node: Node): Node {
    const elements = this.parts.network.addNodes();
    this.parts.network.link(node, this.elements, elements);
    return elements;
  }

  /** Elements keep their keys, but for the numbers if it `renumbers`. */
  copy(from: Node, to: Node, renumbers: boolean): void {
    const { network, paths } = this.parts;
    const loose = network.addNodes();
    const cross = (arrival: Arrival): void => {
      const path = network.path(arrival);
      if (path === BARE || (renumbers && /^\d/.test(paths.keyOf(path)))) this.elements.cross(arrival, loose);
      else network.move(arrival, to);
    };
    network.link(loose, this.wrap(ANY_KEY), to);
    network.link(from, { cross });
  }

  without(key: string): Edge {
    const { network, paths } = this.parts;
    return { cross: (arrival, target) => paths.keyOf(network.path(arrival)) === key || network.move(arrival, target) };
  }

  private unwrap(arrival: Arrival, target: Node, asked: string | undefined): void {
    const { network, paths } = this.parts;
    const path = network.path(arrival);
    const token = network.token(arrival);
    if (path === BARE) return this.askObject(arrival, target, asked === undefined);
    const guesses = asked === undefined || token.form === 'opaque' ? 0 : paths.guessesOf(path, asked);
    for (const inner of paths.under(path, asked ?? ANY_KEY)) network.move(arrival, target, token, inner, guesses);
  }

  private askObject(arrival: Arrival, target: Node, isLoop: boolean): void {
    const { network, tokens } = this.parts;
    const token = network.token(arrival);
    const owner = token.class;
    if (isUnknown(token)) network.move(arrival, target, token.isVague ? token : tokens.opaque);
    if (!owner || token.form !== 'object' || token.isProbe || !this.isNew(target, arrival)) return;
    const guesses = network.guesses(arrival);
    this.heap.load(this.heap.contents(token), token, target, guesses);
    const isListed = isLoop && !owner.isA('Traversable');
    if (isListed) {
      for (const field of fieldsOf(token, true)) this.heap.load(this.heap.field(field), token, target, guesses);
    }
    if (isListed) {
      const properties = network.addNodes();
      this.heap.load(this.heap.dynamic(token), token, properties, guesses);
      network.link(properties, this.elements, target);
    }
    if (token.isForeign && !token.isParticular) network.seed(target, tokens.opaque);
    if (!isLoop) return this.callOn(arrival, 'offsetget', target, target);
    if (isListed && token.exact) return;
    this.callOn(arrival, 'current', target, target);
    if (!hasMethod(token, 'getiterator')) return;
    const iterator = network.addNodes();
    network.link(iterator, this.elements, target);
    this.callOn(arrival, 'getiterator', iterator, target);
  }

  private takeKey(arrival: Arrival, target: Node): void {
    const { network } = this.parts;
    const token = network.token(arrival);
    if (network.path(arrival) !== BARE || token.form !== 'object' || token.isProbe || !this.isNew(target, arrival)) {
      return;
    }
    if (token.class?.isA('WeakMap') || token.class?.isA('Generator')) {
      this.heap.load(this.heap.contents(token), token, target);
    }
    if (token.class?.inProject) this.callOn(arrival, 'key', target, target);
  }

  private listFields(arrival: Arrival, target: Node): void {
    const { network, tokens } = this.parts;
    const token = network.token(arrival);
    if (network.path(arrival) !== BARE) return network.move(arrival, target);
    if (isUnknown(token)) network.move(arrival, target, token.isVague ? token : tokens.opaque);
    if (token.form !== 'object' || token.isProbe || !this.isNew(target, arrival)) return;

    const listed = network.addNodes();
    const guesses = network.guesses(arrival);
    network.link(listed, { cross: (inner) => network.share(inner, target, undefined, undefined, guesses) });
    const values = network.addNodes();
    network.link(values, this.wrap(ANY_KEY), listed);
    for (const field of fieldsOf(token, false)) {
      const value = network.addNodes();

      network.link(value, this.wrap(field.facts.name), listed);
      this.heap.load(this.heap.field(field), token, value);
    }
    this.heap.load(this.heap.contents(token), token, values);
    this.heap.load(this.heap.dynamic(token), token, listed);
  }

  /** The contents answer for PHP's own containers. */
  private callOn(arrival: Arrival, key: string, result: Node, term: Node): void {
    const { network } = this.parts;
    if (!hasMethod(network.token(arrival), key)) return;
    const receiver = network.addNodes();
    network.share(arrival, receiver);
    this.parts.openSite(siteAt(this.placeOf(term), key, receiver, [], result));
  }

  private isNew(target: Node, arrival: Arrival): boolean {
    const { network } = this.parts;
    const key = `${target} ${network.token(arrival).id} ${network.guesses(arrival)}`;
    return !this.asked.has(key) && !!this.asked.add(key);
  }
}

function hasMethod({ class: owner, exact, isForeign }: Token, key: string): boolean {
  const methods = exact || isForeign ? [owner?.findMethod(key)] : (owner?.implementations(key) ?? []);
  return methods.some((method) => method && method.file.origin !== 'builtin');
}

/** The fields that an object of the token can have. A loop from inside the class sees more than the public ones. */
export function fieldsOf({ class: owner, exact, isForeign }: Token, isLoop: boolean): Field[] {
  const classes = exact || isForeign ? owner?.ancestors : owner?.relatives;
  const fields = [...(classes ?? [])].flatMap(({ fields: own }) => [...own.values()]);
  return fields.filter(
    ({ facts, file }) =>
      !facts.static && file.origin !== 'builtin' && (!isLoop || facts.visibility === 'public' || loopsOverItself(file)),
  );
}

function loopsOverItself(file: SourceFile): boolean {
  return file.facts.observations.some(({ kind, value }) => kind === 'foreach' && file.kindOf(value) === 'this');
}
