import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { Migration, PlanOptions } from '../../src/index.js';
import { asText, changedFiles, readTree, withPlan, writeTree } from './migration.js';
import { runPhp } from './php.js';

export const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));

/** Fixtures use such accessors to show their state, since they never convert unasked. */
const SCAFFOLDING = ['protected-accessor', 'unprefixed'];

function describeFindings({ findings }: Migration): string {
  return findings
    .filter(({ blockers }) => !SCAFFOLDING.includes(blockers[0]?.reason ?? ''))
    .map(({ subject, outcome, blockers }) => {
      const reasons = blockers.map(
        ({ reason, method, location }) => ` ${reason}${method ? `(${method})` : ''}@${location.path}:${location.line}`,
      );
      return `${subject} ${outcome}${reasons.join('')}\n`;
    })
    .join('');
}

function expectHonestEvidence({ findings }: Migration): void {
  for (const { certainty, evidence, trace, location } of findings.flatMap(({ blockers }) => blockers)) {
    if (certainty === 'possible') expect(evidence, 'the sentence of a guess').toMatch(/\bmay\b/);
    expect(trace.at(-1), 'the end of a trace').toEqual(location);
  }
}

/**
 * Tests each folder of a group. A fixture holds a program in `before/` that starts at main.php, the
 * files that change in `after/`, each outcome with its reasons in findings.txt, and perhaps options
 * for `plan` in options.json. `UPDATE_FIXTURES=1` writes `after/` and findings.txt anew.
 */
export function testFixtures(group: string): void {
  test.each(readdirSync(join(FIXTURES, group)))(`${group}/%s`, async (name) => {
    const at = (path: string): string => join(FIXTURES, group, name, path);
    const options = existsSync(at('options.json'))
      ? (JSON.parse(readFileSync(at('options.json'), 'utf8')) as PlanOptions)
      : {};
    const before = readTree(at('before'));
    const output = await runPhp(before, 'main.php');
    expect(output, 'the fixture must print something').not.toBe('');
    expect(output, 'the fixture must run').not.toMatch(/(?:Fatal|Parse) error/);

    const changed = await withPlan(before, options, async (migration) => {
      const files = changedFiles(migration);
      expect(await runPhp({ ...before, ...files }, 'main.php'), 'the output after the migration').toBe(output);
      const applied = migration.findings.filter((finding) => finding.files.length > 0);
      for (const { id, subject } of applied.length > 1 ? applied : []) {
        expect(
          await runPhp({ ...before, ...changedFiles(migration, [id]) }, 'main.php'),
          `the output with only ${subject}`,
        ).toBe(output);
      }
      if (process.env.UPDATE_FIXTURES) {
        rmSync(at('after'), { recursive: true, force: true });
        writeTree(at('after'), files);
        writeFileSync(at('findings.txt'), describeFindings(migration));
      }
      expect(describeFindings(migration)).toBe(readFileSync(at('findings.txt'), 'utf8'));
      expectHonestEvidence(migration);
      return files;
    });
    expect(asText(changed)).toEqual(existsSync(at('after')) ? asText(readTree(at('after'))) : {});
    expect(
      asText(await withPlan({ ...before, ...changed }, options, changedFiles)),
      'what a second run changes',
    ).toEqual({});
  });
}
