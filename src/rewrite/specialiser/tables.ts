import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import { isFilledFromOutside } from '../../guards/initialisation.js';
import type { Expression, Node, OffsetFetch } from '../../php/nodes.js';
import { isWrite, locate, type ClassInfo, type Field, type FunctionInfo, type Use } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import type { Project } from '../../query/project.js';
import { provenBy, type Proven } from '../../types/proof/proof.js';
import { functionName, surroundings } from './syntax.js';

export const PROPERTY_MAGIC = ['__get', '__set', '__isset', '__unset'] as const;

export function isMagic({ facts }: FunctionInfo): boolean {
  return facts.form === 'method' && /^__(?:get|set|isset|unset|call)$/.test(facts.key);
}

/** A write to one element of an array field. */
export interface ElementWrite {
  use: Use;
  /** Absent where something within the element changes. */
  value?: Expression;
}

/** What code does to an array field, which may serve as a list of names or as a bag of values. */
export interface TableUse {
  /** The first change of any kind. */
  changed?: Location;
  /** The first change that may add a key which is not in `written`. */
  opened?: Location;
  /** Any element may be unset, or the whole array replaced. */
  shrinks?: boolean;
  unset: Set<string>;
  written: Map<string, ElementWrite[]>;
}

/** These take the array by reference only to move its cursor. */
const CURSOR_FUNCTIONS = new Set(['reset', 'next', 'prev', 'end']);

/**
 * Whether a magic method writes a field by a computed name or key depends on the very lists that are
 * in question. Such writes are left out at first, and added by `revise` once specialising shows them.
 */
export class Tables {
  private readonly uses = new Map<Field, Map<ClassInfo, TableUse>>();
  private readonly filled = new Map<Field, boolean>();
  private readonly writes = new Map<Field, Use[]>();

  constructor(private readonly project: Project) {}

  /** What can happen to the field on an object of exactly this class. */
  of(field: Field, instance: ClassInfo): TableUse {
    const byClass = cached(this.uses, field, () => new Map<ClassInfo, TableUse>());
    return cached(byClass, instance, () => this.collect(field, instance));
  }

  isConsulted(field: Field): boolean {
    return this.uses.has(field);
  }

  /** Whether the same can happen to the field on the class as on its parent. */
  isInherited(field: Field, instance: ClassInfo): boolean {
    return !!instance.parent && areAlike(this.of(field, instance), this.of(field, instance.parent));
  }

  /** Records a write that a magic method makes, and returns whether that overturns what was assumed. */
  revise(
    field: Field,
    instance: ClassInfo,
    location: Location,
    change: { key?: string; whole?: boolean; unsets?: boolean },
  ): boolean {
    const table = this.uses.get(field)?.get(instance);
    if (!table) return false;
    const state = (): string =>
      `${!table.changed} ${!table.opened} ${!table.shrinks} ${table.written.size} ${table.unset.size}`;
    const before = state();
    table.changed ??= location;
    if (change.whole) replaceWhole(table, location);
    else if (change.unsets) unsetKey(table, change.key);
    else if (change.key === undefined) table.opened ??= location;
    else cached(table.written, change.key, () => []);
    return state() !== before;
  }

  private collect(field: Field, instance: ClassInfo): TableUse {
    const table: TableUse = { written: new Map(), unset: new Set() };
    const isFilled = cached(this.filled, field, () => isFilledFromOutside(field, this.project));
    if (field.facts.promoted || isFilled) replaceWhole(table, locate(field));
    const writes = cached(this.writes, field, () =>
      this.project.usesOf(field).filter((use) => this.mayWrite(use, field)),
    );
    for (const use of writes) if (appliesTo(use, instance)) this.add(table, use);
    return table;
  }

  private mayWrite(use: Use, { facts, owner }: Field): boolean {
    const { project } = this;
    const names = use.facts.name ? [use.facts.name] : project.namesOf(use.file, use.facts.computed);
    if (!names.some((pattern) => matchesPattern(pattern, facts.name))) return false;
    // An array field refuses a value of another type.
    const isArray = !!facts.type && project.proof.same(provenBy(facts.type.ref, owner), ['array']);
    if (isArray && use.facts.access === 'write') return mayBeArray(project.proof.written(use));
    if (isWrite(use)) return true;
    const { argument } = use.facts;
    return !!argument && this.project.takesByReference(use.file, argument) !== false;
  }

  private add(table: TableUse, use: Use): void {
    const [fetch, parent, outer] = surroundings(this.project, use);
    if (parent && CURSOR_FUNCTIONS.has(functionName(parent) ?? '')) return;
    const element = parent?.kind === 'offset' && parent.base === fetch ? parent : undefined;
    if (element && element.offset?.kind !== 'string' && isMagic(use.scope)) return;
    table.changed ??= locate(use);
    if (element) addElementWrite(table, use, element, outer);
    else addWholeWrite(table, use, parent);
  }
}

function mayBeArray(type: Proven): boolean {
  return type.some((part) => /^(?:mixed|array|iterable|callable)$/.test(part));
}

function areAlike(one: TableUse, other: TableUse): boolean {
  const isSamePlace = (a?: Location, b?: Location): boolean => a?.path === b?.path && a?.line === b?.line;
  const hasSameKeys = (a: Set<string> | TableUse['written'], b: typeof a): boolean =>
    a.size === b.size && (a.size === 0 || [...a.keys()].join() === [...b.keys()].join());
  return (
    isSamePlace(one.changed, other.changed) &&
    isSamePlace(one.opened, other.opened) &&
    one.shrinks === other.shrinks &&
    hasSameKeys(one.unset, other.unset) &&
    hasSameKeys(one.written, other.written)
  );
}

function appliesTo({ facts, scope }: Use, instance: ClassInfo): boolean {
  if (!facts.name && isMagic(scope)) return false;
  return !facts.own || !scope.owner || instance.is(scope.owner);
}

function addElementWrite(table: TableUse, use: Use, element: OffsetFetch, parent: Node | undefined): void {
  const key = element.offset?.kind === 'string' ? element.offset.value : undefined;
  if (parent?.kind === 'unset') {
    unsetKey(table, key);
  } else if (key === undefined) {
    table.opened ??= locate(use);
  } else {
    const value = parent?.kind === 'assign' && parent.target === element ? parent.value : undefined;
    writeKey(table, key, { use, value });
  }
}

/** An array literal with fixed keys adds only those keys. */
function addWholeWrite(table: TableUse, use: Use, parent: Node | undefined): void {
  const assigned = parent?.kind === 'assign' && parent.operator === '=' ? parent.value : undefined;
  if (assigned?.kind !== 'array' || !assigned.items.every((item) => item?.key?.kind === 'string')) {
    replaceWhole(table, locate(use));
    return;
  }
  table.shrinks = true;
  for (const item of assigned.items) {
    if (item?.key?.kind === 'string') writeKey(table, item.key.value, { use, value: item.value });
  }
}

export function mayLose({ shrinks, unset }: TableUse, key: string): boolean {
  return !!shrinks || unset.has(key);
}

function writeKey(table: TableUse, key: string, write: ElementWrite): void {
  cached(table.written, key, () => []).push(write);
}

function unsetKey(table: TableUse, key: string | undefined): void {
  if (key === undefined) table.shrinks = true;
  else table.unset.add(key);
}

function replaceWhole(table: TableUse, location: Location): void {
  table.changed ??= location;
  table.opened ??= location;
  table.shrinks = true;
}
