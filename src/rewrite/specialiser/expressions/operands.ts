import type { Edit } from '../../../edit/edit.js';
import type { Expression } from '../../../php/nodes.js';
import { forEachChild } from '../../../php/walk.js';
import { editsFor, withValue, type Code, type Frame } from '../frame.js';
import { isExpression } from '../syntax.js';
import type { Known } from '../values.js';

/** How the rule for one kind of expression folds its operands, which may be of any kind. */

/** Folds what is constant in an expression. As a condition, only the truth of the result matters. */
export function fold(frame: Frame, node: Expression, asCondition = false): Code {
  return frame.interpreter.fold(frame, node, asCondition);
}

export type Folded = [node: Expression, code: Code];

export function editsIn(parts: Folded[]): Edit[] {
  const edits: Edit[] = [];
  for (const [node, code] of parts) edits.push(...editsFor(node, code));
  return edits;
}

export function combine(frame: Frame, node: Expression, parts: Folded[], value: Known | undefined): Code {
  const derived = parts.some(([, code]) => code.derived);
  return withValue(frame, { node, edits: editsIn(parts) }, value, derived);
}

/** Folds the operands of an expression whose own value stays unknown; `done` are those already folded. */
export function foldParts(frame: Frame, node: Expression, done: Folded[] = []): Code {
  const edits: Edit[] = [];
  forEachChild(node, (child) => {
    if (!isExpression(child)) return;
    const code = done.find(([other]) => other === child)?.[1] ?? fold(frame, child);
    if (code.value === undefined || takesLiteral(node, child)) edits.push(...editsFor(child, code));
  });
  return { node, edits };
}

/** PHP takes no literal as a class or as the name of a static member. */
function takesLiteral(node: Expression, operand: Expression): boolean {
  if ('class' in node && node.class === operand) return false;
  const isStaticMember = node.kind === 'staticProperty' || node.kind === 'staticCall';
  return !isStaticMember || node.name !== operand;
}
