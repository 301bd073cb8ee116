import { cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import type { ClassInfo, FunctionInfo, SourceFile } from '../project/model.js';
import type { Targets } from './targets.js';

export const NULL = 1;
export const BOOL = 2;
export const INT = 4;
export const FLOAT = 8;
export const STRING = 16;
export const ARRAY = 32;
export const RESOURCE = 64;
/** It may be anything. An open type says nothing else, so the solver is done with it. */
export const OPEN = 128;
export const SCALAR = BOOL | INT | FLOAT | STRING;

/** An object, a class name held in a string, or a closure. Equal atoms are the same object. */
export interface Atom {
  id: number;
  form: 'object' | 'name';
  class: ClassInfo;
  /** It is of this very class, not of a descendant. */
  exact: boolean;
  args: readonly Type[];
  closure: FunctionInfo | undefined;
  /** What each method name reaches on it, kept by the call graph. */
  targets: Map<string, Targets> | undefined;
}

/** All that a value can be. */
export interface Type {
  flags: number;
  atoms: readonly Atom[];
  /** Of an array. */
  element?: Type;
  /** By position, where every array that it can be is a tuple of this length. */
  items?: readonly Type[];
}

/** Past these a type is open, which keeps the solver's work bounded. */
const MOST_ATOMS = 16;
const DEEPEST_ELEMENT = 3;

export function typeOf(flags: number, atoms: readonly Atom[], element?: Type, items?: readonly Type[]): Type {
  return { flags, atoms, element, items };
}

const NO_ATOMS: readonly Atom[] = [];
const FLAG_TYPES: Type[] = Array.from({ length: OPEN + 1 }, (_, flags) => typeOf(flags, NO_ATOMS));

export function ofFlags(flags: number): Type {
  return FLAG_TYPES[flags & OPEN ? OPEN : flags] as Type;
}

export const NOTHING = ofFlags(0);
export const ANYTHING = ofFlags(OPEN);

export function isOpen(type: Type): boolean {
  return (type.flags & OPEN) !== 0;
}

/** Whether the type or its elements are open. */
export function isPartlyOpen(type: Type): boolean {
  return isOpen(type) || isOpen(type.element ?? NOTHING);
}

/** Open if the type is, and otherwise nothing. */
export function openPart(type: Type): Type {
  return ofFlags(type.flags & OPEN);
}

export function arrayOf(element: Type): Type {
  return typeOf(ARRAY, NO_ATOMS, limited(element, DEEPEST_ELEMENT));
}

export function tupleOf(items: Type[]): Type {
  const { element } = arrayOf(joinTypes(items));
  return typeOf(ARRAY, NO_ATOMS, element, items.map(asTupleItem));
}

function asTupleItem({ flags, atoms, element }: Type): Type {
  return atoms.length > 0 || element ? limited(typeOf(flags, atoms, element), 1) : ofFlags(flags);
}

function limited(type: Type, depth: number): Type {
  if (!type.element) return type;
  if (type.items && depth < DEEPEST_ELEMENT) return limited(typeOf(type.flags, type.atoms, type.element), depth);
  const element = depth === 0 ? ANYTHING : limited(type.element, depth - 1);
  return element === type.element ? type : typeOf(type.flags, type.atoms, element, type.items);
}

/** Returns `a` itself when `b` adds nothing to it. */
export function join(a: Type, b: Type): Type {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  const flags = a.flags | b.flags;
  if (flags & OPEN) return ANYTHING;
  let { atoms } = a;
  for (const atom of b.atoms) {
    if (!atoms.includes(atom)) atoms = including(atoms, atom);
  }
  const element = a.element && b.element ? join(a.element, b.element) : (a.element ?? b.element);
  if (atoms.length > MOST_ATOMS) return widened(atoms, flags, element);
  const items = a.element && b.element ? joinItems(a.items, b.items) : (a.items ?? b.items);
  if (flags === a.flags && atoms === a.atoms && element === a.element && items === a.items) return a;
  return atoms.length === 0 && !element ? ofFlags(flags) : typeOf(flags, atoms, element, items);
}

function including(atoms: readonly Atom[], atom: Atom): readonly Atom[] {
  for (const other of atoms) if (covers(other, atom)) return atoms;
  return [...atoms.filter((other) => !covers(atom, other)), atom];
}

function joinItems(a: Type['items'], b: Type['items']): Type['items'] {
  if (!a || a.length !== b?.length) return undefined;
  const items = a.map((item, position) => join(item, b[position] ?? NOTHING));
  return items.every((item, position) => item === a[position]) ? a : items;
}

function covers(wide: Atom, narrow: Atom): boolean {
  return (
    !wide.exact &&
    wide.form === narrow.form &&
    wide.args.length === 0 &&
    narrow.args.length === 0 &&
    !narrow.closure &&
    narrow.class.is(wide.class)
  );
}

/** Too many classes to list are still all of their nearest common parent, where they have one. */
function widened(atoms: readonly Atom[], flags: number, element: Type | undefined): Type {
  for (let parent = atoms[0]?.class; parent; parent = parent.parent) {
    if (areInstancesOf(atoms, parent)) return typeOf(flags, instanceOf(parent).atoms, element);
  }
  return ANYTHING;
}

function areInstancesOf(atoms: readonly Atom[], owner: ClassInfo): boolean {
  return atoms.every((atom) => atom.form === 'object' && !atom.closure && atom.class.is(owner));
}

/** The list may grow meanwhile, as a function's callers do. */
export function joinAll<T>(items: readonly T[], typeOfItem: (item: T) => Type): Type {
  let result = NOTHING;
  for (let position = 0; position < items.length && result !== ANYTHING; position++) {
    result = join(result, typeOfItem(items[position] as T));
  }
  return result;
}

export function joinTypes(types: readonly Type[]): Type {
  return joinAll(types, (type) => type);
}

export function withoutFlags(type: Type, flags: number): Type {
  if ((type.flags & flags) === 0) return type;
  return flags & ARRAY
    ? typeOf(type.flags & ~flags, type.atoms)
    : typeOf(type.flags & ~flags, type.atoms, type.element, type.items);
}

const NO_ARGUMENTS: readonly Type[] = [];
let lastId = 0;
const genericTypes = new WeakMap<ClassInfo, Map<string, Type>>();
const closureTypes = new WeakMap<FunctionInfo, Type>();

function keyOf(type: Type): string {
  const ids = type.atoms.map((atom) => atom.id).join('.');
  const element = type.element ? `[${keyOf(type.element)}]` : '';
  return `${type.flags}:${ids}${element}`;
}

/** Arguments nest one level deep, so that a recursive generic cannot grow without end. */
function shallow(type: Type, depth: number): Type {
  if (type.atoms.every((atom) => atom.args.length === 0) && !type.element) return type;
  const atoms = joinAll(type.atoms, (atom) => {
    const args = depth > 0 ? atom.args.map((arg) => shallow(arg, depth - 1)) : NO_ARGUMENTS;
    return ofAtom(atom.class, atom.form, atom.exact, args);
  });
  return join(atoms, typeOf(type.flags, NO_ATOMS, type.element && shallow(type.element, depth)));
}

export function ofAtom(
  owner: ClassInfo,
  form: Atom['form'],
  exact: boolean,
  given: readonly Type[] = NO_ARGUMENTS,
): Type {
  if (given.length > 0) return withArguments(owner, form, exact, given);
  const types = plainTypesOf(owner);
  const position = Number(form === 'name') * 2 + Number(exact);
  return (types[position] ??= newType(owner, form, exact, NO_ARGUMENTS));
}

/** A class's four types without arguments, by form and exactness. They are kept in its `memo` slot. */
function plainTypesOf(owner: ClassInfo): (Type | undefined)[] {
  owner.memo ??= [undefined, undefined, undefined, undefined];
  return owner.memo as (Type | undefined)[];
}

function withArguments(owner: ClassInfo, form: Atom['form'], exact: boolean, given: readonly Type[]): Type {
  const args = given.map((arg) => shallow(arg, 1));
  const types = cached(genericTypes, owner, () => new Map<string, Type>());
  const key = `${form} ${exact} ${args.map(keyOf).join()}`;
  return cached(types, key, () => newType(owner, form, exact, args));
}

/** It has an atom for each declaration of the class's name. */
function newType(owner: ClassInfo, form: Atom['form'], exact: boolean, args: readonly Type[]): Type {
  const atoms = [owner, ...owner.twins].map((version) => newAtom(version, form, exact, args));
  return typeOf(form === 'name' ? STRING : 0, atoms);
}

function newAtom(
  owner: ClassInfo,
  form: Atom['form'],
  exact: boolean,
  args: readonly Type[],
  closure?: FunctionInfo,
): Atom {
  return { id: ++lastId, form, class: owner, exact, args, closure, targets: undefined };
}

export function instanceOf(owner: ClassInfo, args?: readonly Type[]): Type {
  return ofAtom(owner, 'object', false, args);
}

export function ofClosure(closureClass: ClassInfo, closure: FunctionInfo): Type {
  return cached(closureTypes, closure, () => typeOf(0, [newAtom(closureClass, 'object', true, NO_ARGUMENTS, closure)]));
}

export function just(atom: Atom): Type {
  return typeOf(atom.form === 'name' ? STRING : 0, [atom]);
}

/** The classes that the atom can be of. */
export function classesOf(atom: Atom): ClassInfo[] {
  return atom.exact ? [atom.class] : atom.class.family;
}

/** Whether the atom can be an instance of the class. */
export function mayBe(atom: Atom, owner: ClassInfo): boolean {
  return atom.exact ? atom.class.is(owner) : atom.class.overlaps(owner);
}

/** The values of the constants of that name that the atom's class can have, each with its file. */
export function constantsOn(atom: Atom, name: string): [file: SourceFile, value: Value][] {
  const values: [SourceFile, Value][] = [];
  for (const { file, facts } of atom.exact ? atom.class.ancestors : atom.class.relatives) {
    for (const [other, value] of facts.constants ?? []) if (other === name) values.push([file, value]);
  }
  return values;
}
