import { cached } from '../base/maps.js';
import type { ClassInfo, FunctionInfo } from '../project/model.js';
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

/** An object, a class name held in a string, or a closure. Equal things are the same object. */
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

export function arrayOf(element: Type): Type {
  return typeOf(ARRAY, NO_ATOMS, limited(element, DEEPEST_ELEMENT));
}

export function tupleOf(items: Type[]): Type {
  const { element } = arrayOf(joinAll(items, (item) => item));
  return typeOf(
    ARRAY,
    NO_ATOMS,
    element,
    items.map((item) =>
      item.atoms.length > 0 || item.element
        ? limited(typeOf(item.flags, item.atoms, item.element), 1)
        : ofFlags(item.flags),
    ),
  );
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
  if (atoms.length > MOST_ATOMS) {
    return widened(atoms, flags, a.element && b.element ? join(a.element, b.element) : (a.element ?? b.element));
  }
  const element = a.element && b.element ? join(a.element, b.element) : (a.element ?? b.element);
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
  let parent = atoms[0]?.class;
  while (
    parent &&
    !atoms.every((atom) => atom.form === 'object' && !atom.closure && atom.class.is(parent as ClassInfo))
  ) {
    parent = parent.parent;
  }
  return parent ? typeOf(flags, instanceOf(parent).atoms, element) : ANYTHING;
}

/** The list may grow meanwhile, as a function's callers do. */
export function joinAll<T>(items: readonly T[], typeOfItem: (item: T) => Type): Type {
  let result = NOTHING;
  for (let position = 0; position < items.length && result !== ANYTHING; position++) {
    result = join(result, typeOfItem(items[position] as T));
  }
  return result;
}

export function withoutFlags(type: Type, flags: number): Type {
  if ((type.flags & flags) === 0) return type;
  return flags & ARRAY
    ? typeOf(type.flags & ~flags, type.atoms)
    : typeOf(type.flags & ~flags, type.atoms, type.element, type.items);
}

const NO_ARGUMENTS: readonly Type[] = [];
let lastId = 0;
const known = new WeakMap<object, Map<string, Type>>();

function keyOf(type: Type): string {
  return `${type.flags}:${type.atoms.map((atom) => atom.id).join('.')}${type.element ? `[${keyOf(type.element)}]` : ''}`;
}

/** Arguments nest one level deep, so that a recursive generic cannot grow without end. */
function shallow(type: Type, depth: number): Type {
  if (type.atoms.every((atom) => atom.args.length === 0) && !type.element) return type;
  const atoms = joinAll(type.atoms, (atom) =>
    ofAtom(atom.class, atom.form, atom.exact, depth > 0 ? atom.args.map((arg) => shallow(arg, depth - 1)) : []),
  );
  return join(atoms, typeOf(type.flags, NO_ATOMS, type.element && shallow(type.element, depth)));
}

export function ofAtom(
  owner: ClassInfo,
  form: Atom['form'],
  exact: boolean,
  given: readonly Type[] = NO_ARGUMENTS,
): Type {
  if (given.length === 0) {
    const types = plainTypesOf(owner);
    return (types[Number(form === 'name') * 2 + Number(exact)] ??= newAtom(owner, form, exact, NO_ARGUMENTS));
  }
  return withArguments(
    owner,
    form,
    exact,
    given.map((arg) => shallow(arg, 1)),
  );
}

/** A class's four types without arguments, by form and exactness. They are kept in its `memo` slot. */
function plainTypesOf(owner: ClassInfo): (Type | undefined)[] {
  owner.memo ??= [undefined, undefined, undefined, undefined];
  return owner.memo as (Type | undefined)[];
}

function withArguments(owner: ClassInfo, form: Atom['form'], exact: boolean, args: readonly Type[]): Type {
  return cached(
    cached(known, owner, () => new Map<string, Type>()),
    `${form} ${exact} ${args.map(keyOf).join()}`,
    () => newAtom(owner, form, exact, args),
  );
}

function newAtom(owner: ClassInfo, form: Atom['form'], exact: boolean, args: readonly Type[]): Type {
  const atom = (version: ClassInfo): Atom => ({
    id: ++lastId,
    form,
    class: version,
    exact,
    args,
    closure: undefined,
    targets: undefined,
  });
  return typeOf(
    form === 'name' ? STRING : 0,
    owner.twins.length === 0 ? [atom(owner)] : [owner, ...owner.twins].map(atom),
  );
}

export function instanceOf(owner: ClassInfo, args?: readonly Type[]): Type {
  return ofAtom(owner, 'object', false, args);
}

export function ofClosure(closureClass: ClassInfo, closure: FunctionInfo): Type {
  return cached(
    cached(known, closure, () => new Map<string, Type>()),
    '',
    () =>
      typeOf(0, [
        {
          id: ++lastId,
          form: 'object',
          class: closureClass,
          exact: true,
          args: NO_ARGUMENTS,
          closure,
          targets: undefined,
        },
      ]),
  );
}

export function just(atom: Atom): Type {
  return typeOf(atom.form === 'name' ? STRING : 0, [atom]);
}

/** The classes that the thing can be of. */
export function classesOf(atom: Atom): ClassInfo[] {
  return atom.exact ? [atom.class] : atom.class.family;
}

/** Whether the thing can be an instance of the class. */
export function mayBe(atom: Atom, owner: ClassInfo): boolean {
  return atom.exact ? atom.class.is(owner) : atom.class.overlaps(owner);
}
