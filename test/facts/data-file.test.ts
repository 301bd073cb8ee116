import { expect, test } from 'vitest';
import { summariseData } from '../../src/facts/summary/data-file.js';
import { parse } from '../../src/php/parse.js';
import { factsOf } from '../support/facts.js';

const rows = Array.from({ length: 80 }, (_, n) => `        'k${n}' => ['Name${n}', 'it\\'s', -1.5, null],\n`).join('');
const table = (extra = ''): string => `<?php\n\nreturn [\n    'Names' => [\n${rows}${extra}    ],\n];\n`;

test('a table of literals gives the names that a parse would', () => {
  // A statement before the `return` sends the file through the parser, on the same lines.
  const parsed = factsOf(table().replace('<?php', '<?php ;'));
  expect(parsed.mentions).toHaveLength(80);
  expect(summariseData(table())?.mentions).toEqual(parsed.mentions);
});

test.each([
  "'getName' => 1,",
  "'Cart::total',",
  "'$cart->total',",
  "'App\\\\Cart',",
  'Cart::class,',
  '"$name",',
  'f(),',
  "'a' 'b',",
  '[,',
  ']; f(); [',
])('a table with %s goes to the parser', (entry) => {
  expect(summariseData(table(`${entry}\n`))).toBeUndefined();
});

test('no file that the parser rejects is taken for a table', () => {
  const source = table();
  for (let at = source.length - 120; at < source.length; at++) {
    for (const mutant of ['', ',', '[', ']', "'", ';', '=>'].map(
      (text) => source.slice(0, at) + text + source.slice(at + 1),
    )) {
      expect(summariseData(mutant) !== undefined && 'error' in parse(mutant), mutant.slice(-130)).toBe(false);
    }
  }
});
