import { expect, test } from 'vitest';
import { recordedDoubles } from '../../src/query/doubles/doubles.js';
import { testRunOf } from '../../src/query/doubles/test-run.js';
import { callsOn, trailOf } from '../../src/query/doubles/trail.js';
import { projectOf } from '../support/facts.js';

const SOURCE = `<?php
class Cart { function getTotal() {} }
class Till { function open() {} function close() {} }
class Safe extends Till { function __destruct() {} }
class CartTest extends \\PHPUnit\\Framework\\TestCase {
  static $kept;
  function testLost() {
    $cart = $this->createMock(Cart::class);
    unknown($cart);
    $this->ask([[$cart]]);
  }
  function testTill() { $this->createMock(Cart::class); $this->use(new Till()); }
  function testSafe() { $this->createMock(Cart::class); $this->use(new Till()); new Safe(); }
  function ask($carts) { $carts[0][0]->getTotal(); self::$kept = $carts; }
  function use($till) { $till->open(); }
}`;

test('a trail that is lost early still has its later calls', () => {
  const project = projectOf(SOURCE);
  const [trail] = recordedDoubles(project).map((double) => trailOf(double, project));
  expect(trail?.isLost).toBe(true);
  expect(trail && callsOn(trail, 'gettotal').map(({ scope }) => scope.facts.name)).toEqual(['ask']);
  expect(trail?.isStatic).toBe(true);
});

test('tests that share a function each have their own run', () => {
  const project = projectOf(SOURCE);
  const methods = project.classes.slice(1, 3).flatMap((owner) => [...owner.methods.values()]);
  const runs = recordedDoubles(project).map((double) => testRunOf(double, project));
  const names = runs.map((run) => methods.filter((method) => run.has(method)).map(({ facts }) => facts.name));
  expect(names).toEqual([[], ['open'], ['open', '__destruct']]);
});
