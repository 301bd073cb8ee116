import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withPlan } from '../support/migration.js';
import { OBSERVERS } from './routes/observers.js';
import { chains, programOf } from './routes/programs.js';
import { numRuns, seed, timeout } from './search.js';

/** The outcome of each finding about the classes of the chain's program. */
function verdictsIn(files: Record<string, string>): Promise<string[]> {
  const tree = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]));
  return withPlan(tree, {}, ({ findings }) =>
    findings
      .filter(({ subject }) => !subject.startsWith('Other'))
      .map(({ subject, outcome, removedMethods }) => `${subject} ${outcome} ${removedMethods.join()}`)
      .sort(),
  );
}

/** Classes that are each handed to an observer of their own, and to nothing else. */
function unrelatedCode(observers: string[]): string {
  const parts = observers.map(
    (observer, number) => `
      final class Other${number} { private int $size = 1; public function getSize(): int { return $this->size; } }
      function showOther${number}() { $in = new Other${number}(); ${observer} }`,
  );
  return `<?php${parts.join('')}`;
}

/** The others call the methods of the chain's class by name, and so are related to it. */
const observers = fc.constantFrom(...Object.values(OBSERVERS).filter((code) => !/title/i.test(code)));

test('unrelated classes and observers change no verdict', { timeout }, async () => {
  await fc.assert(
    fc.asyncProperty(chains, fc.array(observers, { maxLength: 200, size: 'max' }), async (chain, others) => {
      const program = programOf(chain);
      expect(await verdictsIn({ ...program, 'others.php': unrelatedCode(others) })).toEqual(await verdictsIn(program));
    }),
    { numRuns: Math.ceil(numRuns / 4), seed, includeErrorInReport: true },
  );
});

test('the order of the files changes no verdict', { timeout }, async () => {
  const letters = fc.shuffledSubarray([...'abcdefghijklmnopqrstuvwxyz'], { minLength: 26 });
  await fc.assert(
    fc.asyncProperty(chains, letters, async (chain, order) => {
      const program = programOf(chain);
      const renamed = (text: string): string =>
        text.replace(/\broute(\d+)\.php/g, (name, position) => `${order[Number(position)]}-${name}`);
      const reordered = Object.entries(program).map(([path, text]) => [renamed(path), renamed(text)] as const);
      expect(await verdictsIn(Object.fromEntries(reordered))).toEqual(await verdictsIn(program));
    }),
    { numRuns: Math.ceil(numRuns / 4), seed, includeErrorInReport: true },
  );
});
