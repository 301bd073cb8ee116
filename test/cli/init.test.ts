import { describe, expect, it } from 'vitest';
import { Sandbox, type Files } from '../support/cli.js';

async function detected(composer: object, files: Files = {}): Promise<unknown> {
  const project = new Sandbox({ 'composer.json': JSON.stringify(composer), ...files });
  const { stdout } = await project.run(['init', '--dry-run']);
  expect(project.files()).not.toHaveProperty(['hookshift.json']);
  return JSON.parse(stdout);
}

describe('hookshift init', () => {
  it('writes a configuration that the next run goes by, and never replaces one', async () => {
    const project = Sandbox.copyOf('examples/shop');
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

  it.each([
    ['composer test', { scripts: { test: 'phpunit' } }, {}],
    ['vendor/bin/pest', {}, { 'vendor/bin/pest': '', 'vendor/bin/phpunit': '' }],
    ['tools/phpunit', { 'require-dev': { 'phpunit/phpunit': '^11' }, 'config': { 'bin-dir': 'tools/' } }, {}],
    ["'my tools/phpunit'", { config: { 'bin-dir': 'my tools' } }, { 'my tools/phpunit': '' }],
    ['lib/exe/pest', { config: { 'vendor-dir': 'lib', 'bin-dir': '{$vendor-dir}/exe' } }, { 'lib/exe/pest': '' }],
    ['php bin/phpunit', {}, { 'bin/phpunit': '', 'vendor/bin/phpunit': '' }],
  ])('finds the test command %s', async (verify, composer, files) => {
    expect(await detected(composer, files)).toMatchObject({ verify });
  });
});
