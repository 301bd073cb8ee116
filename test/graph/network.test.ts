import { describe, expect, test } from 'vitest';
import { Network, SEVERAL, type Edge } from '../../src/graph/core/network.js';
import { ANY_KEY, BARE, DEEP, Paths } from '../../src/graph/core/paths.js';
import { Tokens } from '../../src/graph/core/tokens.js';

function networkOf(nodeCount: number) {
  const tokens = new Tokens();
  const network = new Network(tokens, 0);
  const first = network.addNodes(nodeCount);
  const guess: Edge = { cross: (arrival, target) => network.move(arrival, target, undefined, undefined, 1) };
  const tokensAt = (node: number) => network.arrivalsAt(node).map((arrival) => network.token(arrival));
  return { tokens, network, first, guess, tokensAt };
}

describe('a token', () => {
  test('gets to the end of a long chain, and around a cycle', () => {
    const { tokens, network, first, tokensAt } = networkOf(50_000);
    const token = tokens.make('object');
    for (let step = 0; step < 50_000; step++) network.join(first + step, first + ((step + 1) % 50_000));
    network.seed(first, token);
    network.drain();
    expect(tokensAt(first + 49_999)).toEqual([token]);
  });

  test('crosses an edge that is added after it has arrived', () => {
    const { tokens, network, first, tokensAt } = networkOf(2);
    const token = tokens.make('object');
    network.seed(first, token);
    network.drain();
    network.join(first, first + 1);
    expect(tokensAt(first + 1)).toEqual([token]);
  });

  test('keeps the way with the fewest guesses, even where that is found later', () => {
    const { tokens, network, first, guess } = networkOf(4);
    const [near, far, last] = [first + 1, first + 2, first + 3];
    network.link(first, guess, near);
    network.link(near, guess, far);
    network.link(far, guess, last);
    network.seed(first, tokens.make('object'));
    network.drain();
    expect(network.guesses(network.firstAt(last))).toBe(SEVERAL);
    network.join(first, far);
    network.drain();
    expect(network.guesses(network.firstAt(last))).toBe(1);
    expect(network.node(network.source(network.firstAt(far)))).toBe(first);
  });

  test('that crowds too many nodes is lost, and goes on as a value of unknown class', () => {
    const { tokens, network, first, tokensAt } = networkOf(1000);
    const crowd = Array.from({ length: 100 }, () => tokens.make('object'));
    for (let step = 1; step < 1000; step++) network.join(first + step - 1, first + step);
    for (const token of crowd) network.seed(first, token);
    network.drain();
    const atEnd = tokensAt(first + 999);
    expect(atEnd).toContain(tokens.opaque);
    expect(crowd.filter((token) => !atEnd.includes(token) && !network.lost.has(token))).toEqual([]);
  });
});

describe('a path', () => {
  const paths = new Paths();

  test('is found under its own key and under an unknown one, which is a guess', () => {
    const path = paths.wrap('a', BARE);
    expect(['a', 'b', ANY_KEY].map((key) => paths.under(path, key))).toEqual([[BARE], [], [BARE]]);
    expect(['a', ANY_KEY].map((key) => paths.guessesOf(path, key))).toEqual([0, 1]);
  });

  test.each([1, 2, 3, 4, 9])('of %i levels still leads to the value', (depth) => {
    const keys = Array.from({ length: depth }, (_, level) => `key${level}`);
    const path = keys.reduceRight((inner, key) => paths.wrap(key, inner), BARE);
    const found = keys.reduce((outer, key) => outer.flatMap((one) => paths.under(one, key)), [path]);
    expect(found).toContain(BARE);
  });

  test('of unknown depth is found under any key', () => {
    expect(paths.under(DEEP, 'a')).toEqual([DEEP, BARE]);
  });
});
