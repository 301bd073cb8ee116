import { Engine } from 'php-parser';
import type { Node } from '../../src/php/nodes.js';
import { parse } from '../../src/php/parse.js';
import { forEachChild } from '../../src/php/walk.js';

/**
 * What both parsers can be held to: the variables, the strings, the methods that are called and declared, and how
 * the operators nest. The parts of any other node are sorted, since the two trees order them differently.
 */
export type Reading = string[] | 'refused';

type StockNode = Record<string, unknown>;

function operation(operator: string, operands: string[][]): string[] {
  return [`(${[operator, ...operands.map((parts) => parts.join(' '))].join(' | ')})`];
}

export function ourReading(source: string): Reading {
  const result = parse(source);
  return 'tree' in result ? result.tree.statements.flatMap(ours).sort() : 'refused';
}

function ours(node: Node): string[] {
  const children: string[][] = [];
  forEachChild(node, (child) => children.push(ours(child)));
  const parts = children.flat().sort();
  switch (node.kind) {
    case 'variable':
      return [`$${node.name}`];
    case 'string':
      return node.value === '' ? [] : [JSON.stringify(node.value)];
    case 'staticProperty':
      // php-parser takes the name in `A::$b` for a variable.
      return node.name.kind === 'identifier' ? [...parts, `$${node.name.text}`].sort() : parts;
    case 'binary':
    case 'unary':
      return operation(node.operator, children);
    case 'assign':
    case 'cast':
    case 'ternary':
    case 'instanceof':
      return operation(node.kind, children);
    case 'methodCall':
    case 'method':
      return operation(node.kind, [parts]);
    default:
      return parts;
  }
}

function stockTree(source: string): StockNode {
  const engine = new Engine({ parser: { version: '8.5' }, ast: { withPositions: true }, lexer: { short_tags: true } });
  return engine.parseCode(source, 'a.php') as unknown as StockNode;
}

export function stockReading(source: string): Reading {
  try {
    return stock(stockTree(source));
  } catch {
    return 'refused';
  }
}

function stock(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const node = value as StockNode;
  const of = (...keys: string[]): string[][] => keys.filter((key) => node[key]).map((key) => stock(node[key]));
  const parts = (): string[] =>
    of(...Object.keys(node))
      .flat()
      .sort();
  switch (node.kind) {
    case 'variable':
      return typeof node.name === 'string' ? [`$${node.name}`] : parts();
    case 'string':
    case 'nowdoc':
      return node.value === '' ? [] : [JSON.stringify(node.value)];
    case 'bin':
      return operation(String(node.type).replace('<>', '!='), of('left', 'right'));
    case 'unary':
      return operation(String(node.type), of('what'));
    case 'silent':
      return operation('@', of('expr'));
    case 'assign':
    case 'assignref':
      return operation('assign', of('left', 'right'));
    case 'cast':
      return operation('cast', of('expr'));
    case 'retif':
      return operation('ternary', of('test', 'trueExpr', 'falseExpr'));
    case 'method':
      return operation('method', [parts()]);
    case 'call': {
      const { kind, parenthesizedExpression } = node.what as StockNode;
      return /propertylookup$/.test(String(kind)) && !parenthesizedExpression
        ? operation('methodCall', [parts()])
        : parts();
    }
    default:
      return parts();
  }
}
