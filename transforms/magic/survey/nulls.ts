import type { Value } from '../../../src/facts/facts.js';
import type { Expression } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import { callsIn, usesIn, type Method, type SourceFile, type Use } from '../../../src/project/model.js';
import { isProven, provenBy } from '../../../src/types/proof/proof.js';
import { NULL, OPEN } from '../../../src/types/type.js';
import { tableOf } from '../../../src/rewrite/specialiser/expressions/lookups.js';
import { defaultNode } from '../../../src/rewrite/specialiser/expressions/members.js';
import { sameSlot } from '../../../src/rewrite/specialiser/frame.js';
import { functionName } from '../../../src/rewrite/specialiser/syntax.js';
import { isMagic, mayLose } from '../../../src/rewrite/specialiser/tables.js';
import { accepts, hasValue, probe, storageOf, type Behaviour } from './behaviour.js';
import { alwaysThrows, mayThrow, onlyResult, slotOf } from './reading.js';

/**
 * `isset` on a property is false for null, where `__isset` often said true. These find out whether null is seen to
 * occur.
 */

function constructors({ instance }: Behaviour): Method[] {
  return [...instance.ancestors].flatMap(({ methods }) => methods.get('__construct') ?? []);
}

function namesIt({ name }: Behaviour, file: SourceFile, value: Value | undefined): boolean {
  const term = file.term(value ?? 0);
  return term[0] === 'string' && term[1] === name;
}

/** The expression that the slot starts with, where its declaration gives one. */
export function initialNode(behaviour: Behaviour): Expression | undefined {
  const { service, slot } = behaviour;
  const storage = storageOf(behaviour);
  const initial = storage && defaultNode(service, storage);
  if (slot?.key === undefined) return initial;
  return initial?.kind === 'array'
    ? initial.items.findLast((item) => item?.key?.kind === 'string' && item.key.value === slot.key)?.value
    : undefined;
}

/** The writes to the slot that do not pass through a magic method. */
function rawWrites(behaviour: Behaviour): Use[] {
  const { service, slot } = behaviour;
  const { project } = service.question;
  const storage = storageOf(behaviour);
  if (!storage) return [];
  const uses =
    slot?.key === undefined
      ? project.usesOf(storage)
      : (tableOf(service, storage).written.get(slot.key) ?? []).map(({ use }) => use);
  return uses.filter(({ facts, scope }) => facts.value !== undefined && !isMagic(scope));
}

function isSetByConstructor(behaviour: Behaviour): boolean {
  const raw = rawWrites(behaviour);
  return constructors(behaviour).some(
    (constructor) =>
      raw.some(({ scope }) => scope === constructor) ||
      usesIn(constructor).some(({ facts }) => facts.own && facts.name === behaviour.name && facts.access === 'write') ||
      callsIn(constructor).some(({ file, facts }) => facts.name === '__set' && namesIt(behaviour, file, facts.args[0])),
  );
}

/** Whether a get hook finds the slot there, and so raises no warning for a missing key. */
export function isPresent(behaviour: Behaviour): boolean {
  const { service, slot } = behaviour;
  const storage = storageOf(behaviour);
  if (!storage || slot?.key === undefined) {
    return !!storage && (storage === behaviour.field || hasValue(storage, service));
  }
  return initialNode(behaviour) ? !mayLose(tableOf(service, storage), slot.key) : isSetByConstructor(behaviour);
}

/** Whether the slot is never seen to hold null. `writes` are those through `__set`. */
export function holdsValue(behaviour: Behaviour, writes: Use[]): boolean {
  const { service, slot } = behaviour;
  const { project } = service.question;
  const storage = storageOf(behaviour);
  if (!storage || !isPresent(behaviour)) return false;
  const type =
    slot?.key === undefined && storage.facts.type ? provenBy(storage.facts.type.ref, storage.owner) : undefined;
  if (type && isProven(type) && !type.includes('null')) return hasValue(storage, service);
  const initial = initialNode(behaviour);
  const startsNull = !initial || (initial.kind === 'constant' && /^\\?null$/i.test(initial.name.text));
  if (startsNull && !isSetByConstructor(behaviour)) return false;
  if (slot?.key !== undefined && tableOf(service, storage).opened) return false;
  const flagsOf = (file: SourceFile, value: Value | undefined, isElement = false): number => {
    const stored = project.typeOf(file, value ?? 0);
    return (isElement ? stored.element?.flags : stored.flags) ?? OPEN;
  };
  if (rawWrites(behaviour).some(({ file, facts }) => flagsOf(file, facts.value, slot?.key !== undefined) & NULL)) {
    return false;
  }
  const givenNull = accepts(behaviour) && service.set ? probe(service, service.set, { value: null }) : undefined;
  if (!givenNull || alwaysThrows(givenNull)) return true;
  const calls = project.catalogue
    .calls('__set')
    .filter(({ scope }) => !isMagic(scope) && scope.owner?.overlaps(behaviour.instance));
  const given = [
    ...writes.map(({ file, facts }) => flagsOf(file, facts.value)),
    ...calls.map(({ file, facts }) => flagsOf(file, facts.args[1])),
  ];
  return !given.some((flags) => flags & (mayThrow(givenNull) ? NULL : NULL | OPEN));
}

const HARMLESS_FUNCTION =
  /^(?:count|strlen|[lr]?trim|[lu]cfirst|strto(?:lower|upper)|sprintf|implode|round|abs|array_sum)$/;

function isNeverNull(expression: Expression): boolean {
  const hasEffect = findNode(
    expression,
    (node) =>
      /^(?:assign|update|new|methodCall|staticCall|match|construct)$/.test(node.kind) ||
      (node.kind === 'call' && !HARMLESS_FUNCTION.test(functionName(node) ?? '')),
  );
  return (
    !hasEffect &&
    (/^(?:string|template|number|array|cast|unary|instanceof|call)$/.test(expression.kind) ||
      (expression.kind === 'binary' && expression.operator !== '??'))
  );
}

/** Whether a read is seen to give a value other than null, with no effect. */
export function yieldsValue(behaviour: Behaviour, writes: Use[]): boolean {
  const { service, slot } = behaviour;
  const direct = service.get && onlyResult(service.get);
  if (direct && isNeverNull(direct)) return true;
  const result = service.get && slot && onlyResult(probe(service, service.get, { assumed: { slot, isNull: false } }));
  return !!result && (sameSlot(slotOf(result), slot) || isNeverNull(result)) && holdsValue(behaviour, writes);
}
