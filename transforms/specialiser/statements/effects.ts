import { replace } from '../../../src/edit/edit.js';
import { isThis } from '../../../src/facts/summary/state/scope.js';
import type { Expression, Node, Return } from '../../../src/php/nodes.js';
import { ownMethod } from '../expressions/calls.js';
import { fold } from '../expressions/expressions.js';
import { editsFor, type Code, type Frame, type Step } from '../frame.js';
import { changedBy, findNode, isThrow } from '../syntax.js';
import { isMagic } from '../tables.js';
import { forget, unpack } from './bindings.js';
import { enter } from './statements.js';

/** Expression statements and returns, through which one magic method may hand over to another. */

type Origin = Pick<Step, 'frame' | 'comments'>;

export function evaluated(origin: Origin, node: Expression): Step[] {
  const { frame } = origin;
  if (
    node.kind === 'assign' &&
    node.operator === '=' &&
    node.target.kind === 'variable' &&
    !frame.variables.get(node.target.name)?.alias
  ) {
    forget(frame, node.value);
    const right = fold(frame, node.value);
    frame.variables.set(node.target.name, { value: right.value, derived: right.derived });
    return [
      {
        ...origin,
        kind: 'expression',
        code: { node, edits: editsFor(node.value, right) },
        binds: right.value === undefined ? undefined : node.target.name,
      },
    ];
  }
  const unpacked = unpack(frame, node);
  if (unpacked) return unpacked;
  const inlined = chained(frame, node, true);
  const body = inlined?.at(-1)?.kind === 'return' ? inlined.slice(0, -1) : inlined;
  if (body && !leavesOrAssigns(body)) return body;
  forget(frame, node);
  const code = fold(frame, node);
  return code.value === undefined ? [{ ...origin, kind: 'expression', code }] : [];
}

/** Whether steps would disturb the code after them, if they stood in their caller. */
function leavesOrAssigns(steps: Step[]): boolean {
  const disturbs = (node: Node): boolean =>
    node.kind === 'return' || changedBy(node).some((target) => target.kind === 'variable');
  return steps.some((step) => {
    if (step.kind === 'if') {
      return !!findNode(step.code.node, disturbs) || leavesOrAssigns([...step.then, ...step.else]);
    }
    if (step.kind === 'copy') {
      return !!findNode(
        step.frame.syntax.nodesAround(step.copy.start).filter(({ start }) => start === step.copy.start),
        disturbs,
      );
    }
    return (
      step.kind === 'return' || (step.kind === 'expression' && !step.binds && !!findNode(step.code.node, disturbs))
    );
  });
}

/** The steps of another magic method that the expression hands the name to, as `parent::__get($name)` does. */
function chained(frame: Frame, node: Expression, isVoid: boolean): Step[] | undefined {
  const callee = ownMethod(frame, node);
  if (!callee || !isMagic(callee) || !('args' in node) || !node.args) return undefined;
  const args = node.args.items.map(({ value }) => fold(frame, value));
  if (!args[0]?.derived || !args.every(({ value, alias }) => value !== undefined || alias)) return undefined;
  const steps = enter(frame, callee, args, isVoid);
  return frame.question.inPlace ? undefined : steps;
}

export function isInert({ node, value }: Code): boolean {
  return value !== undefined || node.kind === 'variable' || isThis(node);
}

export function returned(origin: Origin, { value }: Return): Step[] {
  const { frame } = origin;
  if (!value) return [{ ...origin, kind: 'return' }];
  forget(frame, value);
  const code = fold(frame, value);
  const inlined = chained(frame, code.node, frame.isVoid);
  if (inlined) return inlined;
  if (isThrow(code.node) || (code.unmatched && !frame.question.inPlace)) {
    return [{ ...origin, kind: 'expression', code }];
  }
  if (frame.question.inPlace && !frame.isVoid && code.derived && typeof code.value === 'boolean') {
    frame.trace.decided.add(value);
    return [{ ...origin, kind: 'return', code: { ...code, edits: [replace(code.node, String(code.value))] } }];
  }
  if (!frame.isVoid) return [{ ...origin, kind: 'return', code }];
  return isInert(code)
    ? [{ ...origin, kind: 'return' }]
    : [
        { ...origin, kind: 'expression', code },
        { kind: 'return', frame, comments: [] },
      ];
}
