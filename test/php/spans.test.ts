import { expect, test } from 'vitest';
import type { Node, Span } from '../../src/php/nodes.js';
import { nodesOf, treeOf } from './trees.js';

function slices(source: string, spans: (Span | null | undefined)[] = []): (string | undefined)[] {
  return spans.map((span) => (span ? source.slice(span.start, span.end) : undefined));
}

test.each<[string, Node['kind'], string[]]>([
  ['return $a->b /* c */ ;', 'property', ['$a->b']],
  ['(new A)->b();', 'methodCall', ['(new A)->b()']],
  ['new ($a)(1);', 'parens', ['($a)']],
  ['if (($a)) isset($b);', 'parens', ['($a)']],
  ['$a->{ $b . 1 };', 'binary', ['$b . 1']],
  ['A::$b; $a->c;', 'identifier', ['$b', 'c']],
  ['"{$a} ${b} $c ${d[0]}";', 'variable', ['$a', '${b}', '$c', 'd']],
  ['"${d[0]} $e[0]";', 'offset', ['${d[0]}', '$e[0]']],
  ['"a {$b->c()} d";', 'methodCall', ['$b->c()']],
  ['f(b<<<A\n a\n A);', 'string', ['b<<<A\n a\n A']],
  ['function f(? A $a): ?B {} fn (): ?C => 1;', 'nullableType', ['? A', '?B', '?C']],
  ['function f((A&B)|C $a, D&E &$b) {}', 'intersectionType', ['(A&B)', 'D&E']],
  ['class A { /** a */ #[B] public $c = 1, $d ; }', 'propertyDeclaration', ['#[B] public $c = 1, $d ;']],
  ['class A { public $a { get; } }', 'propertyDeclaration', ['public $a { get; }']],
  [
    'class A { abstract function b() ; static function c() { } }',
    'method',
    ['abstract function b() ;', 'static function c() { }'],
  ],
  ['class A { #[B] final const C = 1; }', 'classConstantDeclaration', ['#[B] final const C = 1;']],
  ['enum A { #[B] case C; }', 'enumCase', ['#[B] case C;']],
  ['/** a */ #[B] final class C {} new #[D] class(1) {};', 'class', ['#[B] final class C {}', '#[D] class(1) {}']],
  ['#[A] static function () {} ;', 'closure', ['#[A] static function () {}']],
  ['use A ; use B ?>', 'use', ['use A ;', 'use B']],
  ['f() ; g() ?>\n', 'expression', ['f() ;', 'g()']],
  ['?><?= $a ?>', 'echo', ['<?= $a']],
  [
    'if ($a) b(); elseif ($c) d(); else if ($e) {}',
    'if',
    ['if ($a) b(); elseif ($c) d(); else if ($e) {}', 'elseif ($c) d(); else if ($e) {}', 'if ($e) {}'],
  ],
  ['if ($a): b(); else: endif ?>', 'if', ['if ($a): b(); else: endif']],
  ['while ($a): b(); endwhile; ; if ($a): endif;', 'block', [': b();', ';', ':']],
  ['__halt_compiler(); "', 'halt', ['__halt_compiler();']],
])('in %j each %s', (code, kind, expected) => {
  const source = `<?php ${code}`;
  expect(slices(source, nodesOf(source, kind))).toEqual(expected);
});

test('arguments, array items and hooks', () => {
  const source =
    '<?php f( a: [1 => &$b, ...$c], ...$d ); class A { function b(#[C] public int &$d = 1 { final get => 1 ; }) {} }';
  const { args } = nodesOf(source, 'call')[0]!;
  const parameter = nodesOf(source, 'method')[0]!.parameters[0]!;
  expect(slices(source, [args, ...args.items])).toEqual([
    '( a: [1 => &$b, ...$c], ...$d )',
    'a: [1 => &$b, ...$c]',
    '...$d',
  ]);
  expect(slices(source, nodesOf(source, 'array')[0]!.items)).toEqual(['1 => &$b', '...$c']);
  expect(slices(source, [parameter, parameter.name, parameter.hooks, ...parameter.hooks!.items])).toEqual([
    '#[C] public int &$d = 1 { final get => 1 ; }',
    '$d',
    '{ final get => 1 ; }',
    'final get => 1 ;',
  ]);
});

test('a declaration has the last docblock before its first keyword', () => {
  const source = `<?php class A {
    /** 1 */ /** 2 */ // 3
    public $a;
    /** 4 */ #[B] /** 5 */ #[C(/** 6 */)] public $b;
    /* 7 */ public $c;
  }`;
  const docs = nodesOf(source, 'propertyDeclaration').map(({ doc }) => doc);
  expect(slices(source, docs)).toEqual(['/** 2 */', '/** 5 */', undefined]);
});

test('a statement has every docblock since the last token, also across a closing tag', () => {
  const source = '<?php /** 1 */ /** 2 */ f(/** 3 */); g(); /** 4 */ ?><b>';
  expect(
    treeOf(source).statements.map((statement) => slices(source, 'docs' in statement ? statement.docs : [])),
  ).toEqual([['/** 1 */', '/** 2 */'], [], ['/** 4 */']]);
});

test('comments', () => {
  const source = '<?php # a\r\n/** b */ /**c*/ /**/ "/* d */"; // e ?> // f';
  const { comments } = treeOf(source);
  expect(slices(source, comments)).toEqual(['# a', '/** b */', '/**c*/', '/**/', '// e ']);
  expect(comments.map(({ doc }) => doc)).toEqual([false, true, false, false, false]);
});

test('multi-line text includes the line break that a closing tag swallows', () => {
  const source = '<?php "a\\n"; \'b\n\'; "$c\r{$d[\'\n\']}"; <<<E\nE; ?>\n  <?php ?> f <?php ';
  expect(slices(source, treeOf(source).multilineText)).toEqual([
    "'b\n'",
    '"$c\r{$d[\'\n\']}"',
    "'\n'",
    '<<<E\nE',
    '\n  ',
  ]);
});
