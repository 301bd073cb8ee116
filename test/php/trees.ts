import type { Expression, Node, ParseError, SyntaxTree } from '../../src/php/nodes.js';
import { parse } from '../../src/php/parse.js';
import { forEachChild, walk } from '../../src/php/walk.js';

export function treeOf(source: string): SyntaxTree {
  const result = parse(source);
  if ('error' in result) throw new Error(`line ${result.error.line}: ${result.error.message}`);
  return result.tree;
}

export function errorOf(source: string): ParseError | undefined {
  const result = parse(source);
  return 'error' in result ? result.error : undefined;
}

export function nodesOf<Kind extends Node['kind']>(source: string, kind: Kind): (Node & { kind: Kind })[] {
  const found: Node[] = [];
  walk(treeOf(source).statements, (node) => {
    found.push(node);
  });
  return found.filter((node): node is Node & { kind: Kind } => node.kind === kind);
}

export function expressionOf(code: string): Expression {
  return nodesOf(`<?php ${code};`, 'expression')[0]!.expression;
}

const GROUPED: ReadonlySet<string> = new Set([
  'binary',
  'assign',
  'unary',
  'cast',
  'ternary',
  'instanceof',
  'construct',
  'arrowFunction',
]);

/** The expression's own text with each operation in braces, which shows both its nesting and its spans. */
export function grouped(code: string): string {
  const source = `<?php ${code};`;
  const render = (node: Node): string => {
    let text = '';
    let position = node.start;
    forEachChild(node, (child) => {
      text += source.slice(position, child.start) + render(child);
      position = child.end;
    });
    text += source.slice(position, node.end);
    return GROUPED.has(node.kind) ? `{${text}}` : text;
  };
  return render(expressionOf(code));
}
