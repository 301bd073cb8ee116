import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/**
 * Runs each application under apps/ on each stack of real frameworks, before and after a migration.
 * See docs/frameworks.md.
 */

const HERE = fileURLToPath(new URL('.', import.meta.url));
const manifest = JSON.parse(readFileSync(join(HERE, '../../package.json'), 'utf8')) as { bin: { hookshift: string } };
const CLI = join(HERE, '../..', manifest.bin.hookshift);
const PHP = process.env.HOOKSHIFT_TEST_PHP ?? 'php';
const CACHE = process.env.HOOKSHIFT_TEST_CACHE ?? join(tmpdir(), 'hookshift-frameworks');
/** Yii's scripts for the browser are not on Packagist. */
const ASSETS = ['jquery', 'inputmask', 'punycode', 'yii2-pjax'].map((name) => [`bower-asset/${name}`, '*']);

interface Finding {
  subject: string;
  outcome: string;
  blockers: { reason: string }[];
}

function phpVersion(): string {
  const version = spawnSync(PHP, ['-r', 'echo PHP_VERSION_ID >= 80400 ? PHP_VERSION : "";'], {
    encoding: 'utf8',
  }).stdout;
  if (version) return version;
  console.error(`${PHP} is not PHP 8.4 or later. Set HOOKSHIFT_TEST_PHP to a binary that is.`);
  process.exit(2);
}

/** Returns the folder that holds the stack's composer.json and vendor/. */
function install(stack: string, php: string): string {
  const folder = join(CACHE, stack);
  const wanted = JSON.parse(readFileSync(join(HERE, 'stacks', `${stack}.json`), 'utf8')) as object;
  const config = { 'platform': { php }, 'allow-plugins': false };
  const composer = JSON.stringify({ ...wanted, replace: Object.fromEntries(ASSETS) as object, config }, null, 2);
  const stamp = join(folder, 'installed');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === composer) return folder;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'composer.json'), composer);
  // Composer may run on another PHP than the applications do.
  const args = ['update', '--no-interaction', '--no-progress', '--ignore-platform-req=ext-*'];
  execFileSync('composer', args, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  writeFileSync(stamp, composer);
  return folder;
}

/** Older frameworks raise deprecations of their own on PHP 8.4. */
function runApplication(root: string): { output: string; failed: boolean } {
  rmSync(join(root, 'var'), { recursive: true, force: true });
  const settings = ['display_errors=1', 'error_reporting=8191'].flatMap((setting) => ['-d', setting]);
  const { stdout, stderr, status } = spawnSync(PHP, [...settings, 'main.php'], { cwd: root, encoding: 'utf8' });
  rmSync(join(root, 'var'), { recursive: true, force: true });
  return { output: stdout + stderr, failed: status !== 0 };
}

function migrate(root: string): Finding[] {
  const args = [CLI, '.', '--write', '--no-cache', '--format', 'json'];
  const report = execFileSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return (JSON.parse(report) as { findings: Finding[] }).findings;
}

/** Says what is wrong, or nothing. With `blind`, the migration sees the versions and not the frameworks' source. */
function check(application: string, installed: string, blind: boolean, verbose: boolean): string | undefined {
  const root = mkdtempSync(join(tmpdir(), `hookshift-${application}-`));
  const link = (): void => symlinkSync(join(installed, 'vendor'), join(root, 'vendor'), 'junction');
  try {
    cpSync(join(HERE, 'apps', application), root, { recursive: true });
    cpSync(join(installed, 'composer.json'), join(root, 'composer.json'));
    cpSync(join(installed, 'vendor/composer/installed.json'), join(root, 'composer.lock'));
    link();
    const before = runApplication(root);
    if (before.failed) return `it fails before the migration:\n${before.output}`;
    if (blind) rmSync(join(root, 'vendor'));
    const findings = migrate(root);
    if (blind) link();
    const after = runApplication(root);
    const outcomes = findings.map(
      ({ subject, outcome, blockers }) => `  ${subject} ${outcome} ${blockers.map(({ reason }) => reason).join(' ')}`,
    );
    if (verbose) console.log(before.output + outcomes.join('\n'));
    if (after.output !== before.output) return `it printed\n${before.output}\nand now prints\n${after.output}`;
    return findings.some(({ outcome }) => outcome === 'converted') ? undefined : 'nothing was converted';
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { stack: { type: 'string', multiple: true }, verbose: { type: 'boolean', default: false } },
});
const php = phpVersion();
const results = { passed: 0, failed: 0 };
for (const stack of options.stack ?? readdirSync(join(HERE, 'stacks')).map((name) => basename(name, '.json'))) {
  const installed = install(stack, php);
  for (const application of positionals.length > 0 ? positionals : readdirSync(join(HERE, 'apps'))) {
    for (const blind of [false, true]) {
      const problem = check(application, installed, blind, options.verbose && !blind);
      console.log(`${stack}/${application}${blind ? ', migrated without vendor/' : ''}: ${problem ?? 'ok'}`);
      results[problem ? 'failed' : 'passed']++;
    }
  }
}
console.log(`${results.passed} passed, ${results.failed} failed`);
process.exitCode = results.failed > 0 ? 1 : 0;
