import { replace } from '../../../edit/edit.js';
import { isThis } from '../../../facts/summary/state/shapes.js';
import type { Assignment, Expression, Node } from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import { ownMethod } from '../expressions/calls.js';
import { fold } from '../expressions/operands.js';
import { editsFor, type Code, type Frame, type Origin, type Step } from '../frame.js';
import { changedBy, isThrow } from '../syntax.js';
import { isMagic } from '../tables.js';
import { assignedVariable, forget, unpack } from './bindings.js';

/** Expression statements and returns, through which one magic method may hand over to another. */

export function evaluated(origin: Origin, node: Expression): Step[] {
  const { frame, comments } = origin;
  const bindings = node.kind === 'assign' ? assigned(origin, node) : undefined;
  if (bindings) return bindings;
  const inlined = chained(frame, node, true);
  const body = inlined?.at(-1)?.kind === 'return' ? inlined.slice(0, -1) : inlined;
  if (body && !body.some(disturbsCaller)) return body;
  forget(frame, node);
  const code = fold(frame, node);
  return code.value === undefined ? [{ frame, comments, kind: 'expression', code }] : [];
}

/** The steps of an assignment to one variable or a list of them. */
function assigned({ frame, comments }: Origin, node: Assignment): Step[] | undefined {
  const name = assignedVariable(frame, node);
  if (name === undefined) return unpack(frame, node);
  forget(frame, node.value);
  const right = fold(frame, node.value);
  frame.variables.set(name, { value: right.value, derived: right.derived });
  const code = { node, edits: editsFor(node.value, right) };
  return [{ frame, comments, kind: 'expression', code, binds: right.value === undefined ? undefined : name }];
}

function leavesOrAssigns(node: Node): boolean {
  return node.kind === 'return' || changedBy(node).some((target) => target.kind === 'variable');
}

/** Whether a step would disturb the code after it, if it stood in its caller. */
function disturbsCaller(step: Step): boolean {
  switch (step.kind) {
    case 'return':
      return true;
    case 'binding':
      return false;
    case 'expression':
      return !step.binds && !!findNode(step.code.node, leavesOrAssigns);
    case 'if':
      return !!findNode(step.code.node, leavesOrAssigns) || [...step.then, ...step.else].some(disturbsCaller);
    case 'copy': {
      const { start } = step.copy;
      const nodes = step.frame.syntax.nodesAround(start).filter((node) => node.start === start);
      return !!findNode(nodes, leavesOrAssigns);
    }
  }
}

/** The steps of another magic method that the expression hands the name to, as `parent::__get($name)` does. */
function chained(frame: Frame, node: Expression, isVoid: boolean): Step[] | undefined {
  if (node.kind !== 'methodCall' && node.kind !== 'staticCall') return undefined;
  const callee =
    node.name.kind === 'identifier' && node.name.text.startsWith('__') ? ownMethod(frame, node) : undefined;
  if (!callee || !isMagic(callee)) return undefined;
  const args = node.args.items.map(({ value }) => fold(frame, value));
  if (!args[0]?.derived || !args.every(({ value, alias }) => value !== undefined || alias)) return undefined;
  const steps = frame.interpreter.enter(frame, callee, args, isVoid);
  return frame.question.inPlace ? undefined : steps;
}

export function isInert({ node, value }: Code): boolean {
  return value !== undefined || node.kind === 'variable' || isThis(node);
}

export function returned({ frame, comments }: Origin, value: Expression | undefined): Step[] {
  if (!value) return [{ frame, comments, kind: 'return' }];
  forget(frame, value);
  const code = fold(frame, value);
  const inlined = chained(frame, code.node, frame.isVoid);
  if (inlined) return inlined;
  if (isThrow(code.node) || (code.unmatched && !frame.question.inPlace)) {
    return [{ frame, comments, kind: 'expression', code }];
  }
  if (frame.question.inPlace && !frame.isVoid && code.derived && typeof code.value === 'boolean') {
    frame.trace.decided.add(value);
    return [{ frame, comments, kind: 'return', code: { ...code, edits: [replace(code.node, String(code.value))] } }];
  }
  if (!frame.isVoid) return [{ frame, comments, kind: 'return', code }];
  if (isInert(code)) return [{ frame, comments, kind: 'return' }];
  return [
    { frame, comments, kind: 'expression', code },
    { kind: 'return', frame, comments: [] },
  ];
}
