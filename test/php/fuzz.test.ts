import { expect, test } from 'vitest';
import { parse } from '../../src/php/parse.js';
import { mutant } from './mutations.js';
import { spanProblem } from './span-rules.js';

const runs = Number(process.env['FUZZ_RUNS'] ?? 3000);

function problemOf(source: string): string | undefined {
  const result = parse(source);
  if ('tree' in result) return spanProblem(source, result.tree);
  const { line, message } = result.error;
  const sound =
    line >= 1 && line <= source.split(/\r\n|\r|\n/).length && /^(?!the parser failed)[ -~]{1,100}$/.test(message);
  return sound ? undefined : `line ${line}: ${message}`;
}

test('a mutated file gives sound spans or a plain error', { timeout: 30_000 + runs * 5 }, () => {
  for (let seed = 0; seed < runs; seed++) expect(problemOf(mutant(seed)), `seed ${seed}`).toBeUndefined();
});
