import { describe, expect, it } from 'vitest';
import { plan } from '../../src/index.js';
import { Sandbox, type Files } from '../support/cli.js';
import { legacyClass } from '../support/projects.js';

const requiring = (php: string): string => `{ "type": "project", "require": { "php": "${php}" } }\n`;

/** It becomes a plain public property. */
const PLAIN = `<?php
final class Tag
{
    private int $weight = 1;
    public function getWeight(): int { return $this->weight; }
    public function setWeight(int $weight): void { $this->weight = $weight; }
}
`;

const MIXED: Files = { 'composer.json': requiring('^8.1'), 'Tag.php': PLAIN, 'User.php': legacyClass('User', 'age') };

async function notices(project: Sandbox, ...args: string[]): Promise<string[]> {
  const report = await project.json(args);
  return report.notices.filter(({ kind }) => kind === 'php-version').map(({ message }) => message);
}

describe("the PHP version in a package's composer.json", () => {
  it('is raised in the diff and the write, with every other byte kept, and undone', async () => {
    const composer = (php: string, platform: string): string =>
      `{\r\n\t"description": "Café \\"php\\": \\"^8.1\\"", "type": "project",\r\n\t"extra": {"require": {"php": "^8.1"}},` +
      `\r\n\t"require" : {"ext-json": "^8.1", "php"  :"${php}"},\r\n\t"config": {"platform": {"php": "${platform}"}}}`;
    const project = new Sandbox({ ...MIXED, 'composer.json': composer('^8.1', '8.1.27'), 'composer.lock': '{}' });
    const before = project.files();
    await project.shell('hookshift > ../preview.diff; git apply ../preview.diff');
    const patched = project.files();
    await project.shell('git apply --reverse ../preview.diff');

    expect((await project.run(['--write'])).stderr).toContain('run composer update --lock for composer.lock');
    expect(project.read('composer.json')).toBe(composer('^8.4', '8.4.0'));
    expect(project.files()).toEqual(patched);
    expect((await project.run(['--check'])).code).toBe(0);
    await project.run(['undo']);
    expect(project.files()).toEqual(before);
  });

  it.each([
    ['--only', ['--write', '--only', 'Tag'], '', '^8.1'],
    ['--only', ['--write', '--only', 'User'], '', '^8.4'],
    ['--interactive', ['--interactive'], 'y\nn\n', '^8.1'],
    ['--interactive', ['--interactive'], 'n\ny\n', '^8.4'],
    ['--verify', ['--write', '--verify', 'grep -q getAge User.php'], '', '^8.1'],
    ['--verify', ['--write', '--verify', 'grep -q getWeight Tag.php'], '', '^8.4'],
  ])('follows the findings that %s leaves: %j %j', async (_, args, input, php) => {
    const project = new Sandbox(MIXED);
    const { stderr } = await project.run(args, { input });
    expect(stderr).toContain('1 converted');
    expect(project.read('composer.json')).toBe(requiring(php));
    expect(stderr.includes('raises the version in composer.json.\n')).toBe(php === '^8.4');
  });

  it("follows the ids that the library's user picks", async () => {
    const migration = await plan({ root: new Sandbox(MIXED).root, cache: false });
    const paths = migration.findings.map(({ id }) => migration.changes([id]).map(({ path }) => path));
    expect(paths).toEqual([['Tag.php'], ['User.php', 'composer.json']]);
  });

  it('is that of the nearest package, and one around it is named', async () => {
    const project = new Sandbox({
      'composer.json': requiring('>=8.2'),
      'a/composer.json': requiring('~8.2.0'),
      'a/src/User.php': legacyClass('User', 'age'),
      'ab/composer.json': requiring('^8.1'),
      'ab/Tag.php': PLAIN,
      'c/composer.json': requiring('^8.5'),
      'c/Cart.php': legacyClass('Cart', 'total'),
    });
    expect(await notices(project, '--write')).toEqual([
      'The migrated code needs PHP 8.4, so the change raises the version in a/composer.json.',
      'composer.json allows PHP older than 8.4, which cannot run the migrated code. Change ">=8.2" to ">=8.4".',
    ]);
    const versions = ['', 'a/', 'ab/', 'c/'].map((folder) => project.read(`${folder}composer.json`));
    expect(versions).toEqual(['>=8.2', '~8.4.0', '^8.1', '^8.5'].map(requiring));
  });

  it.each([
    ['excluded', 'hookshift --write --exclude composer.json'],
    ['a link', 'mv composer.json real.json; ln -s real.json composer.json; hookshift --write'],
    ['above the root', 'mkdir src; mv *.php src; hookshift --write --root src'],
  ])('is only named where the file is %s', async (_, script) => {
    const project = new Sandbox(MIXED);
    expect((await project.shell(script)).stderr).toContain('Change "^8.1" to "^8.4".');
    expect(project.read('composer.json')).toBe(requiring('^8.1'));
  });

  it('is named where a plain property gets a type that it may not know', async () => {
    const project = new Sandbox({
      'composer.json': requiring('>=7.1'),
      'Tag.php': PLAIN.replace('int $weight = 1', '$weight = 1'),
    });
    expect(await notices(project)).toEqual([
      'composer.json allows PHP older than 8.0, which may not know the new types. Change ">=7.1" to ">=8.0".',
    ]);
  });
});
