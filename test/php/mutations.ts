import { readdirSync, readFileSync } from 'node:fs';

const folder = new URL('./samples/', import.meta.url);

export const samples: string[] = readdirSync(folder)
  .sort()
  .map((name) => readFileSync(new URL(name, folder), 'latin1'));

const FRAGMENTS: string[] = [
  ...'(){}[];,:?&|$"\'`\\#@.=<>-_0b \t\r\n\0\x7f\xa0\xff',
  ...[
    '?>',
    '<?php ',
    '<?=',
    '<? ',
    '/*',
    '*/',
    '/** a */',
    '//',
    '#[',
    '->',
    '?->',
    '::',
    '=>',
    '...',
    '{$',
    '${',
    '<<<A\n',
    '\nA',
    '\r\n',
  ],
  ...[
    'new',
    'static',
    'function',
    'fn',
    'class',
    'enum',
    'match',
    'readonly',
    'yield',
    'clone',
    'list',
    'else',
    'namespace',
    'use',
  ],
];

const TOKEN = /\$?\w+|[^]/g;

/** A linear congruential generator: the same seed gives the same mutant everywhere. */
function generator(seed: number): (below: number) => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return (below) => {
    state = (Math.imul(state ^ (state >>> 15), 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** A sample with one to three tokens removed, inserted, replaced or copied, or with its end cut off. */
export function mutant(seed: number): string {
  const random = generator(seed);
  const tokens: string[] = samples[random(samples.length)]!.match(TOKEN)!;
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(tokens.length);
    const from = random(tokens.length);
    const fragment = FRAGMENTS[random(FRAGMENTS.length)]!;
    const choice = random(11);
    if (choice < 2) tokens.splice(at, 1 + random(4));
    else if (choice < 5) tokens.splice(at, 0, fragment);
    else if (choice < 8) tokens.splice(at, 1, fragment);
    else if (choice < 10) tokens.splice(at, 0, ...tokens.slice(from, from + 1 + random(8)));
    else tokens.length = at;
  }
  return tokens.join('');
}
