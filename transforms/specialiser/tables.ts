import type { Location } from '../../src/base/location.js';
import { cached } from '../../src/base/maps.js';
import { isFilledFromOutside } from '../../src/guards/initialisation.js';
import type { Expression } from '../../src/php/nodes.js';
import { isWrite, locate, type ClassInfo, type Field, type FunctionInfo, type Use } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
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

  constructor(private readonly project: Project) {}

  /** What can happen to the field on an object of exactly this class. */
  of(field: Field, instance: ClassInfo): TableUse {
    return cached(
      cached(this.uses, field, () => new Map<ClassInfo, TableUse>()),
      instance,
      () => {
        const applies = ({ facts, scope }: Use): boolean =>
          (!!facts.name || !isMagic(scope)) && !(facts.own && scope.owner && !instance.is(scope.owner));
        const table: TableUse = { written: new Map(), unset: new Set() };
        if (field.facts.promoted || isFilledFromOutside(field, this.project)) replaceWhole(table, locate(field));
        for (const use of this.project.usesOf(field)) if (applies(use)) this.add(table, use);
        return table;
      },
    );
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

  private add(table: TableUse, use: Use): void {
    const { argument } = use.facts;
    if (!isWrite(use) && !(argument && this.project.takesByReference(use.file, argument) !== false)) return;
    const [fetch, parent, outer] = surroundings(this.project, use);
    if (parent && CURSOR_FUNCTIONS.has(functionName(parent) ?? '')) return;
    const element = parent?.kind === 'offset' && parent.base === fetch ? parent : undefined;
    if (element && element.offset?.kind !== 'string' && isMagic(use.scope)) return;
    table.changed ??= locate(use);
    const record = (key: string, value?: Expression): void =>
      void cached(table.written, key, () => []).push({ use, value });
    const items =
      parent?.kind === 'assign' && parent.operator === '=' && parent.value.kind === 'array'
        ? parent.value.items
        : undefined;
    if (element && outer?.kind === 'unset') {
      unsetKey(table, element.offset?.kind === 'string' ? element.offset.value : undefined);
    } else if (element?.offset?.kind === 'string') {
      record(element.offset.value, outer?.kind === 'assign' && outer.target === element ? outer.value : undefined);
    } else if (element) table.opened ??= locate(use);
    else if (items?.every((item) => item?.key?.kind === 'string')) {
      table.shrinks = true;
      for (const item of items) if (item?.key?.kind === 'string') record(item.key.value, item.value);
    } else replaceWhole(table, locate(use));
  }
}

export function mayLose({ shrinks, unset }: TableUse, key: string): boolean {
  return !!shrinks || unset.has(key);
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
