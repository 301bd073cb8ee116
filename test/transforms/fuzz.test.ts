import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factsOf } from '../support/facts.js';
import { FIXTURES } from '../support/fixtures.js';
import { changedFiles, withPlan } from '../support/migration.js';
import { runPhp } from '../support/php.js';

const runs = Number(process.env.FUZZ_RUNS ?? 3000);

const programs = ['accessors', 'accessor-traps', 'hierarchies', 'magic', 'magic-traps', 'readonly', 'combined']
  .flatMap((group) =>
    readdirSync(join(FIXTURES, group))
      .sort()
      .map((name) => join(FIXTURES, group, name, 'before')),
  )
  .filter((folder) => readdirSync(folder).length === 1)
  .map((folder) => readFileSync(join(folder, 'main.php'), 'latin1').match(/\$?\w+|\s+|[^]/g) ?? []);

/** Each word may become another of its row, so that most mutants still compile. */
const ALTERNATIVES = [
  [
    'private',
    'protected',
    'public',
    'private readonly',
    'private static',
    'final public',
    'public private(set)',
    'var',
  ],
  [
    'int',
    'string',
    'float',
    'bool',
    'array',
    'mixed',
    'self',
    'static',
    'callable',
    'iterable',
    'object',
    'void',
    '?int',
    'int|string',
    'Countable&Traversable',
    '',
  ],
  ['class', 'final class', 'abstract class', 'readonly class', 'trait', 'interface'],
  ['null', 'true', '0', "''", '[]', '1.5', 'PHP_EOL'],
];
const TRIVIA = [
  ' /* c */ ',
  ' // c\n',
  ' # c\n',
  '\n\n',
  '\r\n',
  ' /** @var int */ ',
  ' /** Text. */ ',
  ' #[Marker] ',
  '\t',
];
const DOC_TOKENS = [
  '@var',
  '@param',
  '@return',
  '@template',
  '@property',
  '@method',
  '@extends',
  '$a',
  '$this',
  'T',
  'Foo',
  '\\',
  '<',
  '>',
  '[]',
  '|',
  '&',
  '?',
  '(',
  ')',
  '{',
  '}',
  ',',
  ':',
  '...',
  "'",
  ' ',
  ' ',
  '\n * ',
  'array',
  'callable',
  'class-string',
  '\xa0',
];

const mutants = fc
  .tuple(fc.nat(), fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 1, maxLength: 4 }))
  .map(([program, mutations]) => {
    const tokens = [...(programs[program % programs.length] ?? [])];
    for (const [kind, place, choice] of mutations) {
      const row = ALTERNATIVES[kind % 6];
      const places = tokens.flatMap((token, position) =>
        position > 3 && (row ? row.includes(token) : /^\s/.test(token)) ? [position] : [],
      );
      const words = row ?? TRIVIA;
      const first = places[place % places.length];
      // Some changes compile only when a whole hierarchy makes them, as `readonly class` does.
      const chosen =
        row && kind % 5 === 0
          ? places.filter((other) => tokens[other] === tokens[first ?? 0])
          : places.filter((other) => other === first);
      for (const position of chosen) tokens[position] = words[choice % words.length] ?? '';
    }
    return tokens.join('');
  });

/** PHP compiles a whole file and links its classes before it runs the `return` put at the top. */
async function compileError(source: string): Promise<string | undefined> {
  const halted = source.replace(/^<\?php(?:\s*declare\([^)]*\);)?(?:\s*namespace [^;{]*;)?/, '$& return;');
  return /(?:Fatal|Parse) error.*/.exec(await runPhp({ 'main.php': Buffer.from(halted, 'latin1') }, 'main.php'))?.[0];
}

test(
  'no mutated fixture crashes a run, and none that compiles stops compiling',
  { timeout: 60_000 + runs * 50 },
  async () => {
    let edited = 0;
    for (const source of fc.sample(mutants, { seed: 84, numRuns: Math.ceil(runs / 10) })) {
      const { after, reasons } = await withPlan({ 'main.php': Buffer.from(source, 'latin1') }, {}, (migration) => ({
        after: changedFiles(migration)['main.php']?.toString('latin1'),
        reasons: migration.findings.flatMap(({ blockers }) => blockers.map(({ reason }) => reason)),
      })).catch((error: unknown) => expect.fail(`${String(error)} on\n${source}`));
      if (await compileError(source)) continue;
      const faults = reasons.filter((reason) => reason === 'invalid-result' || reason === 'edit-conflict');
      expect.soft(faults, source).toEqual([]);
      if (after === undefined) continue;
      edited++;
      expect.soft(await compileError(after), `${source}\nbecame\n${after}`).toBeUndefined();
    }
    expect(edited).toBeGreaterThan(0);
  },
);

test('any docblock is read without an error', { timeout: 60_000 + runs }, () => {
  const docblocks = fc.array(fc.constantFrom(...DOC_TOKENS), { maxLength: 30, size: 'max' });
  for (const tokens of fc.sample(docblocks, { seed: 84, numRuns: runs })) {
    const doc = `/** ${tokens.join('')} */`;
    const facts = factsOf(`<?php ${doc} class A { ${doc} private $a; ${doc} function getA($a) { ${doc} return $a; } }`);
    expect([facts.error, facts.classes.length], doc).toEqual([undefined, 1]);
  }
});
