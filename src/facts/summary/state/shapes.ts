import type { Expression, Name } from '../../../php/nodes.js';
import { hasAccessorPrefix } from '../../type-ref.js';

/** Tests of the shape of an expression. */

export function unwrapped(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === 'parens') inner = inner.inner;
  return inner;
}

export function isThis(expression: Expression): boolean {
  const inner = unwrapped(expression);
  return inner.kind === 'variable' && inner.name === 'this';
}

/** The name in `$this->name`. */
export function ownField(expression: Expression | undefined): string | undefined {
  const inner = expression && unwrapped(expression);
  return inner?.kind === 'property' && isThis(inner.object) && inner.name.kind === 'identifier'
    ? inner.name.text
    : undefined;
}

export function isConstant(expression: Expression | undefined, name: string): boolean {
  const inner = expression && unwrapped(expression);
  return inner?.kind === 'constant' && inner.name.text.replace(/^\\/, '').toLowerCase() === name;
}

export function isParent(node: Name | Expression): boolean {
  return node.kind === 'name' && /^parent$/i.test(node.text);
}

export function concatenatedParts(expression: Expression): Expression[] {
  const parts: Expression[] = [];
  let node = unwrapped(expression);
  for (; node.kind === 'binary' && node.operator === '.'; node = unwrapped(node.left)) parts.push(node.right);
  return [...(node.kind === 'template' ? node.parts : [node]), ...parts.reverse()];
}

/** `$row['key']` or `$row[$key]`, with the path under which a check of it is remembered. */
export function elementPath(node: Expression): { variable: string; path: string; key: string } | undefined {
  if (node.kind !== 'offset' || node.base.kind !== 'variable' || node.base.name === 'this') return undefined;
  const { base, offset } = node;
  if (offset?.kind === 'string') {
    return { variable: base.name, path: `$${base.name}->'${offset.value}'`, key: offset.value };
  }
  return offset?.kind === 'variable'
    ? { variable: base.name, path: `$${base.name}->$${offset.name}->`, key: '' }
    : undefined;
}

/** The key, where it is a string that is spelt out; else empty. */
export function literalKey(node: Expression | undefined): string {
  return node?.kind === 'string' && !node.value.startsWith('$') ? node.value : '';
}

/** Whether the expression gives the same value each time: a variable, and elements, properties and getters after it. */
export function isRepeatable(expression: Expression): boolean {
  const node = unwrapped(expression);
  switch (node.kind) {
    case 'variable':
    case 'string':
    case 'number':
    case 'constant':
    case 'classConstant':
    case 'staticProperty':
      return true;
    case 'offset':
      return !!node.offset && isRepeatable(node.offset) && isRepeatable(node.base);
    case 'property':
      return node.name.kind === 'identifier' && isRepeatable(node.object);
    case 'methodCall':
      return (
        node.name.kind === 'identifier' &&
        hasAccessorPrefix(node.name.text) &&
        node.args.items.length === 0 &&
        isRepeatable(node.object)
      );
    default:
      return false;
  }
}

/** Matches code that may reach a variable without spelling it. */
export const LISTS_VARIABLES = /\b(?:compact|get_defined_vars|extract|include|require|eval)|\$[${]/;
