import { partArguments, partName, type TypePart, type TypeRef } from '../facts/type-ref.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { ClassInfo } from '../project/model.js';
import {
  ANYTHING,
  ARRAY,
  arrayOf,
  BOOL,
  FLOAT,
  instanceOf,
  INT,
  isOpen,
  join,
  joinAll,
  just,
  mayBe,
  NOTHING,
  NULL,
  ofAtom,
  ofFlags,
  OPEN,
  RESOURCE,
  SCALAR,
  STRING,
  typeOf,
  withoutFlags,
  type Atom,
  type Type,
} from './type.js';

const FLAGS = new Map(
  Object.entries({
    null: NULL,
    void: NULL,
    never: 0,
    bool: BOOL,
    true: BOOL,
    false: BOOL,
    int: INT,
    float: FLOAT,
    string: STRING,
    scalar: SCALAR,
    resource: RESOURCE,
  }),
);

const NO_ARGUMENTS: readonly Type[] = [];

/** What the names in a type stand for where it is written. */
export interface Reading {
  self?: ClassInfo;
  /** What `static` means, where that is better known than `self`. */
  receiver?: Type;
  template?: (name: string) => Type;
  /** It comes from a docblock. */
  documented?: boolean;
}

/** These say nothing of their elements. */
const ITERATORS = new Set(['\\Traversable', '\\Iterator', '\\Generator', '\\ArrayIterator']);

/** Whether the type leaves nothing for flow to find out. */
export function isPrecise(ref: TypeRef): boolean {
  return ref.every(isPrecisePart);
}

function isPrecisePart(part: TypePart): boolean {
  if (typeof part !== 'string') return partArguments(part).every(isPrecise);
  if (part.startsWith('\\')) return !ITERATORS.has(part);
  return FLAGS.has(part) || part === 'self' || part === 'static';
}

export function mentionsName(ref: TypeRef, test: (name: string) => boolean): boolean {
  return ref.some((part) => test(partName(part)) || partArguments(part).some((arg) => mentionsName(arg, test)));
}

/** Turns written types into the solver's, and applies them to what flow has found. */
export class DeclaredTypes {
  constructor(private readonly hierarchy: Hierarchy) {}

  read(ref: TypeRef, reading: Reading): Type {
    const first = ref[0];
    if (first !== undefined && ref.length === 1) return this.readPart(first, reading);
    // `Collection|Item[]` is the old way to write `Collection<Item>`.
    const listed = ref.find((part) => typeof part !== 'string' && part[0] === 'array');
    return joinAll(ref, (part) => {
      const type = this.readPart(part, reading);
      return listed && typeof part === 'string' ? this.holding(type, this.readPart(listed, reading).element) : type;
    });
  }

  /** The part of a type that passes a check or a declaration. */
  narrow(type: Type, ref: TypeRef, reading: Reading): Type {
    return joinAll(ref, (part) => this.narrowToPart(type, part, reading));
  }

  /** The part of a type that fails a check. */
  exclude(type: Type, ref: TypeRef): Type {
    if (isOpen(type)) return type;
    let rest = type;
    for (const name of ref.map(partName)) {
      const flags = name === 'array' || name === 'iterable' ? ARRAY : (FLAGS.get(name) ?? 0);
      rest = withoutFlags(this.withoutObjects(rest, name), flags);
    }
    return rest;
  }

  /** A docblock counts unless visible code contradicts it; what contradicts it is added. */
  documented(claimed: Type, seen: Type): Type {
    if (isOpen(claimed)) return seen;
    if (seen.items && claimed.element === ANYTHING && claimed.atoms.length === 0) {
      return join(withoutFlags(claimed, ARRAY), seen);
    }
    if (seen === NOTHING && claimed.element === ANYTHING) return withoutFlags(claimed, ARRAY);
    const contrary = seen.atoms.filter(
      (atom) => !claimed.atoms.some((claim) => claim.form === atom.form && mayBe(atom, claim.class)),
    );
    const seenElement = isOpen(seen) ? ANYTHING : (seen.element ?? NOTHING);
    const element = claimed.element ? this.documented(claimed.element, seenElement) : seen.element;
    const kept = element === claimed.element ? claimed : typeOf(claimed.flags, claimed.atoms, element, claimed.items);
    return join(kept, typeOf(seen.flags & ~OPEN, contrary));
  }

  /** The type that a `@property` or `@method` tag gives a member. */
  tagged(atom: Atom, member: string): Type | undefined {
    for (const owner of atom.class.ancestors) {
      const ref = owner.facts.tagged?.find(([name]) => name === member)?.[1];
      if (ref) return this.read(ref, { self: owner, receiver: instanceOf(atom.class), documented: true });
    }
    return undefined;
  }

  private withoutObjects(type: Type, name: string): Type {
    if (name === 'object') return withAtoms(type, atomsOfForm(type, 'name'));
    const className = name === 'iterable' ? '\\Traversable' : name;
    if (!className.startsWith('\\')) return type;
    const excluded = this.hierarchy.named(className);
    const atoms = type.atoms.filter((atom) => atom.form === 'name' || !atom.class.is(excluded));
    return withAtoms(type, atoms);
  }

  private narrowToPart(type: Type, part: TypePart, reading: Reading): Type {
    switch (partName(part)) {
      case 'mixed':
      case 'callable':
        return type;
      case 'array':
        return narrowToArray(type);
      case 'object':
        return isOpen(type) ? type : typeOf(0, atomsOfForm(type, 'object'));
      case 'iterable':
        return join(narrowToArray(type), this.narrowToClass(type, this.hierarchy.resolve('Traversable')));
      case 'string':
        return typeOf(STRING, atomsOfForm(type, 'name'));
      default: {
        const declared = this.readPart(part, reading);
        if (declared.atoms.length === 0) return declared;
        return joinAll(declared.atoms, (atom) => this.narrowToClass(type, atom.class));
      }
    }
  }

  private narrowToClass(type: Type, required: ClassInfo): Type {
    const stated = this.holding(instanceOf(required), type.element);
    const fitting = type.atoms.filter((atom) => atom.form === 'object' && mayBe(atom, required));
    const narrowed = joinAll(fitting, (atom) => {
      if (atom.class.is(required)) return just(atom);
      if (required.is(atom.class)) return instanceOf(required, atom.args);
      return join(just(atom), stated);
    });
    // A check for a class that flow has not found is itself a sign that the class can arrive.
    const unexpected =
      isOpen(type) ||
      type.element !== undefined ||
      fitting.length < type.atoms.length ||
      (fitting.length === 0 && (type.flags & ~NULL) !== 0);
    return unexpected ? join(narrowed, stated) : narrowed;
  }

  private holding(type: Type, element: Type | undefined): Type {
    const [atom] = type.atoms;
    if (!element || !atom || type.atoms.length > 1) return type;
    const mayBeCollection = atom.class.missing || atom.class.isA('Traversable');
    return mayBeCollection ? instanceOf(atom.class, [element]) : type;
  }

  /** Where nothing binds a template of the class, it stands for its bound. */
  private readTemplate(name: string, { self, template }: Reading): Type {
    const bound = template?.(name.slice(1)) ?? ANYTHING;
    const declared = bound === ANYTHING ? self?.facts.extended?.find((part) => partName(part) === name) : undefined;
    const [limit] = declared ? partArguments(declared) : [];
    return limit ? this.read(limit, { documented: true }) : bound;
  }

  private readPart(part: TypePart, reading: Reading): Type {
    const name = partName(part);
    const args = typeof part === 'string' ? NO_ARGUMENTS : partArguments(part).map((arg) => this.read(arg, reading));
    const first = args.at(0) ?? ANYTHING;
    if (name.startsWith('\\')) {
      const found = this.hierarchy.named(name);
      return reading.documented && this.hierarchy.isMisspelt(found) ? ANYTHING : instanceOf(found, args);
    }
    if (name.startsWith('#')) return this.readTemplate(name, reading);
    const self = reading.self ? instanceOf(reading.self, args) : ANYTHING;
    switch (name) {
      case 'self':
        return self;
      case 'static':
        return args.length > 0 && reading.self?.facts.templates
          ? rebound(reading, self, args)
          : (reading.receiver ?? self);
      case 'parent':
        return reading.self?.parent ? instanceOf(reading.self.parent) : ANYTHING;
      case 'array':
        return arrayOf(first);
      case 'iterable':
        return join(arrayOf(first), instanceOf(this.hierarchy.resolve('Traversable'), [first]));
      case 'callable':
        return args.length > 0 ? instanceOf(this.hierarchy.resolve('Closure'), args) : ANYTHING;
      case 'class-string':
        return join(
          ofFlags(STRING),
          joinAll(first.atoms, (atom) => ofAtom(atom.class, 'name', false)),
        );
      // An object of both types is an object of either, and a type that lacks a method adds nothing to a call.
      case '&':
        return args.every(isOpen) ? ANYTHING : joinAll(args, (arg) => (isOpen(arg) ? NOTHING : arg));
      default:
        return ofFlags(FLAGS.get(name) ?? OPEN);
    }
  }
}

function narrowToArray(type: Type): Type {
  if (type.element) return typeOf(ARRAY, [], type.element, type.items);
  if (type === NOTHING) return NOTHING;
  return arrayOf(isOpen(type) ? ANYTHING : NOTHING);
}

function atomsOfForm(type: Type, form: Atom['form']): Atom[] {
  return type.atoms.filter((atom) => atom.form === form);
}

function withAtoms({ flags, element, items }: Type, atoms: Atom[]): Type {
  return typeOf(flags, atoms, element, items);
}

/** `static<K, V>` is the receiver's class with other arguments. A subclass without templates cannot take them. */
function rebound({ receiver }: Reading, self: Type, args: readonly Type[]): Type {
  if (!receiver || isOpen(receiver)) return self;
  return joinAll(receiver.atoms, (atom) => (atom.class.facts.templates ? instanceOf(atom.class, args) : self));
}
