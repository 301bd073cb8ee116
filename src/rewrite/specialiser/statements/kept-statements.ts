import { words } from '../../../base/word-tables.js';
import { replace, type Edit } from '../../../edit/edit.js';
import { certain } from '../../../guards/evidence.js';
import type { Node, Return, Span, Statement } from '../../../php/nodes.js';
import { forEachChild } from '../../../php/walk.js';
import { fold } from '../expressions/operands.js';
import { copyOf, editsFor, type Frame } from '../frame.js';
import { isExpression } from '../syntax.js';
import { forget } from './bindings.js';
import { isInert } from './effects.js';
import { chosenCases } from './switches.js';

/** The statements that are searched for expressions. */
const MOVABLE = words('block expression echo unset if while do for foreach switch try return break continue');

const IMMOVABLE = new Set(['goto', 'label', 'html', 'static', 'function', 'class', 'declare']);

/** The statements that count as a level for `break` and `continue`. */
const BREAKABLE = new Set(['while', 'do', 'for', 'foreach', 'switch']);

/** The substitutions within a loop or another statement that is kept whole. */
export function copied(frame: Frame, root: Statement): Edit[] {
  const { trace, question } = frame;
  const edits: Edit[] = [];
  const visit = (node: Node, depth: number): void => {
    if (IMMOVABLE.has(node.kind)) return refuse(frame, node, `a ${node.kind} statement`);
    if ((node.kind === 'break' || node.kind === 'continue') && node.levels > depth) {
      return refuse(frame, node, `a ${node.kind} out of several levels`);
    }
    if (node.kind === 'switch') chosenCases(frame, node);
    if (node.kind === 'switch' || node.kind === 'if') trace.undecided.add(node);
    if (node.kind === 'return' && !question.inPlace && frame.isVoid === !!node.value) {
      edits.push(adaptReturn(frame, node));
    } else if (MOVABLE.has(node.kind)) {
      const innerDepth = BREAKABLE.has(node.kind) ? depth + 1 : depth;
      forEachChild(node, (child) => visit(child, innerDepth));
    } else if (isExpression(node)) {
      edits.push(...editsFor(node, fold(frame, node)));
    }
  };
  forget(frame, root);
  visit(root, 0);
  return edits;
}

function refuse({ trace, syntax }: Frame, node: Span, what: string): void {
  trace.failure ??= certain('method-only', syntax.locate(node.start), `uses ${what}, which cannot move into a hook.`);
}

/** A get hook must return a value, and a set hook must not. */
function adaptReturn(frame: Frame, node: Return): Edit {
  if (!node.value) return replace(node, 'return null;');
  const code = fold(frame, node.value);
  return isInert(code) ? replace(node, 'return;') : replace(node, '{ ', copyOf(code), '; return; }');
}
