import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare } from './comparison.js';
import { ARRIVED, chains, describeChain, programOf, ROUTES, type Chain } from './routes/programs.js';
import { expectSameBehaviour, numRuns, seed, timeout } from './search.js';

/** The share of programs in which the unrelated class must lose its getter. Blocking everything is no way to pass. */
const PRECISION_FLOOR = 0.9;

/** Checks the program of a chain, and tells whether the unrelated getter went. */
async function check(chain: Chain): Promise<boolean> {
  const comparison = await compare(programOf(chain));
  expectSameBehaviour(comparison);
  expect(comparison.before, describeChain(chain)).toContain(ARRIVED);
  return comparison.migrated['Unrelated.php']?.includes('getWeight') === false;
}

test.each(Object.keys(ROUTES))('an object is followed along the route %s', async (route) => {
  const hasConverted = await check({ subject: 'own', routes: [route], observer: 'json_encode' });
  expect(hasConverted, 'the unrelated getter goes').toBe(true);
});

test.each<Chain>([
  { subject: 'own', routes: ['method', 'reflected-method'], observer: 'json_encode' },
  { subject: 'own', routes: ['interface', 'bound-closure'], observer: 'computed-getter' },
])('an object is followed along $routes', async (chain) => {
  expect(await check(chain), 'the unrelated getter goes').toBe(true);
});

test('an object is followed along chains of routes to any observer', { timeout }, async ({ annotate }) => {
  let converted = 0;
  await fc.assert(
    fc.asyncProperty(chains, async (chain) => {
      if (await check(chain)) converted++;
    }),
    { numRuns, seed, includeErrorInReport: true },
  );
  await annotate(`The unrelated getter went in ${converted} of ${numRuns} programs.`);
  expect(converted / numRuns, 'the share of unrelated getters that go').toBeGreaterThanOrEqual(PRECISION_FLOOR);
});
