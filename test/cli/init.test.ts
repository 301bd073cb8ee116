import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Sandbox, type Files } from '../support/cli.js';
import { CART } from '../support/projects.js';

async function detected(composer: object, files: Files = {}): Promise<unknown> {
  const project = new Sandbox({ 'composer.json': JSON.stringify(composer), ...files });
  const { stdout } = await project.run(['init', '--dry-run']);
  expect(project.files()).not.toHaveProperty(['hookshift.json']);
  return JSON.parse(stdout);
}

describe('hookshift init', () => {
  it('writes a configuration that the next run goes by, and never replaces one', async () => {
    const project = Sandbox.copyOf('examples/shop');
    rmSync(project.path('hookshift.json'));
    expect((await project.run(['init'], { cwd: 'src' })).stderr).toContain('Wrote ../hookshift.json');
    const written = project.read('hookshift.json');
    expect(JSON.parse(written)).toEqual({ version: 1, paths: ['src'], callers: 'project' });
    expect((await project.json()).changes.map(({ path }) => path)).toContain('run.php');

    const again = await project.run(['init']);
    expect([again.code, project.read('hookshift.json')]).toEqual([2, written]);
    expect(again.stderr).toContain('exists already');
  });

  it("takes a package's own autoloaded folders, and leaves the policy to each package", async () => {
    const autoload = {
      'psr-4': { 'A\\': ['lib/', 'gone/'], 'A\\B\\': 'lib/B', 'A\\Tests\\': 'tests/' },
      'classmap': ['./legacy', '..'],
    };
    const files = { 'lib/B/a.php': '', 'legacy/a.php': '', 'tests/a.php': '' };
    expect(await detected({ name: 'acme/a', autoload }, files)).toEqual({
      version: 1,
      paths: ['legacy', 'lib'],
      callers: 'project',
    });
  });

  it('leaves out a git-ignored path, which a run would refuse', async () => {
    const composer = { autoload: { classmap: ['src', 'var/generated'] } };
    const files = { '.gitignore': '/var/\n', 'src/A.php': '<?php', 'var/generated/B.php': '<?php' };
    expect(await detected(composer, files)).toMatchObject({ paths: ['src'] });
  });

  const PHPUNIT = { 'vendor/bin/phpunit': '' };

  it.each([
    ['composer test --', { scripts: { test: ['Composer\\Config::disableProcessTimeout', '@php bin/phpunit'] } }, {}],
    ['composer phpunit --', { scripts: { test: ['@phpcs', '@phpunit'], phpunit: 'phpunit' } }, {}],
    ['vendor/bin/pest', {}, { ...PHPUNIT, 'vendor/bin/pest': '' }],
    ['tools/phpunit', { 'require-dev': { 'phpunit/phpunit': '^11' }, 'config': { 'bin-dir': 'tools/' } }, {}],
    ["'my tools/phpunit'", { config: { 'bin-dir': 'my tools' } }, { 'my tools/phpunit': '' }],
    ['lib/exe/pest', { config: { 'vendor-dir': 'lib', 'bin-dir': '{$vendor-dir}/exe' } }, { 'lib/exe/pest': '' }],
    ['php bin/phpunit', {}, { ...PHPUNIT, 'bin/phpunit': '', 'phpunit.xml.dist': '' }],
    ['vendor/bin/phpunit -c tests/phpunit.xml', {}, { ...PHPUNIT, 'tests/phpunit.xml': '' }],
    ['vendor/bin/phpunit -c phpunit.dist.xml', {}, { ...PHPUNIT, 'phpunit.dist.xml': '' }],
    ['vendor/bin/phpunit tests', {}, { ...PHPUNIT, 'tests/ATest.php': '' }],
    ['phpunit -c app/phpunit.xml.dist', {}, { 'app/phpunit.xml.dist': '' }],
  ])('finds the test command %s, and has it write a report', async (command, composer, files) => {
    const verifyReport = '.hookshift/junit.xml';
    expect(await detected(composer, files)).toMatchObject({
      verify: `${command} --log-junit ${verifyReport}`,
      verifyReport,
    });
  });

  it.each([
    ['composer test', { scripts: { test: 'phpcs && phpunit' } }, {}],
    ['vendor/bin/behat', {}, { 'vendor/bin/behat': '' }],
  ])('asks no report of %s', async (verify, composer, files) => {
    expect(await detected(composer, files)).toEqual({ version: 1, paths: ['.'], callers: 'project', verify });
  });

  it('writes a test command with which a suite that has failures verifies a write', async () => {
    const project = new Sandbox({ ...CART, 'tests/phpunit.xml': '' });
    const report = '<testsuites><testcase name="a"/><testcase name="b"><failure/></testcase></testsuites>';
    project.executable('vendor/bin/phpunit', `#!/bin/sh\n[ -f "$2" ] && echo '${report}' > "$4"\nexit 1\n`);
    await project.run(['init']);
    expect(await project.json(['--write'])).toMatchObject({ verifyRuns: 2, summary: { converted: 1 } });
  });
});
