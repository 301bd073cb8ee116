import { replace, type Edit } from '../../../src/edit/edit.js';
import { blocked } from '../../../src/guards/evidence.js';
import type { Expression, Node, Span, Statement } from '../../../src/php/nodes.js';
import { forEachChild } from '../../../src/php/walk.js';
import { fold } from '../expressions/expressions.js';
import { copyOf, editsFor, type Frame } from '../frame.js';
import { forget } from './bindings.js';
import { isInert } from './effects.js';
import { chosenCases } from './statements.js';

const STATEMENTS = new Set([
  'block',
  'expression',
  'echo',
  'unset',
  'if',
  'while',
  'do',
  'for',
  'foreach',
  'switch',
  'try',
  'return',
  'break',
  'continue',
]);

/** The substitutions within a loop or another statement that is kept whole. */
export function copied(frame: Frame, root: Statement): Edit[] {
  const { trace, syntax, question } = frame;
  const edits: Edit[] = [];
  const fail = (node: Span, what: string): void =>
    void (trace.failure ??= blocked(
      'method-only',
      syntax.locate(node.start),
      `uses ${what}, which cannot move into a hook.`,
    ));
  const visit = (node: Node, depth: number): void => {
    if (['goto', 'label', 'html', 'static', 'global', 'function', 'class', 'declare'].includes(node.kind)) {
      return node.kind === 'global' ? undefined : fail(node, `a ${node.kind} statement`);
    }
    if ((node.kind === 'break' || node.kind === 'continue') && node.levels > depth) {
      return fail(node, `a ${node.kind} out of several levels`);
    }
    if (node.kind === 'switch') chosenCases(frame, node);
    if (node.kind === 'switch' || node.kind === 'if') trace.undecided.add(node);
    if (node.kind === 'return' && !question.inPlace && frame.isVoid === !!node.value) {
      const code = node.value && fold(frame, node.value);
      edits.push(
        !code
          ? replace(node, 'return null;')
          : isInert(code)
            ? replace(node, 'return;')
            : replace(node, '{ ', copyOf(code), '; return; }'),
      );
    } else if (STATEMENTS.has(node.kind)) {
      forEachChild(node, (child) => visit(child, depth + Number(/^(?:while|do|for|foreach|switch)$/.test(node.kind))));
    } else if (node.kind !== 'name') edits.push(...editsFor(node as Expression, fold(frame, node as Expression)));
  };
  forget(frame, root);
  visit(root, 0);
  return edits;
}
