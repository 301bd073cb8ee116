import { expect, test } from 'vitest';
import { factsOf } from '../support/facts.js';

test('array keys are recorded once for each function, with the names in compact()', () => {
  const { keys } = factsOf(`<?php
    function a($story) { return ['title' => 1, 'not a name' => 2, 'title' => 3] + compact('story'); }
    function b($row) { return $row['title']; }`).literals;
  expect(keys).toEqual([
    ['title', 1],
    ['story', 1],
    ['title', 2],
  ]);
});

test.each([
  ["f(['choice_label' => $a ? 'a.b' : 'c', 'label' => 'd']);", ['a.b', 'c']],
  ["$options['choice_label'] = 'a.b';", ['a.b']],
  ["$resolver->setDefault('choice_label', 'a.b');", ['a.b']],
  ["f(['choice_label' => fn () => 'a.b']);", []],
  ['function f(#[Autowire(lazy: TRUE)] $a) {}', ['true']],
  ['class A { /** @Assert\\EqualTo(propertyPath="a.b") */ public $a; }', ['a.b']],
])('the options of %s are %j', (code, values) => {
  expect(factsOf(`<?php ${code}`).literals.options.map(([, value]) => value)).toEqual(values);
});

test('literal arguments are recorded however far they stand from the call', () => {
  const [call] = factsOf(`<?php use App\\Scale as Balance;
    Mockery::mock(${'\n'.repeat(30)} Balance::class . '[getGrams]', Balance::class, ['a->b' => $c, 'd'], "e$f", $g);`).calls;
  expect(call?.literals).toEqual([
    'App\\Scale[getGrams]',
    { className: 'App\\Scale' },
    [
      ['a->b', null],
      [null, 'd'],
    ],
    'e*',
    null,
  ]);
});

test('strings are kept only beside a call that takes a template, each concatenation as one', () => {
  const code = "$text = '{{ a' . $b . '.c }}';";
  expect(factsOf(`<?php ${code}`).literals.strings).toEqual([]);
  expect(factsOf(`<?php\n${code} $twig->createTemplate($text);`).literals.strings).toEqual([['{{ a .c }}', 2]]);
});
