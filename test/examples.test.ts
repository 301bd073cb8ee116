import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { asText, changedFiles, migrate, readTree, withPlan } from './support/migration.js';
import { runPhp } from './support/php.js';

const shop = readTree(fileURLToPath(new URL('../examples/shop', import.meta.url)));

test('the example shop prints the same after a migration, and needs no second one', async () => {
  const output = await runPhp(shop, 'run.php');
  expect(output).toContain('Total: 33.40 EUR');
  const migrated = await migrate(shop);
  expect(asText(migrated)).not.toEqual(asText(shop));
  expect(await runPhp(migrated, 'run.php')).toBe(output);
  expect(await withPlan(migrated, {}, changedFiles)).toEqual({});
});

test('the example shop shows every transform and every outcome', async () => {
  const outcomes = await withPlan(shop, {}, ({ findings }) =>
    findings.map(({ transform, subject, outcome }) => `${transform} ${subject} ${outcome}`),
  );
  expect(outcomes).toEqual(
    expect.arrayContaining([
      'accessors Shop\\Catalogue\\Product::$name converted',
      'accessors Shop\\Sales\\Cart::$lines bridged',
      'accessors Shop\\Sales\\Customer::$passwordHash skipped',
      'magic Shop\\Catalogue\\Parcel::$grams converted',
      'readonly Shop\\Support\\Money::$cents converted',
      'readonly Shop\\Sales\\Line::$quantity converted',
    ]),
  );
});
