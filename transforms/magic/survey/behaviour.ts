import { cached } from '../../../src/base/maps.js';
import { isConstant } from '../../../src/facts/summary/state/shapes.js';
import { lower } from '../../../src/facts/type-ref.js';
import { alwaysHasValue } from '../../../src/guards/initialisation.js';
import type { Expression } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import type { ClassInfo, Field, Method } from '../../../src/project/model.js';
import { provenBy, UNPROVEN } from '../../../src/types/proof/proof.js';
import { methodFrom, scopeOf, visibleField } from '../../../src/rewrite/specialiser/expressions/members.js';
import { allSteps, sameSlot, type Question, type Slot } from '../../../src/rewrite/specialiser/frame.js';
import { specialise, type Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { changedBy } from '../../../src/rewrite/specialiser/syntax.js';
import { truthOf, type Known } from '../../../src/rewrite/specialiser/values.js';
import { withoutComputedUnsets } from './project-view.js';
import {
  alwaysThrows,
  isParameter,
  onlyEffect,
  onlyResult,
  ownCallName,
  resultsOf,
  slotOf,
  touchesOf,
} from './reading.js';
import { residualsOf, type Service } from './survey.js';

/** What a service comes down to. */
export interface Behaviour {
  service: Service;
  instance: ClassInfo;
  name: string;
  /** The field that has the name today. */
  field: Field | undefined;
  /** Where the value is kept, if in one place. */
  slot: Slot | undefined;
  /** `plain` reads or writes the slot and does nothing else. */
  read: 'none' | 'plain' | 'logic';
  write: 'absent' | 'rejected' | 'plain' | 'logic';
  /** The methods that the magic methods only hand over to. */
  getter?: Method;
  setter?: Method;
  /** A magic method singles the name out. */
  isNamed: boolean;
}

/** Specialises the method of a residual again, with more that is known. */
export function probe(
  { question }: Service,
  { method }: Residual,
  known: Pick<Question, 'assumed' | 'value'>,
): Residual {
  return specialise(method, { ...question, ...known });
}

/** The constant that code only returns. */
export function constantResult({ steps: [first, ...others] }: Residual): Known | undefined {
  if (first?.kind !== 'return' || others.length > 0) return undefined;
  return first.code ? first.code.value : null;
}

const behaviours = new WeakMap<Service, Behaviour>();

export function behaviourOf(service: Service): Behaviour {
  return cached(behaviours, service, () => {
    const { instance } = service.question;
    const name = typeof service.question.name === 'string' ? service.question.name : '';
    const behaviour: Behaviour = {
      service,
      instance,
      name,
      field: instance.findField(name),
      slot: undefined,
      read: 'none',
      write: 'absent',
      isNamed: isNamedIn(service),
    };
    if (service.get) readGet(behaviour, service.get);
    if (service.set) readSet(behaviour, service.set);
    return behaviour;
  });
}

export function isNamedIn(service: Service): boolean {
  const traces = residualsOf(service).map(({ trace }) => trace);
  if (traces.some(({ compared }) => compared)) return true;
  return traces.some(({ matched }) => matched) && !traces.some(({ doubt }) => doubt);
}

export function isServed({ read, isNamed }: Behaviour): boolean {
  return read !== 'none' && isNamed;
}

export function accepts({ write }: Behaviour): boolean {
  return write === 'plain' || write === 'logic';
}

/** The declaration behind a slot, as the magic method sees it. */
export function storageOf({ service: { get }, slot }: Pick<Behaviour, 'service' | 'slot'>): Field | undefined {
  return slot && get?.fieldNamed(slot.field);
}

/**
 * Whether a read of the field never finds it unset. `unset($this->$name)` counts only where it is run for this
 * very name.
 */
export function hasValue(field: Field, { unset, question }: Service): boolean {
  const isUnset = !!unset && touchesOf(unset).some((touch) => touch.field === field.facts.name);
  return !isUnset && alwaysHasValue(field, withoutComputedUnsets(question.project));
}

function delegate({ instance }: Behaviour, { method }: Residual, call: Expression | undefined): Method | undefined {
  const name = ownCallName(call);
  return name === undefined ? undefined : methodFrom(instance, scopeOf(method, instance), name);
}

/** Whether an accessor only passes the field's value on, and its own type converts nothing. */
function isTransparent({ field, name, service }: Behaviour, { facts, owner }: Method): boolean {
  const stated = facts.parameters.length > 0 ? facts.parameters[0]?.type : facts.returnType;
  const { instance, project } = service.question;
  if (!field || facts.accessor?.body?.plain !== name || facts.visibility === 'private') return false;
  if (visibleField(instance, owner, name) !== field) return false;
  if (!stated) return true;
  const stored = field.facts.type ? provenBy(field.facts.type.ref, field.owner) : UNPROVEN;
  return project.proof.same(provenBy(stated.ref, owner), stored);
}

function readGet(behaviour: Behaviour, get: Residual): void {
  const { name, service } = behaviour;
  const result = onlyResult(get);
  const missingKeys = allSteps(get.steps).filter(
    (step) => step.kind === 'return' && step.code?.exists === false,
  ).length;
  if (resultsOf(get).filter((value) => !isConstant(value, 'null')).length === missingKeys) return;
  const getter =
    result?.kind === 'methodCall' && result.args.items.length === 0 ? delegate(behaviour, get, result) : undefined;
  if (getter?.facts.parameters.some((parameter) => !parameter.default && !parameter.variadic)) return;
  const slot = slotRead(get, name);
  // While `__get` runs for a name, reading that name again only fails.
  if (slotOf(result)?.field === name && !storageOf({ service, slot })) return;
  behaviour.getter = getter;
  if (getter && isTransparent(behaviour, getter)) {
    behaviour.read = 'plain';
    behaviour.slot = { field: name };
    return;
  }
  const storage = storageOf({ service, slot });
  const isPlain = slot && storage && (slotOf(result) || isGuardedRead(service, get, slot, storage));
  behaviour.read = isPlain ? 'plain' : 'logic';
  behaviour.slot = slot;
}

/**
 * The slot that the code only returns, or else one of that name which it touches, or else the first that it
 * returns.
 */
function slotRead(get: Residual, name: string): Slot | undefined {
  const slots = touchesOf(get).flatMap(({ field, key }): Slot[] => (field === undefined ? [] : [{ field, key }]));
  const named = slots.find(({ field, key }) => key === name || field === name);
  const own = named?.field === name ? { field: name } : named;
  return slotOf(onlyResult(get)) ?? own ?? resultsOf(get).map(slotOf).find(Boolean);
}

/** Whether the code comes down to `isset($this->x) ? $this->x : null`, over a field that always has a value. */
function isGuardedRead(service: Service, get: Residual, slot: Slot, storage: Field): boolean {
  if (slot.key !== undefined || !hasValue(storage, service)) return false;
  const assuming = (isNull: boolean): Residual => probe(service, get, { assumed: { slot, isNull } });
  return constantResult(assuming(true)) === null && sameSlot(slotOf(onlyResult(assuming(false))), slot);
}

function readSet(behaviour: Behaviour, set: Residual): void {
  const effect = onlyEffect(set);
  const target =
    effect?.kind === 'assign' && effect.operator === '=' && isParameter(effect.value, set)
      ? slotOf(effect.target)
      : undefined;
  // While `__set` runs for a name, writing that name again is what PHP does without `__set`.
  if (!behaviour.field && sameSlot(target, { field: behaviour.name })) return;
  const isCall =
    effect?.kind === 'methodCall' && effect.args.items.length === 1 && isParameter(effect.args.items[0]?.value, set);
  behaviour.setter = isCall ? delegate(behaviour, set, effect) : undefined;
  const stores =
    behaviour.setter && isTransparent(behaviour, behaviour.setter)
      ? { field: behaviour.name }
      : target && set.fieldNamed(target.field) && target;
  if (sameSlot(stores, behaviour.slot)) behaviour.write = 'plain';
  else behaviour.write = rejects(set) ? 'rejected' : 'logic';
}

const COMPLAINT = /throw|error|fail|warn|deny|denied|read_?only|immutable/;

/** Code that throws, warns or does nothing, and changes nothing. */
function rejects(set: Residual): boolean {
  const { statements, parameter, steps } = set;
  if (findNode(statements, (node) => changedBy(node).some((target) => target.kind !== 'variable'))) return false;
  if (alwaysThrows(set) || steps.some((step) => step.kind === 'expression' && step.code.unmatched)) return true;
  return !findNode(
    statements,
    (node) =>
      (node.kind === 'variable' && node.name === parameter) || !COMPLAINT.test(lower(ownCallName(node) ?? 'throw')),
  );
}

/** When `isset` is true of the name today. `stored` is whenever the bag has the key. */
export function presenceOf({
  service,
  slot,
}: Behaviour): 'absent' | 'never' | 'always' | 'stored' | 'not-null' | 'logic' {
  const { isset } = service;
  if (!isset) return 'absent';
  const answer = truthOf(constantResult(isset));
  if (answer !== undefined) return answer ? 'always' : 'never';
  const assuming = (isNull: boolean): boolean | undefined =>
    slot && truthOf(constantResult(probe(service, isset, { assumed: { slot, isNull } })));
  const whenNull = assuming(true);
  if (whenNull === undefined || !assuming(false)) return 'logic';
  return whenNull ? 'stored' : 'not-null';
}

/** The same for two classes that one declaration can serve. */
export function signatureOf({ read, write, slot, service }: Behaviour): string {
  const code = (residual: Residual | undefined): string => {
    const dependsOnClass = /self|parent|__class__/i.test(residual?.text ?? '');
    return `${residual?.signature} ${dependsOnClass ? residual?.method.owner.name : ''}`;
  };
  return JSON.stringify([
    read === 'plain' ? slot : code(service.get),
    write === 'logic' ? code(service.set) : write === 'plain',
  ]);
}
