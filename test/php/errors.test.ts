import { expect, test } from 'vitest';
import { errorOf, treeOf } from './trees.js';

test.each([
  ['f()\ng();', 2, 'unexpected "g", expecting ";"'],
  ['\r\n\r\n\rf(;', 4, 'unexpected ";"'],
  ['class A {\n', 2, 'unexpected end of file'],
  ['f()', 1, 'unexpected end of file, expecting ";"'],
  ['\n"a\n\n', 2, 'unterminated string'],
  ["\n'a\n\n", 2, 'unterminated string'],
  ['\n/* a\n\n', 2, 'unterminated comment'],
  ['\n<<<A\na\n', 2, 'unterminated heredoc'],
  ['<<<A\n  a\n b\n  A;', 3, 'heredoc line is not indented like its closing label'],
  ['<<<A\n  a\n$b\n  A;', 3, 'heredoc line is not indented like its closing label'],
  ['\x1b[0m', 1, 'unexpected character 0x1b'],
  [`1 \x9b${'a'.repeat(99)};`, 1, `unexpected "?${'a'.repeat(29)}...", expecting ";"`],
  ['class A { public private $a; }', 1, 'unexpected "private"'],
  ['new Match;\n\nf(;', 3, 'unexpected ";"'],
  ['match (1) { 1 => 2 };\n\nf(;', 3, 'unexpected ";"'],
])('%j', (code, line, message) => {
  expect(errorOf(`<?php ${code}`)).toEqual({ line, message });
});

test.each([
  '1 = 2;',
  'A::B = 1;',
  '$a == $b == $c;',
  '($a)++;',
  'new A->b;',
  'new A[0];',
  'new A::B;',
  'f(1,,2);',
  'list($a);',
  'echo 1,,2;',
  'unset($a,,);',
  'match (1) { , 1 => 2 };',
  '"{$a . $b}";',
  '"$a[ 0]";',
  '"\\u{110000}";',
  'try f(); catch (A) {}',
  'if (1): else if (2): endif;',
  '}',
  'class A { $a; }',
  'class A { public $a }',
  'class A { function () {} }',
  'class A { public $a { put; } }',
  'class A { public $a { get => 1 } }',
  'function f(?A|B $a) {}',
  'function f(A| $a) {}',
  'function f() { use A; }',
  'foreach ($a as &$b => $c);',
  'namespace A { namespace B; }',
  '#[A] echo 1;',
])('refuses %s', (code) => {
  expect(errorOf(`<?php ${code}`)?.message).toMatch(/^(?!the parser failed)/);
});

test('an error leaves nothing behind for the next file', () => {
  const source = '<?php /* a */ echo match (1) { 1 => "b\n" };';
  const before = treeOf(source);
  errorOf('<?php /* c */ new Match; { <<<A\n{$a["$b[');
  expect(treeOf(source)).toEqual(before);
});
