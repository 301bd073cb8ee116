import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sift } from '../../src/apply/check/sift.js';

describe('sift', () => {
  it('finds exactly the bad items, each in about log n trials', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 300 }),
        fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
        async (size, picks) => {
          const items = Array.from({ length: size }, (_, n) => n);
          const bad = [...new Set(picks.map((pick) => pick % size))].sort((a, b) => a - b);
          let trials = 0;
          const culprits = await sift(items, bad[0], (chosen) => {
            trials++;
            return Promise.resolve(chosen.find((item) => bad.includes(item)));
          });
          expect([...culprits]).toEqual(bad.map((item) => [item, item]));
          expect(trials).toBeLessThanOrEqual(bad.length * (Math.ceil(Math.log2(size)) + 1));
        },
      ),
      { seed: 1 },
    );
  });

  it('drops the later of two items that fail only together', async () => {
    const culprits = await sift([...'abcdef'], 'clash', (chosen) =>
      Promise.resolve(chosen.includes('b') && chosen.includes('e') ? 'clash' : undefined),
    );
    expect([...culprits.keys()]).toEqual(['e']);
  });
});
