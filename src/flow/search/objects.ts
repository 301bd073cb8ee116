import type { Certainty } from '../../base/trace.js';
import { isWrite, type ClassInfo, type Field, type Use } from '../../project/model.js';
import { classesOf, isOpen, mayBe, NOTHING, ofAtom, STRING, type Atom, type Type } from '../../types/type.js';
import type { Services } from '../services.js';
import { admitsArray, admitsInstance } from './checks.js';
import { CROWD, DOUBT, isGuess, MOST_NAMESAKES, stepped, TOLERATED_DOUBT, whole, type Demand } from './demand.js';
import type { Frontier } from './frontier.js';
import { writesToContainers, writesToPlainObjects } from './hidden-writes.js';
import type { Step } from './step.js';
import { chosenState, listedBy } from './traversal.js';

/** How an object of some class comes to a sink. */
export interface Arrival<Sink> {
  /** The step at which the object was met. */
  origin: Step<Sink>;
  certainty: Certainty;
}

/** A computed class name tells something only if it has a capital and some length. */
const TELLING_PATTERN = /^(?=.*\*)(?=.*[A-Z]).{4}/;

/** The part of a search that takes classes from types, and goes on into the state of their objects. */
export class ObjectSteps<Sink> {
  readonly found = new Map<ClassInfo, Arrival<Sink>>();
  private readonly met = new Set<Atom | ClassInfo>();

  constructor(
    private readonly services: Services,
    private readonly frontier: Frontier<Sink>,
  ) {}

  /** Takes the classes that the type shows, and returns whether there may be more. */
  collect(type: Type, demand: Demand, depth: number): boolean {
    if (isOpen(type)) return true;
    if (depth > 0) {
      return (
        this.collect(type.element ?? NOTHING, demand, depth - 1) || type.atoms.some(({ form }) => form === 'object')
      );
    }
    if (demand.form === 'reflector') return type.atoms.some((atom) => atom.class.isA('ReflectionClass'));

    const names = this.frontier.rules.names || demand.form === 'name';
    let isVague = false;
    for (const atom of type.atoms) {
      if (!this.frontier.tolerates(demand, vagueness(atom))) isVague = true;
      else if (atom.form === 'object' || names) this.add(atom, demand);
    }
    const mayBeName = names && type.atoms.length === 0 && (type.flags & STRING) !== 0;
    if (isVague || mayBeName) return true;
    if (!this.frontier.looksInside) return false;

    if (type.element && admitsArray(demand) && this.collect(type.element, whole(demand.doubt), 0)) return true;
    return type.atoms.some((atom) => !atom.class.inProject && atom.class.isA('Traversable'));
  }

  /** A class name that is built from parts stands for the classes that match it. */
  classesLike(pattern: string, demand: Demand): void {
    if (!TELLING_PATTERN.test(pattern) || demand.depth > 0 || !this.frontier.enterSlot(pattern, 0, demand)) return;
    for (const owner of this.services.hierarchy.classesLike(pattern)) {
      this.collect(ofAtom(owner, 'object', true), demand, 0);
    }
  }

  /** Goes on to the fields of an instance that pass the test. */
  fieldsOf(owner: ClassInfo, demand: Demand, isShown: (field: Field) => boolean): void {
    const [holder] = ofAtom(owner, 'object', true).atoms;
    if (!this.frontier.tolerates(demand)) return;
    for (const ancestor of owner.ancestors) {
      for (const field of ancestor.fields.values()) {
        if (!field.facts.static && isShown(field)) this.field(field, demand, holder);
      }
    }
  }

  /** Goes on to what the file at hand puts into a `stdClass` or one of PHP's containers. */
  contentsOf(owner: ClassInfo, name: string | undefined, demand: Demand): void {
    const { frontier } = this;
    const file = frontier.current?.file;
    const isPlain = owner.facts.name === 'stdClass';
    if (!file || !(isPlain || owner.isA('Countable'))) return;
    if (!frontier.enterSlot(`${file.path} ${owner.name} ${name}`, 0, demand)) return;
    const { services } = this;
    const values = isPlain ? writesToPlainObjects(services, file, name) : writesToContainers(services, file, owner);
    for (const value of values) frontier.push(file, value, stepped(demand, DOUBT.field));
  }

  /** Goes on to all that a read of a property may give. */
  property(use: Use, demand: Demand): void {
    const { inference, catalogue } = this.services;
    const { name } = use.facts;
    const receiver = inference.of(use.file, use.facts.receiver);
    const namesakes = isOpen(receiver) ? (catalogue.publicFields.get(name) ?? []) : [];
    if (namesakes.length <= MOST_NAMESAKES) {
      for (const field of namesakes) this.field(field, stepped(demand, namesakes.length > 1 ? DOUBT.byName : 0));
    }
    for (const atom of receiver.atoms) {
      if (atom.class.facts.name === 'stdClass') this.contentsOf(atom.class, name || undefined, demand);
      const fields = name ? inference.uses.fieldsOn(atom, use) : allFieldsOf(atom.class);
      const magic = fields.length === 0 ? atom.class.findMethod('__get') : undefined;
      if (magic?.file.origin === 'project') {
        this.frontier.push(magic.file, magic.facts.returns, stepped(demand, DOUBT.call));
      }
      for (const field of fields) {
        if (inference.uses.mayName(use, field.facts.name)) {
          this.field(field, stepped(demand, name ? 0 : DOUBT.key), atom);
        }
      }
    }
  }

  private add(atom: Atom, demand: Demand): void {
    const { doubt } = demand;
    const { looksInside, current } = this.frontier;
    if (looksInside && atom.class.file.origin === 'builtin') this.contentsOf(atom.class, undefined, whole(doubt));
    if (this.met.has(atom) || !current) return;
    if (!demand.checks) this.met.add(atom);
    if (looksInside && atom.class.facts.name !== 'Closure') {
      for (const argument of atom.args) this.collect(argument, whole(doubt), 0);
    }

    const subclassDoubt = DOUBT.subclass + vagueness(atom);
    const isGuessed = current.guessed || isGuess(current.demand, demand) || mergesValues(current);
    for (const owner of classesOf(atom)) {
      if (this.met.has(owner)) continue;
      if (atom.form === 'object' && !admitsInstance(owner, demand, this.services.hierarchy)) continue;
      this.met.add(owner);
      const isSubclass = owner !== atom.class;
      const arrival: Arrival<Sink> = { origin: current, certainty: isGuessed || isSubclass ? 'possible' : 'certain' };
      this.addInstance(owner, arrival, doubt, isSubclass ? subclassDoubt : 0);
    }
  }

  private addInstance(owner: ClassInfo, arrival: Arrival<Sink>, doubt: number, subclassDoubt: number): void {
    const { frontier } = this;
    const { traversal } = frontier.rules;
    const chosen = chosenState(owner, traversal);
    const isSleep = chosen?.facts.name === '__sleep';
    if (!chosen || isSleep || this.services.inference.results.returnsThis(chosen)) this.found.set(owner, arrival);

    const inside = whole(doubt + subclassDoubt + (traversal === 'json' ? 0 : DOUBT.field));
    if (isSleep) this.fieldsOf(owner, inside, listedBy(chosen, this.services.hierarchy));
    else if (chosen) frontier.push(chosen.file, chosen.facts.returns, whole(doubt));
    else if (frontier.looksInside) this.fieldsOf(owner, inside, traversal === 'json' ? isPublic : isAnyField);
  }

  /** `holder` is the object that has the field. Subclasses often fill an inherited field each in their own way. */
  private field(field: Field, asked: Demand, holder?: Atom): void {
    const { frontier } = this;
    const { inference } = this.services;
    const { owner, facts } = field;
    if (!owner.inProject) return;
    const heir = owner.descendants.length > 1 && facts.visibility !== 'private' ? holder : undefined;
    const demand = frontier.enterSlot(heir ? `${heir.id} ${facts.name}` : field, 0, asked);
    if (!demand || !this.collect(inference.slots.field(field), demand, demand.depth)) return;
    if (facts.default) frontier.push(field.file, facts.default.value, stepped(demand, 0));

    const next = stepped(demand, DOUBT.field + (demand.keyed ? DOUBT.key : 0));
    if (!frontier.tolerates(next)) return;
    for (const use of inference.usesOf(field)) {
      const { name, value, own } = use.facts;
      const isAnothers = heir && own && use.scope.owner && !mayBe(heir, use.scope.owner);
      // A write under a computed name is not seen to fill this field rather than another.
      if (name && isWrite(use) && value !== undefined && !isAnothers) frontier.push(use.file, value, next, use);
    }
  }
}

function isPublic({ facts }: Field): boolean {
  return facts.visibility === 'public';
}

export function isAnyField(): boolean {
  return true;
}

function allFieldsOf({ ancestors }: ClassInfo): Field[] {
  return [...ancestors].flatMap((owner) => [...owner.fields.values()]);
}

/** The type of `$rows[$key]` is that of all elements, and a computed class name stands for all that match. */
function mergesValues({ file, value }: Step<unknown>): boolean {
  const term = file.term(value);
  return term[0] === 'offset' || (term[0] === 'string' && term[1].includes('*'));
}

/** A value of a type that many classes have is not thereby seen to be each of them; its flow has to tell. */
function vagueness({ exact, class: { descendants, file } }: Atom): number {
  if (exact || descendants.length === 0) return 0;
  if (file.origin === 'builtin') return descendants.length > CROWD ? TOLERATED_DOUBT.usual + 1 : DOUBT.crowd;
  if (descendants.length > CROWD * CROWD) return 2 * DOUBT.crowd;
  return descendants.length > CROWD ? DOUBT.crowd + 1 : 0;
}
