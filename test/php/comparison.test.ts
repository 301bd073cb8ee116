import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../support/cli.js';
import { FIXTURES } from '../support/fixtures.js';
import { runPhp } from '../support/php.js';
import { ourReading, stockReading } from './readings.js';

/** The examples in the table of docs/parser.md. If an upgrade of php-parser mends one, its row fails. */
const FAULTS = [
  ...readFileSync(join(REPOSITORY, 'docs/parser.md'), 'utf8').matchAll(/^\| (`.*`) \| (Refuses|Reads)\b(.*)/gm),
].flatMap(([, examples = '', fault, rest = '']) =>
  [...examples.matchAll(/`([^`]+)`/g)].map(([, code = '']) => ({
    code: `<?php ${code.replaceAll('\\|', '|')}`,
    isRefused: fault === 'Refuses',
    isOfPhp84: !/PHP (?:5|8\.5)/.test(rest),
  })),
);

test('the page has examples of both kinds of fault', () => {
  expect(new Set(FAULTS.map(({ isRefused }) => isRefused)).size).toBe(2);
});

test.each(FAULTS)('php-parser fails on $code, and the overrides do not', async ({ code, isRefused, isOfPhp84 }) => {
  const [ours, stock] = [ourReading(code), stockReading(code)];
  expect([ours === 'refused', stock === 'refused']).toEqual([false, isRefused]);
  expect(stock).not.toEqual(ours);
  const check = "<?php @token_get_all(file_get_contents('code.txt'), TOKEN_PARSE); echo 'valid';";
  if (isOfPhp84) expect(await runPhp({ 'code.txt': code, 'check.php': check }, 'check.php')).toBe('valid');
});

test('both read the programs of the fixtures alike, where php-parser reads them', () => {
  const paths = readdirSync(FIXTURES, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('main.php'),
  );
  let compared = 0;
  for (const path of paths) {
    const source = readFileSync(join(FIXTURES, path), 'latin1');
    const stock = stockReading(source);
    if (stock === 'refused') continue;
    expect(ourReading(source), path).toEqual(stock);
    compared++;
  }
  expect(compared).toBeGreaterThan(paths.length * 0.9);
});
