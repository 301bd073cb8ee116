import { RUNNER_REASONS } from '../../src/guards/reasons/runner.js';
import type { PlanOptions } from '../../src/index.js';
import { asText, changedFiles, withPlan, type Tree } from '../support/migration.js';
import { runPhp } from '../support/php.js';

export interface Comparison {
  program: Record<string, string>;
  /** The files that the migration changes. */
  migrated: Record<string, string>;
  before: string;
  /** The output with all findings applied, then with each alone. */
  after: string[];
  /** The files that a second run changes. */
  secondRun: Record<string, string>;
  /** The findings whose edits the runner had to reject. */
  rejected: string[];
}

/** A notice may now come from another file, and PHP's own message names a renamed field by its new name. */
async function output(tree: Tree): Promise<string> {
  return (await runPhp(tree, 'main.php')).replace(/ in \/\w+\.php/g, '').replace(/(?<=to property \w+::\$)_/g, '');
}

/** Runs a program before and after a migration. */
export async function compare(program: Record<string, string>, options: PlanOptions = {}): Promise<Comparison> {
  const tree: Tree = Object.fromEntries(Object.entries(program).map(([path, text]) => [path, Buffer.from(text)]));
  const { all, subsets, rejected } = await withPlan(tree, options, (migration) => {
    const applied = migration.findings.filter(({ files }) => files.length > 0);
    return {
      all: changedFiles(migration),
      subsets: applied.length > 1 ? applied.map(({ id }) => changedFiles(migration, [id])) : [],
      rejected: migration.findings
        .filter(({ blockers }) => blockers.some(({ reason }) => reason in RUNNER_REASONS))
        .map(({ subject }) => subject),
    };
  });
  const isChanged = Object.keys(all).length > 0;
  const after: string[] = [];
  for (const files of isChanged ? [all, ...subsets] : []) after.push(await output({ ...tree, ...files }));
  const secondRun = isChanged ? asText(await withPlan({ ...tree, ...all }, options, changedFiles)) : {};
  return { program, migrated: asText(all), before: await output(tree), after, secondRun, rejected };
}
