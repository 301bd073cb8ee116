import { describe, expect, test } from 'vitest';
import { MAX_FILE_SIZE, MAX_NAME_LENGTH, MAX_NESTING, MAX_TOKENS } from '../../src/php/limits.js';
import type { Node } from '../../src/php/nodes.js';
import { parse } from '../../src/php/parse.js';
import { forEachChild, walk } from '../../src/php/walk.js';
import { errorOf, nodesOf, treeOf } from './trees.js';

const TOO_DEEP = `nested more than ${MAX_NESTING} levels deep`;

/** Names, types and other leaves lie a few levels below the last one that is counted. */
const LEAF_LEVELS = 5;

function depthOf(statements: Node[]): number {
  const depths = new Map<Node, number>();
  let deepest = 0;
  walk(statements, (node) => {
    const depth = depths.get(node) ?? 1;
    deepest = Math.max(deepest, depth);
    forEachChild(node, (child) => {
      const spine = (node.kind === 'binary' && child === node.left) || (node.kind === 'if' && child === node.else);
      depths.set(child, spine && child.kind === node.kind ? depth : depth + 1);
    });
  });
  return deepest;
}

describe.each([
  ['(', '1', ')'],
  ['[', '1', ']'],
  ['f(', '1', ')'],
  ['!', '1', ''],
  ['$a = ', '1', ''],
  ['$a ?? ', '1', ''],
  ['$', '$a', ''],
  ['', '$a', '->b'],
  ['', '$a', '[0]'],
  ['', '1', ' ?: 1'],
  ['', '$a', ' instanceof A'],
  ['(', '$a', ')->b->c->d'],
  ['(', '1', ' + 1 + 1)'],
  ['[', '1', '][0] = 1'],
  ['"{$a[', '1', ']}"'],
  ['clone (', '$a', ')->b'],
  ['f(', '1', ')->a'],
  ['A::b(', '1', ')::c'],
  ['new (', '$a', ')'],
  ['$a instanceof (', '$a', ')'],
  ['++$a[', '1', ']'],
  ['fn () => ', '1', ''],
  ['function () { return ', '1', '; }'],
  ['new class { public $a { get => ', '1', '; } }'],
  ['match (1) { 1 => ', '1', ' }'],
  ['#[A(', '1', ')] fn () => 1'],
  ['{', ';', '}'],
  ['if (1) ', ';', ''],
  ['if (1): ', ';', 'endif;'],
  ['while (1): ', ';', 'endwhile;'],
  ['switch (1) { case 1: ', ';', '}'],
  ['function f() {', ';', '}'],
  ['class A { function f() {', ';', '}}'],
  ['#[A] function () {', ';', '};'],
])('nesting %j %j %j', (open, core, close) => {
  const nested = (times: number): string => `<?php ${open.repeat(times)}${core}${close.repeat(times)};`;

  test('is refused past the limit', () => {
    expect(errorOf(nested(20_000))).toEqual({ line: 1, message: TOO_DEEP });
  });

  test('gives no tree much deeper than the limit, nor refuses one far below it', () => {
    let accepted = 1;
    let refused = MAX_NESTING + 1;
    while (refused - accepted > 1) {
      const times = (accepted + refused) >> 1;
      if ('tree' in parse(nested(times))) accepted = times;
      else refused = times;
    }
    const depth = depthOf(treeOf(nested(accepted)).statements);
    expect(depth).toBeLessThanOrEqual(MAX_NESTING + LEAF_LEVELS);
    expect(depth).toBeGreaterThan(MAX_NESTING * 0.45);
  });
});

test.each([
  ['binary', `$a${' . f($b) + 1'.repeat(25_000)};`],
  ['methodCall', `$a${'->b(1)->c[0]'.repeat(50_000)};`],
  ['if', `if (1) {}${' elseif (1) {} else if (1) {}'.repeat(25_000)}`],
  ['if', `if (1):${' elseif (1):'.repeat(50_000)} endif;`],
] as const)('a chain of 50,000 %s nodes is parsed and walked', (kind, code) => {
  expect(nodesOf(`<?php ${code}`, kind).length).toBeGreaterThanOrEqual(50_000);
});

test('token count', { timeout: 60_000 }, () => {
  expect(errorOf(`<?php ${'f();'.repeat(MAX_TOKENS / 4)};`)).toEqual({
    line: 1,
    message: 'more than 5 million tokens',
  });
});

test('file size', () => {
  expect(errorOf(' '.repeat(MAX_FILE_SIZE))).toBeUndefined();
  expect(errorOf(' '.repeat(MAX_FILE_SIZE + 1))).toEqual({ line: 1, message: 'larger than 16 MB' });
});

test.each(['namespace %;', 'use \\%;', 'class % {}'])('name length in %s', (code) => {
  const withName = (length: number) => errorOf(`<?php\n${code.replace('%', 'a'.repeat(length))}`);
  expect(withName(MAX_NAME_LENGTH - 1)).toBeUndefined();
  expect(withName(MAX_NAME_LENGTH + 1)).toEqual({ line: 2, message: 'a name of more than 1000 bytes' });
});
