import { lower } from '../../../facts/type-ref.js';
import type { Expression, Parenthesised } from '../../../php/nodes.js';
import { editsFor, withValue, type Code, type Frame } from '../frame.js';
import type { Known } from '../values.js';
import { foldCall } from './calls.js';
import { foldArray, foldTemplate } from './literals.js';
import { fold, foldParts } from './operands.js';
import { foldBinary, foldConstruct, foldMatch, foldTernary, foldTypeOperator, foldUnary } from './operators.js';
import { foldClassConstant, foldOffset, foldProperty, foldStaticProperty, foldVariable } from './places.js';

const NAMED_VALUES = new Map<string, Known>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Picks the rule for an expression. The rules come back here through `fold`. */
export function foldExpression(frame: Frame, node: Expression, asCondition: boolean): Code {
  if (frame.hoisted.has(node)) return withValue(frame, { node, edits: [] }, frame.hoisted.get(node), true);
  switch (node.kind) {
    case 'string':
      return { node, edits: [], value: node.value };
    case 'number':
      return { node, edits: [], value: /^(?:0|[1-9]\d{0,14})$/.test(node.text) ? Number(node.text) : undefined };
    case 'constant':
      return { node, edits: [], value: NAMED_VALUES.get(lower(node.name.text.replace(/^\\/, ''))) };
    case 'variable':
      return foldVariable(frame, node);
    case 'template':
      return foldTemplate(frame, node);
    case 'array':
      return foldArray(frame, node);
    case 'property':
      return foldProperty(frame, node);
    case 'offset':
      return foldOffset(frame, node);
    case 'binary':
      return foldBinary(frame, node, asCondition);
    case 'match':
      return foldMatch(frame, node);
    case 'construct':
      return foldConstruct(frame, node);
    case 'call':
    case 'methodCall':
    case 'staticCall':
      return foldCall(frame, node);
    case 'closure':
    case 'arrowFunction':
      return { node, edits: [] };
    case 'parens':
      return foldParenthesised(frame, node, asCondition);
    case 'classConstant':
      return foldClassConstant(frame, node);
    case 'staticProperty':
      return foldStaticProperty(frame, node);
    case 'unary':
      return foldUnary(frame, node);
    case 'cast':
    case 'instanceof':
      return foldTypeOperator(frame, node);
    case 'ternary':
      return foldTernary(frame, node, asCondition);
    default:
      return foldParts(frame, node);
  }
}

function foldParenthesised(frame: Frame, node: Parenthesised, asCondition: boolean): Code {
  const inner = fold(frame, node.inner, asCondition);
  const code = { node, edits: editsFor(node.inner, inner), alias: inner.alias };
  return { ...inner, ...withValue(frame, code, inner.value, inner.derived) };
}
