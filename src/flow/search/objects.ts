import type { Certainty } from '../../base/trace.js';
import type { Value } from '../../facts/facts.js';
import { isWrite, type ClassInfo, type Field, type SourceFile, type Use } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { invokedBy } from '../../types/dispatch.js';
import { ARRAY, classesOf, isOpen, mayBe, NOTHING, ofAtom, STRING, type Atom, type Type } from '../../types/type.js';
import { sentTo } from '../escapes/channels.js';
import { containerOf, contentsOfContainers } from '../escapes/containers.js';
import { reflectiveWrites } from '../escapes/indirect-calls.js';
import type { Escaped, Pool } from '../escapes/pool.js';
import { writesToPlainObjects } from '../escapes/writes.js';
import type { Services } from '../services.js';
import { admitsArray, admitsInstance } from './checks.js';
import {
  atDepth,
  CROWD,
  DOUBT,
  isGuess,
  MOST_NAMESAKES,
  ofResult,
  stepped,
  TOLERATED_DOUBT,
  whole,
  type Demand,
} from './demand.js';
import type { Frontier } from './frontier.js';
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
/** In a large project, `'App' . $name` tells no more than `$name` does. */
const ROOT_NAMESPACE = /^\\?\w+[\\*]+$/;

const ELEMENT_METHODS = ['offsetget', 'current', 'key', 'getiterator'];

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
      const objects = type.atoms.filter(({ form }) => form === 'object');
      for (const atom of objects) this.elementsOf(atom, atDepth(demand, depth - 1, demand.keyed));
      return this.collect(type.element ?? NOTHING, demand, depth - 1) || objects.length > 0;
    }
    if (demand.form === 'callable') return this.collectCallables(type, demand);
    if (demand.form === 'reflector') return type.atoms.some((atom) => atom.class.isA('ReflectionClass'));

    const names = this.frontier.rules.names || demand.form === 'name';
    let isVague = false;
    for (const atom of type.atoms) {
      if (this.isVague(atom, demand)) isVague = true;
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
    const owners = this.services.hierarchy.classesLike(pattern);
    if (ROOT_NAMESPACE.test(pattern) && owners.length > CROWD * CROWD) return;
    for (const owner of owners) this.collect(ofAtom(owner, 'object', true), demand, 0);
  }

  /** Goes on to the fields of an instance that pass the test. */
  private fieldsOf(owner: ClassInfo, demand: Demand, isShown: (field: Field) => boolean): void {
    const [holder] = ofAtom(owner, 'object', true).atoms;
    if (!this.frontier.tolerates(demand)) return;
    for (const ancestor of owner.ancestors) {
      for (const field of ancestor.fields.values()) {
        if (!field.facts.static && isShown(field)) this.field(field, demand, holder);
      }
    }
  }

  /** Goes on to the values of the fields of the objects that a value can be, or of those with matching names. */
  fieldValues(file: SourceFile, subject: Value, demand: Demand, patterns = ['*']): void {
    const isNamed = ({ facts }: Field): boolean => patterns.some((pattern) => matchesPattern(pattern, facts.name));
    for (const atom of this.services.inference.of(file, subject).atoms) {
      if (atom.class.key === 'stdclass') this.plainContents(undefined, demand);
      for (const owner of classesOf(atom)) this.fieldsOf(owner, demand, isNamed);
    }
  }

  /** Goes on to what is put into a `stdClass` under that name, or under any. */
  private plainContents(name: string | undefined, demand: Demand): void {
    const { frontier, services } = this;
    if (!frontier.enterSlot(`${frontier.current?.file.path} $${name}`, 0, demand)) return;
    frontier.guessFrom(
      () => writesToPlainObjects(services, name),
      demand,
      ({ file, value, passage }, next) => frontier.push(file, value, next, passage),
    );
  }

  /** Goes on to what is put into one of PHP's containers, if the class is one. */
  contentsOf(owner: ClassInfo, demand: Demand): void {
    const { frontier, services } = this;
    const container = containerOf(owner);
    if (!container || !frontier.enterSlot(`${frontier.current?.file.path} ${container.key}`, 0, demand)) return;
    const pool = (): Pool<Escaped> =>
      container.key === 'generator' ? sentTo(services, 'generator') : contentsOfContainers(services, container);
    frontier.guessFrom(pool, demand, ({ file, value, passage }, next) =>
      frontier.pushAnyDepth(file, value, next, passage),
    );
  }

  /** Goes on to what `foreach` and `[]` give of an object, and to what reflection gives of a closure. */
  private elementsOf(atom: Atom, demand: Demand): void {
    const { frontier } = this;
    const { closure, class: owner } = atom;
    if (closure?.facts.captured !== undefined) {
      frontier.push(closure.file, closure.facts.captured, stepped(demand, DOUBT.escape));
    }
    // Its type tells the elements of a generator or of a collection with arguments.
    if (atom.args.length === 0) this.contentsOf(owner, demand);
    if (!owner.inProject || !(owner.isA('Traversable') || owner.isA('ArrayAccess'))) return;
    const next = stepped(demand, DOUBT.escape);
    for (const key of ELEMENT_METHODS) {
      const method = owner.findMethod(key);
      if (!method?.owner.inProject) continue;
      frontier.push(method.file, method.facts.returns, key === 'getiterator' ? frontier.around(next, false) : next);
    }
  }

  /** Goes on to the results of the closures and invokable objects, and returns whether there may be other callables. */
  private collectCallables({ atoms, flags }: Type, demand: Demand): boolean {
    const callees = atoms.map(invokedBy);
    for (const callee of callees) if (callee) this.frontier.push(callee.file, callee.facts.returns, ofResult(demand));
    return (flags & (STRING | ARRAY)) !== 0 || callees.some((callee) => !callee || callee.file.origin === 'builtin');
  }

  private isVague(atom: Atom, demand: Demand): boolean {
    const doubt = vagueness(atom);
    return doubt > 0 ? demand.doubt + doubt > this.frontier.rules.tolerance : !this.frontier.tolerates(demand);
  }

  /** Goes on to all that a read of a property may give. */
  property(use: Use, demand: Demand): void {
    const { inference, catalogue } = this.services;
    const { name } = use.facts;
    const receiver = inference.of(use.file, use.facts.receiver);
    const namesakes = isOpen(receiver) ? (catalogue.publicFields.get(name) ?? []) : [];
    const byName = stepped(demand, namesakeDoubt(namesakes.length));
    if (namesakes.length > 0 && this.frontier.affords(byName, namesakes.length)) {
      for (const field of namesakes) this.field(field, byName);
    }
    if (isOpen(receiver)) this.plainContents(name || undefined, stepped(demand, DOUBT.remote));
    for (const atom of receiver.atoms) {
      if (atom.class.facts.name === 'stdClass') this.plainContents(name || undefined, demand);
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
    if (looksInside && atom.class.key === 'stdclass') this.plainContents(undefined, whole(doubt));
    if (looksInside && atom.args.length === 0) this.contentsOf(atom.class, whole(doubt));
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
    if (isSleep) this.fieldsOf(owner, inside, listedBy(chosen, this.services));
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
      if (!isWrite(use) || value === undefined || isAnothers) continue;
      // A write under a computed name is not seen to fill this field rather than another.
      frontier.push(use.file, value, name ? next : stepped(next, DOUBT.remote), use);
    }
    frontier.guessFrom(
      () => reflectiveWrites(this.services),
      stepped(next, DOUBT.remote),
      ({ file, value, passage }, remote) => frontier.push(file, value, remote, passage),
    );
  }
}

function namesakeDoubt(count: number): number {
  if (count > MOST_NAMESAKES) return DOUBT.remote;
  return count > 1 ? DOUBT.byName : 0;
}

function isPublic({ facts }: Field): boolean {
  return facts.visibility === 'public';
}

function isAnyField(): boolean {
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
