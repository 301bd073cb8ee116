import { describe, expect, test } from 'vitest';
import { samples } from './mutations.js';
import { spanProblem } from './span-rules.js';
import { expressionOf, grouped, nodesOf, treeOf } from './trees.js';

function expectParsed(source: string): void {
  expect(spanProblem(source, treeOf(source))).toBeUndefined();
}

describe('accepts', () => {
  test.each(samples.map((sample, index) => [index, sample] as const))(
    'sample %i with any line ending',
    (_index, sample) => {
      for (const ending of ['\n', '\r\n', '\r']) expectParsed(sample.replaceAll('\n', ending));
    },
  );

  test.each([
    'f(include "$a/b");',
    'clone ($a ?? $b);',
    'clone ($a)->b;',
    'clone $a = b();',
    'clone new A;',
    'function readonly() {} readonly();',
    'function &enum() {} enum(); enum instanceof A; class enum extends A {}',
    'enum /* a */\nA {}',
    'class A { public (A&B)|null $a; private (A&B)|(C&D) $b; }',
    'class A { PUBLIC PRIVATE(SET) int $a; }',
    'class A { var int $a; }',
    'class A { use B { c as protected public; c as private private; c as final; c as var; c as public list; } }',
    'class A { public $a { GET => 1; set($value,) {} } }',
    'class A { function __CONSTRUCT(readonly int $a, $b { get => 1; }) {} }',
    'class A { const A = 1; const ?int B = 1; const array = 1; function __trait__() {} }',
    'interface A { public ?B $b { get; } public $c { &get; } public array $d { get; } }',
    'f(...$a, b: 1, array: 2, yield: 3);',
    '$a instanceof ($b->c());',
    'new $a[$b . 1]; new A::$b["c"](); new static;',
    'A::b()::list()::$c->d;',
    '[&$a->b()["c"]];',
    '$a-> /* b */ class;',
    '[1][0] = 1; (f())[] = 1;',
    'function () {}; static fn () => 1; #[A] static function () {};',
    'function f() { readonly class A {} #[B] interface C {} }',
    '#[A(B ? 1 : 2, static function () { return $a?->b; })] function f() {}',
    'match ($a) { default, => 1 };',
    'declare(ticks=1) f(); declare(ticks=1): f(); enddeclare;',
    'namespace fn; use A \\{B};',
    'namespace A { } namespace { }',
    'yield /* a */\nFROM $a;',
    'exit(status: 1); die; exit();',
    'f(void);',
    'if ($a) ?> b <?php do ?><?php while (0);',
  ])('valid PHP 8.4: %s', (code) => expectParsed(`<?php ${code}`));

  test.each([
    '(void) f(); for ((void) f();;);',
    'class A { function __construct(final public int $a) {} }',
    '$a |> f(...) |> (fn ($b) => $b);',
    'clone($a, ["b" => 1]); clone($a,); clone(...);',
    '#[A] const B = 1;',
  ])('PHP 8.5: %s', (code) => expectParsed(`<?php ${code}`));

  test.each([
    '$s{0} = $this->s{1}[2]{3};',
    '$a =& new A(1);',
    '(real) $a; (unset) $a; (binary) $a;',
    'f(&$a);',
    'class Match {} function match($a, $b) {} match(1, 2); new Match;',
    'match($a); $b = fn () => 1;',
    'function fn() {} fn(1);',
    'class Readonly {} new Readonly; echo match (1) { 1 => 2 };',
    'class Enum {} class A extends Enum {}',
    'class Trait {} function finally() {}',
    '$a ? 1 : $b ? 2 : 3;',
  ])('older PHP: %s', (code) => expectParsed(`<?php ${code}`));
});

test.each([
  ['$a . $b + $c', '{$a . {$b + $c}}'],
  ['$a . $b << $c', '{$a . {$b << $c}}'],
  ['$a - $b - $c', '{{$a - $b} - $c}'],
  ['$a ?? $b ?? $c', '{$a ?? {$b ?? $c}}'],
  ['$a ** $b ** $c', '{$a ** {$b ** $c}}'],
  ['(int) $a ** 2', '{(int) {$a ** 2}}'],
  ['-$a * $b', '{{-$a} * $b}'],
  ['$a = 1 and $b', '{{$a = 1} and $b}'],
  ['$a && $b = $c || $d', '{$a && {$b = {$c || $d}}}'],
  ['!$a = f()', '{!{$a = f()}}'],
  ['!$a instanceof B', '{!{$a instanceof B}}'],
  ['@$a instanceof B', '{{@$a} instanceof B}'],
  ['$a = &$b + 1', '{{$a = &$b} + 1}'],
  ['$a ?: $b ?: $c', '{{$a ?: $b} ?: $c}'],
  ['$a ? $b : $c = $d', '{$a ? $b : {$c = $d}}'],
  ['print $a and $b', '{{print $a} and $b}'],
  ['include $a or $b', '{include {$a or $b}}'],
  ['$a ?? throw $b or $c', '{$a ?? {throw {$b or $c}}}'],
  ['yield $a => $b or $c', '{{yield $a => $b} or $c}'],
  ['fn () => $a and $b', '{fn () => {$a and $b}}'],
  ['clone $a ?? $b', '{{clone $a} ?? $b}'],
  ['clone ($a)->b + 1', '{{clone ($a)->b} + 1}'],
  ['$a . $b |> $c == $d', '{{{$a . $b} |> $c} == $d}'],
])('precedence of %s', (code, expected) => {
  expect(grouped(code)).toBe(expected);
});

test.each<[string, object]>([
  ['A::$b', { kind: 'staticProperty', name: { kind: 'identifier', text: 'b' } }],
  ['A::$$b', { kind: 'staticProperty', name: { kind: 'variable', name: 'b' } }],
  ['A::$b()', { kind: 'staticCall', name: { kind: 'variable' } }],
  ['A::$b[0]()', { kind: 'call', callee: { kind: 'offset', base: { kind: 'staticProperty' } } }],
  ['A::{$b}', { kind: 'classConstant', name: { kind: 'variable' } }],
  ['parent::$x::get()', { kind: 'staticCall', class: { kind: 'staticProperty', class: { text: 'parent' } } }],
  ['$a?->b(...)', { kind: 'methodCall', nullsafe: true, args: { placeholder: true, items: [] } }],
  ['new $a->b()', { kind: 'new', class: { kind: 'property' } }],
  ['new A()->b', { kind: 'property', object: { kind: 'new' } }],
  ['[, $a, , $b,] = $c', { target: { items: [null, {}, null, {}] } }],
  ['list(, , $a) = $b', { target: { items: [null, null, {}] } }],
  ['$a = &$b', { operator: '=&' }],
  ['$a AND $b', { operator: 'and' }],
  ['$a <> $b', { operator: '!=' }],
  ['( DOUBLE ) $a', { kind: 'cast', type: 'float' }],
  ['(\tboolean)$a', { kind: 'cast', type: 'bool', operand: { name: 'a' } }],
  ['(binary) $a', { kind: 'cast', type: 'string' }],
  ['(LIMIT) - 1', { kind: 'binary', left: { kind: 'parens', inner: { kind: 'constant' } } }],
  ['TRUE', { kind: 'constant', name: { text: 'TRUE' } }],
  ['__METHOD__', { kind: 'constant' }],
  ['9223372036854775807', { float: false }],
  ['9223372036854775808', { float: true }],
  ['0xE', { float: false }],
  ['1e3', { float: true }],
  ['require_once $a', { kind: 'construct', keyword: 'include' }],
  ['clone($a, $b)', { keyword: 'clone', operands: [{ name: 'a' }, { name: 'b' }] }],
  ['f(&$a)', { args: { items: [{ byReference: true }] } }],
])('shape of %s', (code, shape) => {
  expect(expressionOf(code)).toMatchObject(shape);
});

test('imports have complete names', () => {
  const imports = nodesOf('<?php use \\A\\{B as C, function d}; use const E\\{F};', 'use');
  expect(imports.flatMap(({ items }) => items)).toEqual([
    { of: 'class', name: 'A\\B', alias: 'C' },
    { of: 'function', name: 'A\\d' },
    { of: 'const', name: 'E\\F' },
  ]);
});

test('modifiers are in lower case', () => {
  const [property] = nodesOf('<?php class A { Final PRIVATE( SET ) int $a; }', 'propertyDeclaration');
  expect(property!.modifiers.map(({ text }) => text)).toEqual(['final', 'private(set)']);
});

test('a brace after a constant default opens hooks', () => {
  const [property] = nodesOf('<?php class A { public $a = B::C[0] { get => 1; } }', 'propertyDeclaration');
  expect(property!.hooks!.items).toHaveLength(1);
});

test('a namespace holds the statements up to the next', () => {
  expect(treeOf('<?php namespace A; f(); g(); namespace B; h();').statements).toMatchObject([
    { name: 'A', statements: [{}, {}] },
    { name: 'B', statements: [{}] },
  ]);
});
