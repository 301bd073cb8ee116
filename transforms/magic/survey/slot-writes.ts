import { UNKNOWN } from '../../../src/facts/facts.js';
import type { Expression, Node } from '../../../src/php/nodes.js';
import { walk } from '../../../src/php/walk.js';
import { isWrite, type Field, type Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import type { Proven } from '../../../src/types/proof/proof.js';
import { sameSlot, type Slot } from '../../../src/rewrite/specialiser/frame.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { surroundings } from '../../../src/rewrite/specialiser/syntax.js';
import { groupsOf } from './groups.js';
import { isPropertyMagic } from './project-view.js';
import { slotOf, touchesOf } from './reading.js';
import { reachesAnyField, residualsOf, surveyOf, type Service } from './survey.js';

/** Code that may change a slot. With none of these keys, it may leave anything there. */
export interface SlotWrite {
  /** It writes an element of what the slot holds. */
  isWithin?: boolean;
  value?: Expression;
  /** What PHP guarantees of the value. */
  type?: Proven;
  /** The magic code in which it stands. */
  residual?: Residual;
}

/** What an assignment puts into the slot, be it as one item of a whole array. */
export function assignedTo(slot: Slot, node: Node | undefined): Expression | undefined {
  if (node?.kind !== 'assign' || (node.operator !== '=' && node.operator !== '??=')) return undefined;
  const target = slotOf(node.target);
  if (sameSlot(target, slot)) return node.value;
  if (!sameSlot(target, { field: slot.field }) || node.value.kind !== 'array') return undefined;
  const { items } = node.value;
  if (!items.every((item) => item?.key?.kind === 'string')) return undefined;
  return items.findLast((item) => item?.key?.kind === 'string' && item.key.value === slot.key)?.value;
}

/** Reads a change from the fetch of the slot's field and the nodes around it, the innermost first. */
function writeAt(slot: Slot, [fetch, ...around]: Node[]): SlotWrite | undefined {
  const [element] = around;
  const isElement = slot.key !== undefined && element?.kind === 'offset' && element.base === fetch;
  if (isElement && element.offset?.kind !== 'string') return {};
  if (isElement && element.offset?.kind === 'string' && element.offset.value !== slot.key) return undefined;
  const [place, parent] = isElement ? around : [fetch, element];
  return parent?.kind === 'offset' && parent.base === place ? { isWithin: true } : { value: assignedTo(slot, parent) };
}

/** For an element write, the facts hold an array of what is stored. */
function storedType({ file, facts }: Use, { key }: Slot, { proof }: Project): Proven | undefined {
  if (facts.value === undefined) return undefined;
  if (key === undefined) return proof.of(file, facts.value);
  const term = file.term(facts.value);
  return facts.access === 'indirect-write' && term[0] === 'array' ? proof.of(file, term[1] ?? UNKNOWN) : undefined;
}

function writesOutsideMagic({ question: { project, instance } }: Service, slot: Slot, storage: Field): SlotWrite[] {
  const applies = ({ facts, scope }: Use): boolean =>
    !facts.own || !scope.owner || (instance.is(scope.owner) && !isPropertyMagic(scope));
  const mayWrite = (use: Use): boolean =>
    isWrite(use) || (!!use.facts.argument && project.takesByReference(use.file, use.facts.argument) !== false);
  return project
    .usesOf(storage)
    .filter((use) => applies(use) && mayWrite(use))
    .flatMap((use) => {
      const write = writeAt(slot, surroundings(project, use));
      return write?.value ? { ...write, type: storedType(use, slot, project) } : (write ?? []);
    });
}

function writesIn(residual: Residual, slot: Slot): SlotWrite[] {
  const parents = new Map<Node, Node>();
  walk(residual.statements, (node) => {
    if (node.kind === 'offset') parents.set(node.base, node);
    if (node.kind === 'assign') parents.set(node.target, node);
  });
  return touchesOf(residual)
    .filter(({ field, access }) => access !== 'read' && (field === slot.field || reachesAnyField(residual, field)))
    .flatMap(({ node }) => {
      const parent = parents.get(node);
      const around = [node, parent, parent && parents.get(parent)].filter((outer) => outer !== undefined);
      const write = writeAt(slot, around);
      return write ? { ...write, residual } : [];
    });
}

/** All that may change the slot on an object of the service's class: its own code, and its magic for any name. */
export function slotWrites(service: Service, slot: Slot, storage: Field): SlotWrite[] {
  const { project, instance } = service.question;
  const group = groupsOf(project).get(instance);
  if (!group) return [{}];
  const siblings = surveyOf(project, group).all.filter(({ question }) => question.instance === instance);
  const residuals = [...new Set([service, ...siblings])].flatMap(residualsOf);
  return [...writesOutsideMagic(service, slot, storage), ...residuals.flatMap((residual) => writesIn(residual, slot))];
}
