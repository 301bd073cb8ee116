import { expect, test } from 'vitest';
import { locateText, type Reference } from '../../src/facts/text/references.js';
import { read, SAMPLES } from '../support/texts.js';

const runs = Number(process.env['FUZZ_RUNS'] ?? 3000);
const PIECES = [
  '{{',
  '}}',
  '{%',
  '%}',
  '{#',
  '#}',
  '{*',
  '*}',
  '{{--',
  '--}}',
  '<!--',
  '-->',
  '#{',
  '{',
  '}',
  '(',
  ')',
  '"',
  "'",
  '\\',
  "\\'",
  '.',
  '->',
  '::',
  '$',
  '$a',
  '|',
  ' ',
  '\t',
  '\n',
  '\r',
  '\0',
  '\xa0',
  ':',
  '<',
  '>',
  'a',
  'a:',
  'get',
  ' as ',
  'attribute(',
  '|json_encode',
  '@json(',
  '@verbatim',
  '{literal}',
  '{%verbatim%}',
  '#',
  '[',
  'a,',
  '$a=',
  'lazy:',
  'A:\n',
  '<class ',
  'property',
  'properties:',
];

/** A linear congruential generator, so that a seed gives the same text everywhere. */
function randomBelow(seed: number): (limit: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

function mutant(seed: number): [path: string, text: string] {
  const below = randomBelow(seed);
  const samples = Object.entries(SAMPLES);
  let [path, text] = samples[below(samples.length)] as [string, string];
  for (let count = 1 + below(6); count > 0; count--) {
    const start = below(text.length + 1);
    const slice = text.slice(start, start + below(12));
    const replacement = [PIECES[below(PIECES.length)], '', slice.repeat(2 + below(40))][below(3)] ?? '';
    text = text.slice(0, start) + replacement + text.slice(start + slice.length);
  }
  return [path, text];
}

function allReferences(path: string, text: string): Reference[] {
  const { methods, attributes, properties, paths, assigned, encoded, computed, mappings } = read(path, text);
  const listed = [...attributes.values(), ...properties.values(), ...paths.values()].flat();
  return [...methods.values(), ...assigned.values(), ...listed, ...encoded, ...computed, ...mappings];
}

test('every reference in a mutated file lies within it', { timeout: 30_000 + runs * 5 }, () => {
  for (let seed = 0; seed < runs; seed++) {
    const [path, text] = mutant(seed);
    const lines = text.split('\n').length;
    const isWithin = (reference: Reference): boolean =>
      reference.offset >= 0 && reference.offset < text.length && locateText(reference).line <= lines;
    const stray = allReferences(path, text).find((reference) => !isWithin(reference));
    expect(stray?.name, `seed ${seed}`).toBeUndefined();
  }
});

/** A reader that goes back over its text takes some ten billion steps on each of these, and so does not finish. */
test.each(Object.entries(SAMPLES))(
  '%s is read to its end after a long run of any piece',
  { timeout: 120_000 + runs * 5 },
  (path, sample) => {
    const below = randomBelow(runs);
    const pairs = Array.from(
      { length: runs / 1000 },
      () => `${PIECES[below(PIECES.length)]}${PIECES[below(PIECES.length)]}`,
    );
    for (const piece of [...PIECES, ...pairs]) {
      const middle = below(sample.length);
      const text = `${sample}\n${sample.slice(0, middle)}${piece.repeat(150_000 / piece.length)}${sample.slice(middle)}`;
      expect(allReferences(path, text).length, JSON.stringify(piece)).toBeGreaterThan(0);
    }
  },
);
