import type { Assignment, Expression } from '../../../php/nodes.js';
import { regexOf } from '../expressions/functions.js';
import { fold } from '../expressions/operands.js';
import { editsFor, type Frame, type Step } from '../frame.js';
import { argumentsOf } from '../syntax.js';
import { listOf, literalOf } from '../values.js';
import { assignedVariable, bindingStep } from './bindings.js';

/**
 * Moves a known assignment or the captures of `preg_match` in front of the condition, where it is dropped if nothing
 * needs it.
 */
export function hoist(frame: Frame, condition: Expression): Step[] {
  return openingParts(condition).flatMap((node) =>
    node.kind === 'assign' ? hoistAssignment(frame, node) : hoistCaptures(frame, node),
  );
}

/** The condition and those parts of it that run before anything else in it can have an effect. */
function openingParts(node: Expression): Expression[] {
  const inner = firstOperand(node);
  return inner ? [node, ...openingParts(inner)] : [node];
}

function firstOperand(node: Expression): Expression | undefined {
  switch (node.kind) {
    case 'parens':
      return node.inner;
    case 'unary':
      return node.operand;
    case 'binary':
      return node.left;
    case 'call':
      return node.args.items.find(({ value }) => value.kind !== 'variable' && value.kind !== 'string')?.value;
    default:
      return undefined;
  }
}

function hoistAssignment(frame: Frame, node: Assignment): Step[] {
  const name = assignedVariable(frame, node);
  if (name === undefined) return [];
  const right = fold(frame, node.value);
  if (right.value === undefined || !right.derived) return [];
  frame.variables.set(name, { value: right.value, derived: true });
  frame.hoisted.set(node, right.value);
  const code = { node, edits: editsFor(node.value, right) };
  return [{ kind: 'expression', code, binds: name, frame, comments: [] }];
}

function hoistCaptures(frame: Frame, node: Expression): Step[] {
  const [pattern, subject, captures, extra] = argumentsOf(node, 'preg_match') ?? [];
  if (!pattern || !subject || captures?.kind !== 'variable' || extra || frame.question.inPlace) return [];
  const source = fold(frame, pattern).value;
  const text = fold(frame, subject).value;
  const regex = typeof source === 'string' ? regexOf(source) : undefined;
  if (!regex || typeof text !== 'string') return [];
  const groups = capturedGroups(regex, text);
  frame.variables.set(captures.name, { value: listOf(groups), derived: true });
  frame.hoisted.set(node, Number(groups.length > 0));
  return [bindingStep(frame, captures.name, `[${groups.map(literalOf).join(', ')}]`)];
}

/** PHP leaves out the groups after the last that took part. */
function capturedGroups(regex: RegExp, text: string): string[] {
  const groups: (string | undefined)[] = [...(regex.exec(text) ?? [])];
  const last = groups.findLastIndex((group) => group !== undefined);
  return groups.slice(0, last + 1).map((group) => group ?? '');
}
