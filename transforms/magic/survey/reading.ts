import { cached } from '../../../src/base/maps.js';
import { isThis, unwrapped } from '../../../src/facts/summary/state/shapes.js';
import type { Expression, Node, PropertyFetch, Statement } from '../../../src/php/nodes.js';
import { findNode, walk } from '../../../src/php/walk.js';
import type { Slot } from '../../../src/rewrite/specialiser/frame.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { changedBy, isThrow } from '../../../src/rewrite/specialiser/syntax.js';

/** What can be read off residual code. */

export function isOwnFetch(node: Node): node is PropertyFetch {
  return node.kind === 'property' && isThis(node.object);
}

/** The slot in `$this->field` and `$this->field['key']`. */
export function slotOf(expression: Expression | undefined): Slot | undefined {
  const node = expression && unwrapped(expression);
  if (node && isOwnFetch(node)) return node.name.kind === 'identifier' ? { field: node.name.text } : undefined;
  if (node?.kind !== 'offset' || node.offset?.kind !== 'string') return undefined;
  const base = slotOf(node.base);
  return base && base.key === undefined ? { field: base.field, key: node.offset.value } : undefined;
}

/** A use of one of the object's own properties. `field` is absent where the name is still computed. */
export interface Touch {
  node: PropertyFetch;
  field?: string;
  key?: string;
  access: 'read' | 'write' | 'read-write' | 'element-write' | 'unset' | 'element-unset';
}

const known = new WeakMap<Statement[], Touch[]>();

export function touchesOf({ statements }: Residual): Touch[] {
  return cached(known, statements, () => findTouches(statements));
}

function accessBy(changer: Node | undefined, isElement: boolean): Touch['access'] {
  if (!changer) return 'read';
  if (changer.kind === 'unset') return isElement ? 'element-unset' : 'unset';
  if (isElement) return 'element-write';
  return changer.kind === 'assign' && changer.operator === '=' ? 'write' : 'read-write';
}

function findTouches(statements: Statement[]): Touch[] {
  const touches: Touch[] = [];
  const changers = new Map<Node, Node>();
  const offsets = new Map<Node, Expression | undefined>();
  walk(statements, (node) => {
    for (const target of changedBy(node)) changers.set(target, node);
    if (node.kind === 'offset') offsets.set(node.base, node.offset);
    if (!isOwnFetch(node)) return;
    const offset = offsets.get(node);
    const access = accessBy(changers.get(node), offsets.has(node));
    touches.push({
      node,
      field: node.name.kind === 'identifier' ? node.name.text : undefined,
      key: offset?.kind === 'string' ? offset.value : undefined,
      access,
    });
  });
  return touches;
}

/** The expression of code that only returns it. */
export function onlyResult({ statements: [first, ...others] }: Residual): Expression | undefined {
  return first?.kind === 'return' && first.value && others.length === 0 ? unwrapped(first.value) : undefined;
}

/** The expression of code that only evaluates it. */
export function onlyEffect({ statements: [first, ...others] }: Residual): Expression | undefined {
  return first?.kind === 'expression' && others.length === 0 ? unwrapped(first.expression) : undefined;
}

/** What the code can return, without the returns of its closures. */
export function resultsOf({ statements }: Residual): Expression[] {
  const results: Expression[] = [];
  walk(statements, (node) => {
    if (node.kind === 'return' && node.value) results.push(unwrapped(node.value));
    return node.kind !== 'closure';
  });
  return results;
}

export function isParameter(expression: Expression | undefined, { parameter }: Residual): boolean {
  const node = expression && unwrapped(expression);
  return node?.kind === 'variable' && node.name === parameter;
}

export function alwaysThrows({ statements }: Residual): boolean {
  return isThrow(statements.at(-1)) && !findNode(statements, (node) => node.kind === 'return');
}

/** Whether all that is left is a `match` with no arm for the name. */
export function isUnmatched({ steps: [step, ...others] }: Residual): boolean {
  return !!step && others.length === 0 && 'code' in step && !!step.code?.unmatched;
}

export function mayThrow({ statements }: Residual): boolean {
  return !!findNode(statements, isThrow);
}

/** The name in `$this->name(...)`. */
export function ownCallName(node: Node | undefined): string | undefined {
  return node?.kind === 'methodCall' && isThis(node.object) && node.name.kind === 'identifier'
    ? node.name.text
    : undefined;
}
