import { cached } from '../../../base/maps.js';
import { lower } from '../../../facts/type-ref.js';
import { possible } from '../../../guards/evidence.js';
import { alwaysHasValue } from '../../../guards/initialisation.js';
import type { ClassInfo, Field } from '../../../project/model.js';
import { provenBy } from '../../../types/proof/proof.js';
import { noteMember, sameSlot, type Code, type Frame } from '../frame.js';
import { mayLose, type TableUse } from '../tables.js';
import { areEqual, isIdentifier, isKey, OtherName, type Known, type KnownArray } from '../values.js';
import { lcfirst } from './functions.js';
import { defaultValue, visibleField } from './members.js';

/**
 * The questions that code asks about the name. Asked about `OtherName`, each reveals the names that get another
 * answer.
 */

/** Notes the names for which the subject would be one of the texts, and answers whether it is one. */
function differsFromAll({ trace }: Frame, subject: OtherName, texts: Iterable<Known | undefined>): false | undefined {
  for (const text of texts) {
    const name = typeof text === 'string' ? subject.nameIn(text) : undefined;
    if (name !== undefined) trace.names.add(name);
  }
  return subject.exact ? false : undefined;
}

export function compare(
  frame: Frame,
  left: Pick<Code, 'value' | 'derived' | 'notNull'>,
  right: typeof left,
  strict: boolean,
): boolean | undefined {
  if (strict && ((left.notNull && right.value === null) || (right.notNull && left.value === null))) return false;
  if (left.value === undefined || right.value === undefined) return undefined;
  if (right.value instanceof OtherName) {
    return left.value instanceof OtherName ? undefined : compare(frame, right, left, strict);
  }
  if (left.value instanceof OtherName) {
    return strict || typeof right.value === 'string' ? differsFromAll(frame, left.value, [right.value]) : undefined;
  }
  const equal = areEqual(left.value, right.value, strict);
  if (equal && typeof left.value === 'string' && (left.derived || right.derived)) {
    frame.trace.matched = true;
    frame.trace.compared = true;
  }
  return equal;
}

export function tableOf({ question: { tables, instance } }: Pick<Frame, 'question'>, field: Field): TableUse {
  return tables.of(field, instance);
}

function consultTable(frame: Frame, field: Field): TableUse {
  frame.trace.lookups.tables.add(field);
  return tableOf(frame, field);
}

function initialEntries(frame: Frame, field: Field): KnownArray | undefined {
  const initial = defaultValue(frame, field);
  if (initial === null) return new Map();
  return initial instanceof Map ? initial : undefined;
}

/** The array, where it is a constant or a field that nothing changes. */
export function constantArray(frame: Frame, { value, field }: Code): KnownArray | undefined {
  if (!field) return value instanceof Map ? value : undefined;
  frame.trace.lists.set(field, field.owner);
  const initial = consultTable(frame, field).changed ? undefined : defaultValue(frame, field);
  return initial instanceof Map ? initial : undefined;
}

/** `in_array`. */
export function contains(frame: Frame, list: Code, needle: Code, strict: boolean): boolean | undefined {
  if (needle.value === undefined || (list.field && !needle.derived)) return undefined;
  const entries = constantArray(frame, list);
  const changed = list.field && consultTable(frame, list.field).changed;
  if (list.field && changed) {
    frame.trace.doubt ??= possible(
      'list-changes',
      changed,
      `may change $${list.field.facts.name}, the list of names that the magic method serves.`,
    );
    const initial = [...(initialEntries(frame, list.field)?.values() ?? [])];
    if (needle.value instanceof OtherName) differsFromAll(frame, needle.value, initial);
    else frame.trace.listed ||= initial.includes(needle.value);
  }
  const answers = [...(entries?.values() ?? [undefined])].map((value) => compare(frame, needle, { value }, strict));
  if (answers.includes(true)) return true;
  return answers.includes(undefined) ? undefined : false;
}

/** `array_key_exists`. */
export function hasKey(frame: Frame, array: Code, { value: key, derived }: Code): boolean | undefined {
  if (!isKey(key) && !(key instanceof OtherName)) return undefined;
  const { field } = array;
  if (field && !derived) return undefined;
  const entries = field ? initialEntries(frame, field) : constantArray(frame, array);
  if (!entries) return undefined;
  const table = field && consultTable(frame, field);
  if (field) frame.trace.lists.set(field, field.owner);
  if (field && table?.opened) {
    frame.trace.doubt ??= possible('open-bag', table.opened, `may put any key into $${field.facts.name}.`);
  }
  if (key instanceof OtherName) {
    const answer = differsFromAll(frame, key, [...entries.keys(), ...(table?.written.keys() ?? [])]);
    return table?.opened ? undefined : answer;
  }
  const isPossible = entries.has(key) || !!table?.written.has(String(key));
  if (isPossible && derived) frame.trace[table?.opened ? 'listed' : 'matched'] = true;
  if (
    typeof key === 'string' &&
    array.slot &&
    sameSlot({ field: array.slot.field, key }, frame.question.assumed?.slot)
  ) {
    return true;
  }
  if (entries.has(key)) return table && mayLose(table, String(key)) ? undefined : true;
  return isPossible || table?.opened ? undefined : false;
}

/** `property_exists` of a class, which does not see a parent's private field. */
export function hasProperty(frame: Frame, holder: ClassInfo, name: Known | undefined): boolean | undefined {
  const { trace } = frame;
  const ancestors = [...holder.ancestors];
  trace.reflexive = true;
  if (ancestors.some(({ missing }) => missing)) return undefined;
  // PHP calls no magic method for a dynamic property that exists, so only declared ones count.
  if (name instanceof OtherName) {
    const declared = ancestors.flatMap(({ fields }) => [...fields.keys()]);
    return differsFromAll(frame, name, declared);
  }
  if (typeof name !== 'string') return undefined;
  noteMember(frame, name);
  const field = holder.findField(name);
  if (!field || (field.facts.visibility === 'private' && !holder.sharesScopeWith(field.owner))) return false;
  trace.matched = true;
  return true;
}

/** `property_exists($this)`. From a parent's own code it also sees that parent's private field, if it has a value. */
export function objectHasProperty(frame: Frame, name: Known | undefined): boolean | undefined {
  const { instance, project } = frame.question;
  const declared = hasProperty(frame, instance, name);
  const field = declared && typeof name === 'string' ? instance.findField(name) : undefined;
  if (field?.facts.visibility === 'private' && !alwaysHasValue(field, project)) frame.trace.lookups.identity = true;
  return declared === false && typeof name === 'string' ? hasVisibleField(frame, name) : declared;
}

/** A key of `get_object_vars($this)`, which leaves out the fields that are hidden or have no value. */
export function hasVisibleField(frame: Frame, name: Known | undefined): boolean | undefined {
  const { question, scope, trace } = frame;
  const { instance, project } = question;
  if (typeof name !== 'string') return hasProperty(frame, instance, name);
  noteMember(frame, name);
  const field = visibleField(instance, scope, name);
  trace.reflexive = true;
  if (!field || field.facts.static) return false;
  trace.matched = true;
  return alwaysHasValue(field, project) || undefined;
}

/** The spelling under which code asks for `getPageCount()`: `pageCount`, unless only `page_count` is seen. */
function likelyName({ question: { project } }: Frame, suffix: string, { exact }: OtherName): string {
  const camel = /^[A-Z]+$/.test(suffix) ? lower(suffix) : lcfirst(suffix);
  const snake = lower(camel.replace(/(?<=[a-z0-9])(?=[A-Z])/g, '_'));
  const { foreignUses } = project.catalogue;
  return !exact && foreignUses.has(snake) && !foreignUses.has(camel) ? snake : camel;
}

/** `method_exists`. Method names ignore case, so other spellings of a known name may always exist. */
export function hasMethod(frame: Frame, name: Known | undefined): boolean | undefined {
  const { instance } = frame.question;
  const ancestors = [...instance.ancestors];
  if (name instanceof OtherName) noteMethodNames(frame, name, ancestors);
  if (typeof name === 'string') noteMember(frame, name);
  if (typeof name !== 'string' || ancestors.some(({ missing }) => missing)) return undefined;
  if (!instance.findMethod(lower(name))) return false;
  frame.trace.matched = true;
  return true;
}

/** Notes the names for which a pattern such as `get…` spells a method of the classes. */
function noteMethodNames(frame: Frame, pattern: OtherName, classes: ClassInfo[]): void {
  const { prefix, suffix } = pattern;
  if (!prefix && !suffix) return;
  const key = JSON.stringify(pattern);
  for (const owner of classes) {
    const byPattern = cached(methodNames, owner, () => new Map<string, string[]>());
    for (const name of cached(byPattern, key, () => namesSpelling(frame, pattern, owner))) frame.trace.names.add(name);
  }
}

const methodNames = new WeakMap<ClassInfo, Map<string, string[]>>();

function namesSpelling(frame: Frame, pattern: OtherName, { methods }: ClassInfo): string[] {
  const { prefix } = pattern;
  return [...methods.values()].flatMap(({ facts }) => {
    if (!facts.key.startsWith(lower(prefix)) || facts.name.startsWith('__')) return [];
    const rest = pattern.nameIn(prefix + facts.name.slice(prefix.length));
    return rest && isIdentifier(rest) ? [likelyName(frame, rest, pattern)] : [];
  });
}

/** Whether the field's type rules out null, and it is never read uninitialised. */
export function isNeverNull({ question: { project } }: Pick<Frame, 'question'>, field: Field): boolean {
  const { type } = field.facts;
  return !!type && !project.proof.fits(['null'], provenBy(type.ref, field.owner)) && alwaysHasValue(field, project);
}
