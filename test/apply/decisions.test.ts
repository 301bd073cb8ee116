import { renameSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { APPLICATION, CART_AND_USER, legacyClass } from '../support/projects.js';

const FILE = 'hookshift-decisions.json';
const NEEDS_GET_AGE = ['--write', '--verify', 'grep -q getAge src/User.php'];

/** `get_mode()` only returns a field once the call in it is rewritten. */
const WITH_ALIAS = `<?php
class Page {
    private int $mode = 1;
    public function getMode(): int { return $this->mode; }
    public function get_mode(): int { return $this->getMode(); }
}
`;

describe('remembered decisions', () => {
  it('turn --check green after --verify dropped a finding, wherever its class moves', async () => {
    const project = new Sandbox(CART_AND_USER);
    expect((await project.run(NEEDS_GET_AGE)).stderr).toContain(`${FILE} now records`);
    expect(project.read(FILE)).toBe(
      '{\n  "version": 1,\n  "decisions": [\n' +
        '    { "subject": "User::$age", "transform": "accessors", "reason": "verify-failed" }\n  ]\n}\n',
    );
    project.write({ 'src/User.php': legacyClass('User', 'age').replace('\n', '\n\n// Moved.\n') });
    renameSync(project.path('src/User.php'), project.path('src/Person.php'));
    expect((await project.run(['--check'])).code).toBe(0);
    expect((await project.json()).findings).toMatchObject([{ blockers: [{ reason: 'remembered' }] }]);
    expect((await project.run(['--check', '--retry'])).code).toBe(1);
  });

  it('are forgotten once --retry applies them, and undone with the rest', async () => {
    const project = new Sandbox(CART_AND_USER);
    await project.run(NEEDS_GET_AGE);
    const between = project.files();
    await project.run([...NEEDS_GET_AGE, '--retry']);
    expect(project.files()).toEqual(between);

    await project.run(['--write', '--retry']);
    expect(JSON.parse(project.read(FILE))).toEqual({ version: 1, decisions: [] });
    expect(project.read('src/User.php')).toContain('private(set)');
    await project.run(['undo']);
    expect(project.files()).toEqual(between);
    await project.run(['undo']);
    expect(project.files()).toEqual(CART_AND_USER);
  });

  it('hold what a review rejected, sorted, and not what it never came to', async () => {
    const project = new Sandbox({ ...APPLICATION, 'A.php': legacyClass('A', 'z', 'b', 'later') });
    await project.run(['--interactive'], { input: 'n\nn\nq\n' });
    expect(project.read(FILE).match(/A::\$\w+/g)).toEqual(['A::$b', 'A::$z']);
    const { findings } = await project.json();
    expect(findings.map(({ outcome }) => outcome)).toEqual(['skipped', 'skipped', 'converted']);
  });

  it('keep an alias back with the getter that a review rejected', async () => {
    const project = new Sandbox({ 'main.php': WITH_ALIAS });
    await project.run(['--interactive'], { input: 'n\n' });
    expect(project.read('main.php')).toContain('function get_mode');
    expect((await project.run(['--check'])).code).toBe(0);
    expect((await project.run(['--check', '--retry'])).code).toBe(1);
  });

  it('tell anonymous classes apart by their file', async () => {
    const anonymous = `${legacyClass('A', 'size').replace('final class A', '$a = new class')};\n`;
    const project = new Sandbox({ ...APPLICATION, 'a.php': anonymous, 'b.php': anonymous });
    await project.run(['--interactive'], { input: 'n\nq\n' });
    expect((await project.json()).changes.map(({ path }) => path)).toEqual(['b.php']);
  });

  it.each([
    ['<<<<<<< HEAD\n', ':1 is not valid JSON'],
    ['{ "version": 2 }', 'from a newer hookshift'],
    ['{ "version": 1, "decisions": [\n{ "subject": "A::$a" }] }', ':2: decision 1 needs'],
  ])('that cannot be read stop the run: %s', async (text, complaint) => {
    const { code, stderr } = await new Sandbox({ ...CART_AND_USER, [FILE]: text }).run(['--check']);
    expect(code).toBe(2);
    expect(stderr).toContain(complaint);
  });
});

describe('a decision that holds nothing back', () => {
  async function noticesOn(decision: object, ...args: string[]): Promise<string[]> {
    const decisions = [{ subject: 'User::$age', transform: 'accessors', reason: 'declined', ...decision }];
    const file = JSON.stringify({ version: 1, decisions });
    const { notices } = await new Sandbox({ ...CART_AND_USER, 'hookshift-decisions.json': file }).json(args);
    return notices.filter(({ kind }) => kind === 'decisions').map(({ message }) => message);
  }

  it.each([
    [{ transform: 'Accessors' }, 'where accessors may be meant'],
    [{ transform: 'getters' }, 'which this run does not have'],
    [{ transform: 'magic' }, 'matches no finding'],
    [{ subject: 'User::age' }, 'matches no finding'],
    [{ subject: 'App\\User::$age' }, 'matches no finding'],
    [{ file: 'User.php' }, 'matches no finding'],
  ])('is named: %j', async (decision, text) => {
    expect(await noticesOn(decision)).toEqual([expect.stringContaining(text)]);
  });

  it.each([[['src/Cart.php']], [['-t', 'magic']], [['--only', 'Cart']]])(
    'is no news in a run with %j',
    async (args) => {
      expect(await noticesOn({}, ...args)).toEqual([]);
    },
  );
});

it('writes decisions through a link inside the root, and names one that leaves it', async () => {
  const empty = '{ "version": 1, "decisions": [] }';
  const project = new Sandbox({ ...CART_AND_USER, 'conf/kept.json': empty, '../kept.json': empty });
  const writeThrough = (target: string): string =>
    `ln -sf ${target} hookshift-decisions.json; hookshift --write --verify 'grep -q getAge src/User.php'`;
  expect((await project.shell(writeThrough('../kept.json'))).stderr).toContain(
    'hookshift-decisions.json: it is a link',
  );
  await project.shell(writeThrough('conf/kept.json'));
  expect(project.read('conf/kept.json')).toContain('User::$age');
  await project.run(['undo']);
  expect(project.read('conf/kept.json')).toBe(empty);
});
