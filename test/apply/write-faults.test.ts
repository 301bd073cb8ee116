import { cpSync, existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { undo } from '../../src/index.js';
import { Sandbox, type Files, type Ran } from '../support/cli.js';
import { CART_AND_USER as LEGACY, legacyClass } from '../support/projects.js';

const WRITE = ['--write', '--no-cache', '--no-php'];

async function migrated(): Promise<Files> {
  const project = new Sandbox(LEGACY);
  await project.run(WRITE);
  expect(project.files()).not.toEqual(LEGACY);
  return project.files();
}

/** Runs the command once for each of its steps, with the fault at that step, on a fresh project. */
async function atEveryStep(
  fault: string,
  args: string[],
  check: (project: Sandbox, ran: Ran) => Promise<void> | void,
): Promise<number> {
  for (let step = 1; ; step++) {
    const project = new Sandbox(LEGACY);
    if (args[0] === 'undo') await project.run(WRITE);
    const env = { FAULT: fault, FAULT_STEP: String(step), FAULT_FILE: project.path('src/User.php') };
    const ran = await project.run(args, { fault: 'file-system', env });
    if (!ran.stderr.includes('fault injected')) return step - 1;
    await check(project, ran);
  }
}

describe('a write of three files', () => {
  it('killed at any step is told of by the next run, and undone in full', async () => {
    const whole = await migrated();
    let halfWritten = 0;
    const steps = await atEveryStep('kill', WRITE, async (project, { signal }) => {
      expect(signal).toBe('SIGKILL');
      const files = project.files();
      for (const path of Object.keys(LEGACY)) expect([LEGACY[path], whole[path]]).toContain(files[path]);
      if (files['main.php'] === whole['main.php'] && files['src/User.php'] === LEGACY['src/User.php']) {
        halfWritten++;
        const [preview, write] = await Promise.all([project.run([]), project.run(WRITE)]);
        for (const { stderr } of [preview, write]) {
          expect(stderr).toMatch(/write of .* was interrupted.*run hookshift undo/);
        }
        expect(write.code).toBe(2);
      }
      await project.run(['undo']);
      expect(project.files()).toEqual(LEGACY);
    });
    expect(steps).toBeGreaterThan(12);
    expect(halfWritten).toBeGreaterThan(2);
  });

  it('interrupted at any step ends whole', async () => {
    const whole = await migrated();
    const codes = new Set<number | null>();
    await atEveryStep('interrupt', WRITE, (project, { code, stderr }) => {
      codes.add(code);
      if (stderr.includes('interrupted; no file was changed')) {
        expect({ code, files: project.files() }).toEqual({ code: 130, files: LEGACY });
      } else expect(project.files()).toEqual(whole);
    });
    expect(codes).toContain(130);
  });

  it('that fails at any step rolls back', async () => {
    const whole = await migrated();
    const steps = await atEveryStep('error', WRITE, (project, { code, stderr }) => {
      expect(project.files()).toEqual(code === 0 ? whole : LEGACY);
      if (code !== 0) expect(stderr).toMatch(/^fault injected\nhookshift: cannot .*: the disk is full.*\n$/);
    });
    expect(steps).toBeGreaterThan(12);
  });

  it('on a disk that stays full says so, and is undone once there is room', async () => {
    let stuck = 0;
    await atEveryStep('full', WRITE, async (project, { code, stderr }) => {
      if (stderr.includes('run hookshift undo')) stuck++;
      if (code === 0 || stderr.includes('run hookshift undo')) expect((await project.run(['undo'])).code).toBe(0);
      expect(project.files()).toEqual(LEGACY);
    });
    expect(stuck).toBeGreaterThan(0);
  });

  it("never overwrites an edit that is made before the file's turn", async () => {
    let refused = 0;
    await atEveryStep('edit', WRITE, (project, { code, stderr }) => {
      if (code === 0) return;
      refused++;
      expect(stderr).toMatch(/src\/User\.php (?:changed since it was read|during the write); no file was changed/);
      expect(project.files()).toEqual({
        ...LEGACY,
        'src/User.php': `${String(LEGACY['src/User.php'])}// edited meanwhile\n`,
      });
    });
    expect(refused).toBeGreaterThan(10);
  });
});

describe('an undo', () => {
  it('that fails at any step says how to finish it', async () => {
    await atEveryStep('error', ['undo'], async (project, { code, stderr }) => {
      const isUnfinished = existsSync(project.path('.hookshift/undoing.json'));
      expect(stderr.includes('run hookshift undo again')).toBe(isUnfinished);
      if (code !== 0) await project.run(['undo']);
      expect(project.files()).toEqual(LEGACY);
    });
  });

  it('killed at any step is finished by the next', async () => {
    const steps = await atEveryStep('kill', ['undo'], async (project) => {
      await project.run(['undo']);
      expect(project.files()).toEqual(LEGACY);
    });
    expect(steps).toBeGreaterThan(8);
  });
});

/** Each test starts a run for every step of a longer write. */
const MANY_RUNS = { timeout: 600_000 };

describe.each(['creates', 'changes'])('a second write that %s the decisions file', MANY_RUNS, (verb) => {
  const SECOND = [...WRITE, '--verify', 'grep -q getAge src/User.php'];
  const decision = { subject: 'Old::$one', transform: 'accessors', reason: 'declined' };
  const start = {
    'composer.json': '{}',
    'src/First.php': legacyClass('First', 'one'),
    'src/Tag.php': legacyClass('Tag', 'weight'),
    'src/User.php': legacyClass('User', 'age'),
    ...(verb === 'changes' && { 'hookshift-decisions.json': JSON.stringify({ version: 1, decisions: [decision] }) }),
  };

  /** Calls `check` on a copy of the project for each step, with the fault at that step. */
  async function onCopies(
    project: Sandbox,
    fault: string,
    args: string[],
    check: (copy: Sandbox, ran: Ran) => Promise<void>,
  ): Promise<number> {
    for (let step = 1; ; step++) {
      const copy = new Sandbox();
      cpSync(project.root, copy.root, { recursive: true });
      const ran = await copy.run(args, { fault: 'file-system', env: { FAULT: fault, FAULT_STEP: String(step) } });
      if (!ran.stderr.includes('fault injected')) return step - 1;
      await check(copy, ran);
    }
  }

  /** The files after each undo, until none is left. */
  async function undoAll(project: Sandbox): Promise<Files[]> {
    const states: Files[] = [project.files()];
    while (await undo({ root: project.root }).catch(() => undefined)) states.push(project.files());
    return states;
  }

  async function afterFirstWrite(): Promise<Sandbox> {
    const project = new Sandbox(start);
    await project.run(['src/First.php', ...WRITE]);
    return project;
  }

  it.each(['kill', 'error'])('loses neither it nor the first journal to a fault at any step: %s', async (fault) => {
    const project = await afterFirstWrite();
    const steps = await onCopies(project, fault, SECOND, async (copy, { code }) => {
      if (code === 2) expect(copy.files()).toEqual(project.files());
      if (code === 0) expect(copy.read('hookshift-decisions.json')).toContain('User::$age');
      expect((await undoAll(copy)).slice(-2)).toEqual([project.files(), start]);
    });
    expect(steps).toBeGreaterThan(20);
  });

  it('is undone in full, and the first write after it, when the undo is killed at any step', async () => {
    const project = await afterFirstWrite();
    const between = project.files();
    await project.run(SECOND);
    const steps = await onCopies(project, 'kill', ['undo'], async (copy) => {
      expect((await undoAll(copy)).slice(-2)).toEqual([between, start]);
    });
    expect(steps).toBeGreaterThan(6);
  });
});
