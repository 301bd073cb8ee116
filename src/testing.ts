import { strictEqual } from 'node:assert';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { UserTransform } from '../transforms/user/define-transform.js';
import { plan } from './api/plan.js';
import type { Migration } from './apply/migration.js';
import { readable } from './base/latin1.js';

/**
 * Runs a transform on the project in `folder/input` and throws unless each PHP file ends as its twin in
 * `folder/output`, byte for byte. A file without a twin must stay as it is. Nothing is written.
 */
export async function assertFixture(
  transform: UserTransform,
  folder: string | URL,
  options: Readonly<Record<string, unknown>> = {},
): Promise<void> {
  const base = folder instanceof URL ? fileURLToPath(folder) : resolve(folder);
  const input = join(base, 'input');
  const output = join(base, 'output');
  const migration = await plan({ root: input, transforms: [transform], options, config: false, cache: false });
  const [problem] = problemsOf(migration, input);
  if (problem !== undefined) throw new Error(problem);

  const results = new Map(migration.changes().map(({ path, after }) => [join(path), after]));
  const twinPaths = filesIn(output);
  for (const path of new Set([...results.keys(), ...twinPaths])) {
    const actual = (results.get(path) ?? readFileSync(join(input, path))).toString('latin1');
    const expected = readFileSync(join(twinPaths.includes(path) ? output : input, path), 'latin1');
    // The first comparison gives a readable diff, and the second sees a change of encoding.
    strictEqual(`${path}\n${readable(actual)}`, `${path}\n${readable(expected)}`);
    strictEqual(actual, expected, `${path} has the expected text in another encoding`);
  }
}

function problemsOf({ notices, findings }: Migration, input: string): string[] {
  const blockers = findings.flatMap((finding) => finding.blockers);
  return [
    ...notices.map(({ location, message }) => `${location?.path ?? input} ${message}`),
    ...blockers.map(({ location, evidence }) => `${location.path} ${evidence}`),
  ];
}

/** Paths are from the folder, which may be missing. */
function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1));
}
