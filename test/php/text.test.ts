import { expect, test } from 'vitest';
import { expressionOf, treeOf } from './trees.js';

test.each([
  [String.raw`'a\\\'\n'`, String.raw`a\'\n`],
  [String.raw`"\n\e\\n\$a\"\'\q"`, '\n\x1b\\n$a"\\\'\\q'],
  [String.raw`"\x41\xz\101\400\u{e9}\u{1F600}\u{D800}\u"`, 'A\\xzA\0\xc3\xa9\xf0\x9f\x98\x80\xed\xa0\x80\\u'],
  ['B"$ {a} $1"', '$ {a} $1'],
  ["'\xa0\xff'", '\xa0\xff'],
  ['<<<A\nA', ''],
  ['<<<A\n\nA', ''],
  ['<<<A\r\n  a\r\n\r\n   b\r\n  A', 'a\r\n\r\n b'],
  ['<<<A\n  \\x20\\n  \\"\\\n  A', ' \n  \\"\\'],
  ["<<<'A'\n\t$a\\n\n\tAB\n\tA", '$a\\n\nAB'],
])('value of %j', (code, value) => {
  expect(expressionOf(code)).toMatchObject({ kind: 'string', value });
});

test.each<[string, object[]]>([
  ['"$a->b->c"', [{ kind: 'property' }, { value: '->c' }]],
  ['"$a?->b"', [{ kind: 'property', nullsafe: true }]],
  ['"$a-> b"', [{ kind: 'variable' }, { value: '-> b' }]],
  ['"$$a"', [{ value: '$' }, { kind: 'variable' }]],
  ['"\\{$a}"', [{ value: '\\{' }, { kind: 'variable' }, { value: '}' }]],
  ['"$a[b]$a[-1]$a[01]"', [{ offset: { value: 'b' } }, { offset: { text: '-1' } }, { offset: { value: '01' } }]],
  ['"${a . b}"', [{ kind: 'dynamicVariable' }]],
  ['<<<A\n  $a  b\n  c\n  A', [{ value: '' }, { kind: 'variable' }, { value: '  b\nc' }]],
  ['`a\\``', [{ value: 'a`' }]],
])('parts of %j', (code, parts) => {
  expect(expressionOf(code)).toMatchObject({ kind: 'template', parts });
});

test('any character that cannot be in a name ends a heredoc', () => {
  expect(expressionOf('<<<A\na\nA?1:2')).toMatchObject({ kind: 'ternary' });
});

test('bytes over 0x7f are letters, and keep their case', () => {
  expect(expressionOf('$\xa0\xc9->\x85a')).toMatchObject({ object: { name: '\xa0\xc9' }, name: { text: '\x85a' } });
});

test.each([
  ['', []],
  ['<?php', []],
  ['\xef\xbb\xbf<?php f();', ['html', 'expression']],
  ['#!/usr/bin/env php\n<?PHP\r\nf();', ['html', 'expression']],
  ['<? f() ?>a<?if (1):?><?endif?>', ['expression', 'html', 'if']],
  ['<?xml version="1.0"?><?xpacket begin=""?><?= 1 ?>\n', ['html', 'echo']],
  ['<?php f(); ?>\r\n', ['expression']],
  ['<?php __halt_compiler() ?>\0 <?php (', ['halt']],
])('statements of the file %j', (source, kinds) => {
  expect(treeOf(source).statements.map(({ kind }) => kind)).toEqual(kinds);
});
