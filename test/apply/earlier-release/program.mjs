import { apply, defineTransform, HookshiftError, plan, undo } from 'hookshift';

const print = (...values) => process.stdout.write(`${values.join(' ')}\n`);
const banner = defineTransform(() => undefined, { name: 'banner' });
const migration = await plan({
  cwd: '.',
  root: '.',
  paths: ['src'],
  config: false,
  transforms: ['accessors', banner],
  options: { year: 2026 },
  accessors: 'remove',
  callers: 'project',
  unsafe: false,
  exclude: [],
  extensions: ['php'],
  jobs: 1,
  cache: false,
  onProgress() {},
});
for (const { id, subject, outcome, files } of migration.findings) print(id, subject, outcome, files);

const nothing = await apply(migration, { only: [] });
print(nothing.findings[0].blockers[0].reason, nothing.changes().length);

const only = migration.findings.map(({ id }) => id);
const result = await apply(migration, { only, verify: 'true', verifyTimeout: 60, php: false, onProgress() {} });
print(result.applied, result.verifyRuns, result.changes().map(({ path }) => path));

const { restored, skipped } = await undo({ cwd: '.', root: '.', skipChanged: false });
print(restored, skipped.length);
await undo().catch((error) => print(error instanceof HookshiftError));
