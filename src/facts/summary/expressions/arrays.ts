import { cached } from '../../../base/maps.js';
import type { ArrayItem, ArrayLiteral } from '../../../php/nodes.js';
import { isBuiltinClass } from '../../builtins/signatures.js';
import { NULL, SAME_NAME, type Value } from '../../facts.js';
import { hasAccessorPrefix, isName, lower } from '../../type-ref.js';
import { evaluateCallableArray } from '../calls/named-methods.js';
import { recordOption } from '../state/literals.js';
import { mentionString } from '../state/mentions.js';
import type { Recorder } from '../state/recorder.js';
import { evaluate, READ, type Scope } from '../state/scope.js';
import { literalKey } from '../state/shapes.js';
import { evaluateKey } from './strings.js';

/** Elements beyond this many distinct strings are just strings: such an array is data, not a list of names. */
const MOST_NAMES = 60;

/** This many tables make a list of PHP's own classes. */
const FEWEST_TABLES = 10;

/** The class in `'SplFileInfo' => ['getPath' => 'string']`. */
function classOfTable(item: ArrayItem | null): string | undefined {
  if (item?.key?.kind !== 'string' || item.value.kind !== 'array' || !/^[A-Z]/.test(item.key.value)) return undefined;
  const isTable = item.value.items.every((entry) => entry?.key?.kind === 'string' && entry.value.kind === 'string');
  return isTable ? item.key.value : undefined;
}

/** Such tables speak of no method of the project. Where most are of PHP's classes, the rest are of its extensions. */
function findMemberTables({ items }: ArrayLiteral): (ArrayItem | null)[] {
  const tables = items.filter((item) => classOfTable(item) !== undefined);
  const known = tables.filter((item) => isBuiltinClass(lower(classOfTable(item) ?? '')));
  if (known.length < FEWEST_TABLES || known.length * 2 < items.length) return known;
  return tables.filter((item) => !classOfTable(item)?.includes('\\'));
}

function isTuple({ items }: ArrayLiteral): boolean {
  if (items.length < 2 || items.length > 5 || !items.every(isPositional)) return false;
  if (items.some((item) => item?.value.kind !== 'string' && item?.value.kind !== 'number')) return true;
  // The name of an accessor beside other texts makes a row of a table, not a list of names.
  const texts = items.map((item) => (item?.value.kind === 'string' ? item.value.value : ''));
  return texts.some((text) => hasAccessorPrefix(text) && isName(text)) && !texts.every(isName);
}

function isPositional(item: ArrayLiteral['items'][number]): boolean {
  if (!item || item.key || item.spread) return false;
  return !item.byReference || (item.value.kind === 'variable' && item.value.name === 'this');
}

export function evaluateArray(scope: Scope, node: ArrayLiteral): Value {
  const { recorder } = scope;
  if (node.items.length === 0) return recorder.array();
  const callable = evaluateCallableArray(scope, node);
  if (callable !== undefined) return callable;
  if (isTuple(node)) return recorder.tuple(node.items.map((item) => (item ? evaluate(scope, item.value) : NULL)));
  const tables = findMemberTables(node);
  // A value that stands under two keys counts as under any.
  const elements = new Map<Value, string>();
  for (const item of node.items) {
    if (!item) continue;
    if (item.key) evaluateKey(scope, item.key);
    if (item.key?.kind === 'string') recordOption(scope, item.key.value, item.value);
    if (tables.includes(item)) {
      elements.set(recorder.array(recorder.type('string')), '');
      continue;
    }
    if (item.value.kind === 'string' && elements.size > MOST_NAMES) {
      mentionString(recorder, item.value.value, item.start, false);
      elements.set(recorder.type('string'), '');
      continue;
    }
    const value = evaluate(scope, item.value, item.byReference ? { access: 'reference' } : READ);
    const key = elements.has(value) || recorder.isScalar(value) ? '' : literalKey(item.key);
    if (item.spread) elements.set(recorder.element(value), SAME_NAME);
    else elements.set(value, key);
  }
  const values = [...elements.keys()];
  const keys = [...elements.values()];
  if (values.length > MOST_NAMES) return recorder.array(recorder.unionOf(values));
  const names = keyNamesOf(scope, node);
  if (names) return withSpeltKeys(scope, recorder.keyed(['array', ...values], keys), names);
  return keys.some(Boolean) ? recorder.keyed(['array', ...values], keys) : recorder.arrayOf(values);
}

/** A computed member, or a call such as `->add($field, ...)` in a loop over keys. */
const COMPUTED_MEMBER = /->[{$]|\bas (\$\w+) =>[^]{0,400}?->\w+\(\1,/;
const computingFiles = new WeakMap<Recorder, boolean>();

/** The keys of a short table, in a file that may make the name of a member from them. */
function keyNamesOf({ recorder }: Scope, { items }: ArrayLiteral): string[] | undefined {
  if (items.length > MOST_NAMES || !items.every((item) => item?.key?.kind === 'string')) return undefined;
  if (!cached(computingFiles, recorder, () => COMPUTED_MEMBER.test(recorder.source))) return undefined;
  return items.map((item) => (item?.key?.kind === 'string' && isName(item.key.value) ? item.key.value : '*'));
}

function withSpeltKeys({ recorder }: Scope, array: Value, names: string[]): Value {
  recorder.facts.literals.spellings.push([array, 'keys', names.map((name) => recorder.add(['string', name]))]);
  return array;
}
