import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blueprints } from './blueprints.js';
import { compare } from './comparison.js';

/** A longer search: `GENERATED_RUNS=5000 GENERATED_SEED=7 npx vitest run test/generated`. */
const numRuns = Number(process.env.GENERATED_RUNS ?? 150);
const seed = Number(process.env.GENERATED_SEED ?? 84);

test('generated programs print the same after a migration', { timeout: 60_000 + numRuns * 1000 }, async () => {
  let converted = 0;
  await fc.assert(
    fc.asyncProperty(blueprints, async (blueprint) => {
      const { program, migrated, before, after, secondRun, rejected } = await compare(blueprint);
      const sources = [program, migrated].flatMap((files) => Object.values(files)).join('\n');
      expect(before, sources).not.toMatch(/(?:Fatal|Parse) error/);
      for (const output of after) expect(output, sources).toBe(before);
      expect(rejected, sources).toEqual([]);
      expect(secondRun, sources).toEqual({});
      if (after.length > 0) converted++;
    }),
    { numRuns, seed },
  );
  expect(converted, 'the programs that a migration changes').toBeGreaterThan(numRuns / 4);
});
