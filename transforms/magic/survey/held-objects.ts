import { isConstant, isThis, unwrapped } from '../../../src/facts/summary/state/shapes.js';
import { isFilledFromOutside } from '../../../src/guards/initialisation.js';
import type { Expression, Node } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import type { Method, Use } from '../../../src/project/model.js';
import { provenBy, type Proven } from '../../../src/types/proof/proof.js';
import { defaultNode, methodFrom, scopeOf } from '../../../src/rewrite/specialiser/expressions/members.js';
import type { Slot } from '../../../src/rewrite/specialiser/frame.js';
import { withoutNull } from '../../../src/rewrite/typing/property-type.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { methodNode } from '../../../src/rewrite/specialiser/syntax.js';
import { probe, storageOf, type Behaviour } from './behaviour.js';
import { isPropertyMagic } from './project-view.js';
import { alwaysThrows, isParameter, ownCallName, resultsOf, slotOf } from './reading.js';
import { assignedTo, slotWrites, type SlotWrite } from './slot-writes.js';

/** `$object->name['key'] = 1` reaches an object through `__get` and through a property alike, but never an array. */

const DEEPEST_CALL = 6;

function isObjectType(type: Proven): boolean {
  return type.length > 0 && type.every((part) => part.startsWith('\\') || part === 'object');
}

/** Whether an expression of the method is an object by its form, or by the return type of what it calls. */
function makesObject(expression: Expression, method: Method | undefined, behaviour: Behaviour): boolean {
  const { instance } = behaviour;
  const node = unwrapped(expression);
  if (node.kind === 'new' || isThis(node) || (node.kind === 'construct' && node.keyword === 'clone')) return true;
  const name = ownCallName(node);
  const callee = method && name !== undefined ? methodFrom(instance, scopeOf(method, instance), name) : undefined;
  return !!callee?.facts.returnType && isObjectType(provenBy(callee.facts.returnType.ref, callee.owner));
}

/** Whether `__set` is only given objects for the name, or lets nothing else pass. */
function takesOnlyObjects(set: Residual, { service }: Behaviour, assignments: Use[]): boolean {
  const { project, instance } = service.question;
  const rejected = [new Map(), null, '', 'text', 0, 1, true, false];
  if (rejected.every((value) => alwaysThrows(probe(service, set, { value })))) return true;
  const isCalledByName = project.catalogue.calls('__set').some(({ scope }) => !isPropertyMagic(scope));
  const givesObject = (use: Use): boolean => isObjectType(project.proof.written(use));
  return !project.isPublished(instance) && !isCalledByName && assignments.every(givesObject);
}

function storesObject({ value, type, residual }: SlotWrite, behaviour: Behaviour, assignments: Use[]): boolean {
  if (type && isObjectType(type)) return true;
  if (!value) return false;
  if (makesObject(value, residual?.method, behaviour)) return true;
  if (!residual || residual !== behaviour.service.set || !isParameter(value, residual)) return false;
  const reassigns = (node: Node): boolean => node.kind === 'assign' && isParameter(node.target, residual);
  return !findNode(residual.statements, reassigns) && takesOnlyObjects(residual, behaviour, assignments);
}

function calleeOf(node: Expression, caller: Method, { instance }: Behaviour): Method | undefined {
  const scope = scopeOf(caller, instance);
  const name = ownCallName(node);
  if (name !== undefined) return methodFrom(instance, scope, name);
  const isOnParent = node.kind === 'staticCall' && node.class.kind === 'name' && /^parent$/i.test(node.class.text);
  return isOnParent && node.name.kind === 'identifier' && scope.parent
    ? methodFrom(scope.parent, scope.parent, node.name.text)
    : undefined;
}

/** Whether the method assigns the slot on every path, itself, in a callee or through `__set`. */
function fills(method: Method | undefined, slot: Slot, behaviour: Behaviour, depth = 0): boolean {
  if (!method || depth > DEEPEST_CALL) return false;
  const { service, name, field } = behaviour;
  const setFills = !field && service.set?.statements.some((statement) => assigns(statement, slot));
  for (const statement of methodNode(service.question.project, method)?.body?.statements ?? []) {
    if (statement.kind !== 'expression') {
      if (findNode(statement, ({ kind }) => kind === 'return')) return false;
      continue;
    }
    if (assigns(statement, slot) || (setFills && assigns(statement, { field: name }))) return true;
    if (fills(calleeOf(statement.expression, method, behaviour), slot, behaviour, depth + 1)) return true;
  }
  return false;
}

function assigns(statement: Node | undefined, slot: Slot): boolean {
  if (statement?.kind === 'expression') return !!assignedTo(slot, statement.expression);
  return statement?.kind === 'return' && !!statement.value && !!assignedTo(slot, unwrapped(statement.value));
}

function startsEmpty({ key }: Slot, initial: Expression | undefined): boolean {
  if (!initial || isConstant(initial, 'null')) return true;
  if (key === undefined || initial.kind !== 'array') return false;
  return initial.items.every(
    (item) => item?.key?.kind === 'string' && (item.key.value !== key || isConstant(item.value, 'null')),
  );
}

function holdsObject(slot: Slot, behaviour: Behaviour, get: Residual, assignments: Use[]): boolean {
  const { service, instance } = behaviour;
  const storage = storageOf({ service, slot });
  const type = slot.key === undefined && storage?.facts.type && provenBy(storage.facts.type.ref, storage.owner);
  const isFilledByRead = (): boolean =>
    assigns(probe(service, get, { assumed: { slot, isNull: true } }).statements[0], slot);
  if (type && (isObjectType(type) || (isObjectType(withoutNull(type)) && isFilledByRead()))) return true;
  if (!storage || storage.facts.promoted || isFilledFromOutside(storage, service.question.project)) {
    return false;
  }
  const writes = slotWrites(service, slot, storage);
  if (!writes.every((write) => write.isWithin || storesObject(write, behaviour, assignments))) return false;
  if (fills(instance.findMethod('__construct'), slot, behaviour)) return true;
  // A write within a slot that is still empty would make an array of it.
  if (writes.some(({ isWithin }) => isWithin) || !startsEmpty(slot, defaultNode(service, storage))) return false;
  return isFilledByRead();
}

/** Whether every read of the name gives an object. `assignments` are the uses that reach `__set`. */
export function givesObject(behaviour: Behaviour, assignments: Use[]): boolean {
  const { get } = behaviour.service;
  if (!get) return false;
  const isHeld = (result: Expression): boolean => {
    const slot = slotOf(result.kind === 'assign' ? result.target : result);
    return !!slot && holdsObject(slot, behaviour, get, assignments);
  };
  return resultsOf(get).every((result) => makesObject(result, get.method, behaviour) || isHeld(result));
}
