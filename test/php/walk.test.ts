import { expect, test } from 'vitest';
import { forEachChild, walk } from '../../src/php/walk.js';
import { nodesOf, treeOf } from './trees.js';

test('forEachChild looks through attributes, parameters and hooks', () => {
  const source = '<?php class A { #[B(1)] function c(public D $e = 2 { get => 3; }): F {} }';
  const children: string[] = [];
  forEachChild(nodesOf(source, 'method')[0]!, ({ start, end }) => children.push(source.slice(start, end)));
  expect(children).toEqual(['B', '1', 'c', 'D', '$e', '2', 'get', '3', 'F', '{}']);
});

test('walk goes in source order and skips the children of a node that gives false', () => {
  const kinds: string[] = [];
  walk(treeOf('<?php do f([$a], 1); while ($b); return;').statements, (node) => {
    kinds.push(node.kind);
    return node.kind !== 'array';
  });
  expect(kinds).toEqual(['do', 'expression', 'call', 'name', 'array', 'number', 'variable', 'return']);
});
