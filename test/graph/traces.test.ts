import { expect, test } from 'vitest';
import { projectOf } from '../support/facts.js';

/** The certainty of the flow of `Cart` to `json_encode()`, and the lines of its trace. */
function traceIn(...lines: string[]): [string, ...number[]] | undefined {
  const project = projectOf(['<?php class Cart { public $id; } class Basket extends Cart {}', ...lines].join('\n'));
  const flow = project.observers.find(
    'json',
    project.hierarchy.resolve(lines.join().includes('new Cart') ? 'Cart' : 'Basket'),
  );
  return flow && [flow.certainty, ...[...flow.steps, flow.location].map(({ line }) => line)];
}

test('a trace leads from the making of the object to its observer', () => {
  const trace = traceIn(
    'function show($value) {',
    '  echo json_encode($value); }',
    "function main() { call_user_func('show', 1); $cart = new Cart();",
    '  show($cart); }',
  );
  expect(trace).toEqual(['certain', 4, 5, 2, 3]);
});

test.each([
  ["'a'", 'certain'],
  ["'b'", undefined],
  ['$key', 'possible'],
])('an element that is stored under the key a and read under %s is %s', (key, certainty) => {
  const code = `function f($key) { $all = ['a' => new Cart(), 'b' => 1]; json_encode($all[${key}]); }`;
  expect(traceIn(code)?.[0]).toBe(certainty);
});

test.each([
  ['a helper', 'function same($v) { return $v; }', 'same(new Cart()); json_encode(same(1));'],
  [
    'a field of a base class',
    'class Box { function __construct(public $held) {} } class A extends Box {} class B extends Box {}',
    'new A(new Cart()); json_encode(new B(1));',
  ],
  [
    'a bag',
    'class Bag { private $all = []; function set($k, $v) { $this->all[$k] = $v; } function get($k) { return $this->all[$k]; } }',
    "$bag = new Bag(); $bag->set('cart', new Cart()); json_encode($bag->get('name'));",
  ],
])('two users of %s stay apart', (_, declarations, code) => {
  expect(traceIn(declarations, `function f() { ${code} }`)).toBeUndefined();
});

test('a subclass of the declared type is a guess', () => {
  expect(traceIn('function f(Cart $cart) { json_encode($cart); }')?.[0]).toBe('possible');
});

test('an object that reaches no observer has no flow', () => {
  expect(traceIn('function f() { $cart = new Cart(); json_encode(1); }')).toBeUndefined();
});

test.each([
  ['App\\\\', 3, true],
  ['App\\\\', 70, true],
  ['Other\\\\', 70, false],
  ['App\\\\Model\\\\', 70, true],
])('a class name built on %s among %i classes leads to them: %s', (prefix, count, leads) => {
  const classes = Array.from({ length: count }, (_, number) => `class Row${number} { public $id; }`).join(' ');
  const maker = `function make(string $name) { $class = '${prefix}' . $name; return json_encode(new $class()); }`;
  const project = projectOf(`<?php namespace App\\Model; ${classes} ${maker}`);
  const flow = project.observers.find('json', project.hierarchy.resolve('App\\Model\\Row1'));
  expect(flow !== undefined).toBe(leads);
});
