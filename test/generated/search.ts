import { expect } from 'vitest';
import type { Comparison } from './comparison.js';

/** A longer search: `GENERATED_RUNS=5000 GENERATED_SEED=7 npx vitest run test/generated`. */
export const numRuns = Number(process.env.GENERATED_RUNS ?? 150);
export const seed = Number(process.env.GENERATED_SEED ?? 84);
export const timeout = 120_000 + numRuns * 1000;

function listing(heading: string, files: Record<string, string>): string {
  return Object.entries(files)
    .map(([path, text]) => `--- ${path} (${heading})\n${text}`)
    .join('\n');
}

/** A failure prints the program and the files that the migration changed. */
export function expectSameBehaviour({ program, migrated, before, after, secondRun, rejected }: Comparison): void {
  const sources = `\n${listing('before', program)}\n${listing('after', migrated)}`;
  expect(before, sources).not.toMatch(/(?:Fatal|Parse) error/);
  for (const output of after) expect(output, sources).toBe(before);
  expect(rejected, sources).toEqual([]);
  expect(secondRun, sources).toEqual({});
}
