import type { Node, Span, SyntaxTree } from '../../src/php/nodes.js';
import { forEachChild, walk } from '../../src/php/walk.js';

function isSpan(value: object): value is Span {
  return 'start' in value;
}

/** The spans in the fields of `owner`, found without `forEachChild`. Docblocks lie outside their owner. */
function spansIn(owner: object, found: Span[] = []): Span[] {
  for (const [key, value] of Object.entries(owner) as [string, unknown][]) {
    if (typeof value !== 'object' || value === null || key === 'doc' || key === 'docs') continue;
    if (isSpan(value)) found.push(value);
    if (!('kind' in value)) spansIn(value, found);
  }
  return found;
}

function isText(node: Node): boolean {
  return node.kind === 'string' || node.kind === 'html';
}

/** Describes the first fault in the spans of a tree, if there is one. */
export function spanProblem(source: string, tree: SyntaxTree): string | undefined {
  let problem: string | undefined;
  const check = (holds: boolean, what: string, span: Span): void => {
    if (!holds) problem ??= `${what} at ${span.start}-${span.end}: ${source.slice(span.start, span.end).slice(0, 80)}`;
  };
  const checkOrder = (spans: Span[]): void => {
    let position = 0;
    for (const span of spans) {
      check(position <= span.start && span.start <= span.end && span.end <= source.length, 'out of order', span);
      position = span.end;
    }
  };
  checkOrder(tree.statements);
  checkOrder(tree.comments);
  walk(tree.statements, (node) => {
    const children: Node[] = [];
    forEachChild(node, (child) => children.push(child));
    checkOrder(node.kind === 'new' && node.class.kind === 'class' ? children.slice(1) : children);
    const spans = spansIn(node);
    check(spans.filter((span) => 'kind' in span).length === children.length, 'child not visited', node);
    for (const span of spans) {
      check(node.start <= span.start && span.start <= span.end && span.end <= node.end, 'outside its parent', span);
    }

    const text = source.slice(node.start, node.end);
    check(text !== '' || node.kind === 'block', 'empty', node);
    check(isText(node) || !/[ \t\r\n]/.test(text.charAt(0)), 'starts in white space', node);
    if (node.kind === 'name' || node.kind === 'number') check(text === node.text, 'wrong text', node);
    if (node.kind === 'identifier') check(text.replace(/^\$/, '') === node.text, 'wrong text', node);
    if (node.kind === 'variable') check(text.replace(/[${}]/g, '') === node.name, 'wrong name', node);
    if (node.kind === 'parens') check(text.startsWith('(') && text.endsWith(')'), 'no parentheses', node);
  });
  return problem;
}
