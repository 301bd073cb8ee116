import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blueprints } from './blueprints.js';
import { classFiles } from './classes.js';
import { combinations, programOf } from './combinations.js';
import { compare } from './comparison.js';
import { driver } from './drivers.js';
import { expectSameBehaviour, numRuns, seed, timeout } from './search.js';

test('generated programs print the same after a migration', { timeout }, async () => {
  let converted = 0;
  await fc.assert(
    fc.asyncProperty(blueprints, async (blueprint) => {
      const program = { ...classFiles(blueprint), 'main.php': driver(blueprint) };
      const comparison = await compare(program, { transforms: blueprint.transforms });
      expectSameBehaviour(comparison);
      if (comparison.after.length > 0) converted++;
    }),
    { numRuns, seed },
  );
  expect(converted, 'the programs that a migration changes').toBeGreaterThan(numRuns / 4);
});

test('programs that combine features print the same, and leave valid code under unsafe', { timeout }, async () => {
  const seen = { renamed: 0, reworded: 0, hooked: 0, odd: 0 };
  await fc.assert(
    fc.asyncProperty(combinations, async (combination) => {
      const comparison = await compare(programOf(combination));
      const unsafe = await compare(programOf(combination), { unsafe: true });
      const crashes = unsafe.after.filter((output) => /(?:Fatal|Parse) error/.test(output));
      expectSameBehaviour(comparison);
      expectSameBehaviour({ ...unsafe, after: crashes });

      const [before = '', after = before] = [comparison.program['Subject.php'], comparison.migrated['Subject.php']];
      const grows = (pattern: RegExp): number => Number(after.split(pattern).length > before.split(pattern).length);
      seen.renamed += grows(/this->(?:size|label|rank)\b/);
      seen.reworded += grows(/(?:isset|empty)\(/);
      seen.hooked += grows(/ set(?:\(.*\))? (?:\{|=>)/);
      seen.odd += grows(/\$town/);
    }),
    { numRuns: Math.ceil(numRuns / 2), seed },
  );
  for (const [feature, count] of Object.entries(seen)) expect(count, feature).toBeGreaterThan(numRuns / 100);
});
