import { replace, type Edit } from '../../../edit/edit.js';
import type { Node, PropertyFetch } from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import { usesIn } from '../../../project/model.js';
import { copyOf, sameSlot, type Frame, type Slot } from '../frame.js';
import { expressionText } from '../printing.js';
import { fold } from './operands.js';

/**
 * In `__set`, a read of the name that is being set goes to `__get`. In the set hook it would mean the property's own
 * storage, so the code of `__get` takes its place.
 */

function isPlainRead({ method, question }: Frame, node: PropertyFetch): boolean {
  const use = usesIn(method).find(({ facts }) => facts.start === node.name.start);
  if (!use || use.scope !== method) return false;
  const { access, argument } = use.facts;
  return argument ? question.project.takesByReference(use.file, argument) === false : access === 'read';
}

/** Whether a statement that has run before the node assigns the slot, and nothing in the method unsets anything. */
function followsWrite(frame: Frame, node: PropertyFetch, slot: Slot | undefined): boolean {
  const around = frame.syntax.nodesAround(node.start);
  const method = around.findLast(({ kind }) => kind === 'method');
  if (!method || findNode(method, ({ kind }) => kind === 'unset')) return false;
  const writes = (statement: Node): boolean => {
    if (statement.kind !== 'expression' || statement.expression.kind !== 'assign') return false;
    return statement.end <= node.start && sameSlot(fold(frame, statement.expression.target).slot, slot);
  };
  return around.some((outer) => 'statements' in outer && outer.statements.some(writes));
}

/** Without braces, a string takes `$this->name` and nothing after it. */
function isBareInString({ syntax }: Frame, node: PropertyFetch): boolean {
  const around = syntax.nodesAround(node.start);
  const isBraced = syntax.source[node.start - 1] === '{' && syntax.source[node.end] === '}';
  return !isBraced && around[around.indexOf(node) - 1]?.kind === 'template';
}

/** The edit that replaces `$this->name`, where the name is the one that is being served. */
export function readBackEdit(frame: Frame, node: PropertyFetch): Edit | undefined {
  const { readBack, inPlace, dissolved } = frame.question;
  const isInSet = frame.stack.every(({ facts }) => facts.key === '__set');
  if (inPlace || !isInSet || !isPlainRead(frame, node)) return undefined;
  frame.trace.readsBack = true;
  if (!readBack) return undefined;
  const { code, frame: origin, needsWrite } = readBack;
  const { slot } = code;
  if (needsWrite && !followsWrite(frame, node, slot)) return undefined;
  if (slot?.key !== undefined && dissolved?.has(slot.field)) return replace(node, `$this->${slot.key}`);
  const isNear = origin.method.file === frame.method.file;
  if (slot) {
    const read = isNear ? copyOf(code) : expressionText(origin, code);
    return isBareInString(frame, node) ? replace(node, '{', read, '}') : replace(node, read);
  }
  if (!isNear || frame.syntax.nodesAround(node.start).some(({ kind }) => kind === 'template')) return undefined;
  const isTight = code.node.kind === 'call' || code.node.kind === 'methodCall';
  return isTight ? replace(node, copyOf(code)) : replace(node, '(', copyOf(code), ')');
}
