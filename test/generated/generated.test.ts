import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blueprints } from './blueprints.js';
import { classFiles } from './classes.js';
import { compare } from './comparison.js';
import { driver } from './drivers.js';
import { expectSameBehaviour, numRuns, seed, timeout } from './search.js';

test('generated programs print the same after a migration', { timeout }, async () => {
  let converted = 0;
  await fc.assert(
    fc.asyncProperty(blueprints, async (blueprint) => {
      const program = { ...classFiles(blueprint), 'main.php': driver(blueprint) };
      const comparison = await compare(program, blueprint.transforms);
      expectSameBehaviour(comparison);
      if (comparison.after.length > 0) converted++;
    }),
    { numRuns, seed },
  );
  expect(converted, 'the programs that a migration changes').toBeGreaterThan(numRuns / 4);
});
