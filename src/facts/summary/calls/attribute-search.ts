import type { Expression, Foreach, Node, Span, Statement } from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import { lower } from '../../type-ref.js';
import type { Scope } from '../state/scope.js';
import { unwrapped } from '../state/shapes.js';

export const ATTRIBUTE_SEARCH = 'a search for attributes';

/** Whether the call with these arguments is the subject of a loop that passes over each member with no attribute. */
export function onlySeeksAttributes({ recorder }: Scope, args: Span): boolean {
  const isLoop = (node: Node): boolean => node.kind === 'foreach' && node.subject.end === args.end;
  const loop = findNode(recorder.tree.statements, isLoop) as Foreach | undefined;
  if (loop?.value.kind !== 'variable' || loop.key) return false;
  const member = loop.value.name;
  const statements = statementsIn(loop.body);
  const [first] = statements;
  const assigned = first?.kind === 'expression' && first.expression.kind === 'assign' ? first.expression : undefined;
  const list =
    assigned?.target.kind === 'variable' && listsAttributes(assigned.value, member) ? assigned.target.name : '';
  const isList = (node: Expression): boolean =>
    node.kind === 'variable' ? node.name === list : listsAttributes(node, member);
  const [next, ...rest] = statements.slice(list ? 1 : 0);
  if (next?.kind === 'foreach') return rest.length === 0 && isList(next.subject);
  if (next?.kind !== 'if' || next.else) return false;
  const isMet = whenEmpty(next.condition, isList);
  return isMet ? statementsIn(next.then)[0]?.kind === 'continue' : isMet === false && rest.length === 0;
}

function statementsIn(statement: Statement): Statement[] {
  return statement.kind === 'block' ? statement.statements : [statement];
}

function listsAttributes(node: Expression, member: string): boolean {
  if (node.kind === 'assign') return listsAttributes(node.value, member);
  const isOnMember = node.kind === 'methodCall' && node.object.kind === 'variable' && node.object.name === member;
  return isOnMember && node.name.kind === 'identifier' && lower(node.name.text) === 'getattributes';
}

/** The value of a condition where the list is empty, if that decides it. */
function whenEmpty(condition: Expression, isList: (node: Expression) => boolean): boolean | undefined {
  const node = unwrapped(condition);
  const opposite = (inner: Expression | undefined): boolean | undefined => {
    const value = inner && whenEmpty(inner, isList);
    return value === undefined ? undefined : !value;
  };
  if (node.kind === 'unary' && node.operator === '!') return opposite(node.operand);
  if (node.kind === 'construct' && node.keyword === 'empty') return opposite(node.operands[0]);
  if (node.kind !== 'binary') return isList(node) ? false : undefined;
  const sides = [node.left, node.right];
  const isComparison =
    /^[=!]==?$/.test(node.operator) && sides.some((side) => side.kind === 'array' && side.items.length === 0);
  return isComparison && sides.some((side) => isList(unwrapped(side))) ? node.operator.startsWith('=') : undefined;
}
