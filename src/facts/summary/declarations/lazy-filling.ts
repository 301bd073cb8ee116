import type { Expression, If, Node, Statement } from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import type { AccessorBody } from '../../facts.js';
import { isConstant, ownField, unwrapped } from '../state/shapes.js';

/** A condition on the field alone. */
export interface Test {
  passesWhenFilled: boolean;
  /** `isset` asks for null, and `empty` for any false value. */
  by: 'isset' | 'empty';
  /** As written, it does not throw on an uninitialised property. */
  isQuiet: boolean;
}

/** How a lazy getter would work on a field that starts uninitialised instead of null; undefined if it would not. */
export function describeFilling(statements: Statement[], field: string): AccessorBody['fills'] {
  const [first, ...rest] = statements;
  if (first?.kind === 'if') return describeGuarded(first, rest, field);
  const expression = expressionOf(first);
  const node = expression && unwrapped(expression);
  if (node?.kind === 'assign' && node.operator === '??=') return findFetch([node.value], field) ? undefined : {};
  return node?.kind === 'binary' && node.operator === '??' && assigns(node.right, field) ? {} : undefined;
}

function describeGuarded({ condition, then }: If, rest: Statement[], field: string): AccessorBody['fills'] {
  const test = testOf(condition, field);
  if (!test) return undefined;
  const guarded = then.kind === 'block' ? then.statements : [then];
  if (!assignsFirst(test.passesWhenFilled ? rest : guarded, field)) return undefined;
  const fetch = findFetch([condition], field);
  if (test.isQuiet || !fetch) return {};
  const { start, end } = condition;
  return { test: { start, end, fetch: { start: fetch.start, end: fetch.end }, operator: quietOperator(test) } };
}

/** The construct that makes the same test, and does not throw on an uninitialised property. */
export function quietOperator({ passesWhenFilled, by }: Test): string {
  return passesWhenFilled === (by === 'isset') ? by : `!${by}`;
}

export function testOf(condition: Expression, field: string): Test | undefined {
  const node = unwrapped(condition);
  if (ownField(node) === field) return { passesWhenFilled: true, by: 'empty', isQuiet: false };
  switch (node.kind) {
    case 'unary': {
      const inner = node.operator === '!' ? testOf(node.operand, field) : undefined;
      return inner && { ...inner, passesWhenFilled: !inner.passesWhenFilled };
    }
    case 'binary': {
      const sides = [node.left, node.right];
      const isNullTest =
        sides.some((side) => isConstant(side, 'null')) && sides.some((side) => ownField(side) === field);
      if (!isNullTest || !['===', '!=='].includes(node.operator)) return undefined;
      return { passesWhenFilled: node.operator === '!==', by: 'isset', isQuiet: false };
    }
    case 'call': {
      const isNullTest = node.callee.kind === 'name' && /^\\?is_null$/i.test(node.callee.text);
      if (!isNullTest || ownField(node.args.items[0]?.value) !== field) return undefined;
      return { passesWhenFilled: false, by: 'isset', isQuiet: false };
    }
    case 'construct': {
      const { keyword, operands } = node;
      if (operands.length !== 1 || ownField(operands[0]) !== field) return undefined;
      if (keyword !== 'isset' && keyword !== 'empty') return undefined;
      return { passesWhenFilled: keyword === 'isset', by: keyword, isQuiet: true };
    }
    default:
      return undefined;
  }
}

function expressionOf(statement: Statement | undefined): Expression | undefined {
  if (statement?.kind === 'return') return statement.value;
  return statement?.kind === 'expression' ? statement.expression : undefined;
}

/** Whether the first of the statements to touch the field assigns it on every path. */
function assignsFirst(statements: Statement[], field: string): boolean {
  const first = statements.find((statement) => findFetch([statement], field));
  if (first?.kind === 'block') return assignsFirst(first.statements, field);
  if (first?.kind !== 'if') return assigns(expressionOf(first), field);
  const branches = first.else ? [first.then, first.else] : [];
  const isTested = !!findFetch([first.condition], field);
  return !isTested && branches.length > 0 && branches.every((branch) => assignsFirst([branch], field));
}

function assigns(expression: Expression | undefined, field: string): boolean {
  const node = expression && unwrapped(expression);
  if (node?.kind !== 'assign' || node.operator !== '=') return false;
  return ownField(node.target) === field && !findFetch([node.value], field);
}

function findFetch(nodes: Node[], field: string): Node | undefined {
  return findNode(nodes, (node) => node.kind === 'property' && ownField(node) === field);
}
