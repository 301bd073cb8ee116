import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { undo } from '../../src/index.js';
import { Sandbox } from '../support/cli.js';
import { CART_AND_USER as LEGACY } from '../support/projects.js';
import { atEveryStep, MANY_RUNS, WRITE } from './fault-steps.js';

async function written(): Promise<Sandbox> {
  const project = new Sandbox(LEGACY);
  await project.run(WRITE);
  expect(project.files()).not.toEqual(LEGACY);
  return project;
}

/** A fault at the first or the last step leaves nothing to undo. */
async function undoIfAny({ root }: Sandbox): Promise<void> {
  await undo({ root }).catch(() => undefined);
}

describe('a write of three files', MANY_RUNS, () => {
  it('killed at any step is told of by the next run, and undone in full', async () => {
    const whole = (await written()).files();
    let halfWritten = 0;
    const steps = await atEveryStep(new Sandbox(LEGACY), 'kill', WRITE, async (project, { signal }) => {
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
      await undoIfAny(project);
      expect(project.files()).toEqual(LEGACY);
    });
    expect(steps).toBeGreaterThan(12);
    expect(halfWritten).toBeGreaterThan(2);
  });

  it('interrupted at any step ends whole', async () => {
    const whole = (await written()).files();
    const codes = new Set<number | null>();
    await atEveryStep(new Sandbox(LEGACY), 'interrupt', WRITE, (project, { code, stderr }) => {
      codes.add(code);
      if (stderr.includes('interrupted; no file was changed')) {
        expect({ code, files: project.files() }).toEqual({ code: 130, files: LEGACY });
      } else expect(project.files()).toEqual(whole);
    });
    expect(codes).toContain(130);
  });

  it('that fails at any step rolls back', async () => {
    const whole = (await written()).files();
    const steps = await atEveryStep(new Sandbox(LEGACY), 'error', WRITE, (project, { code, stderr }) => {
      expect(project.files()).toEqual(code === 0 ? whole : LEGACY);
      if (code !== 0) expect(stderr).toMatch(/^fault injected\nhookshift: cannot .*: the disk is full.*\n$/);
    });
    expect(steps).toBeGreaterThan(12);
  });

  it('on a disk that stays full says so, and is undone once there is room', async () => {
    let stuck = 0;
    await atEveryStep(new Sandbox(LEGACY), 'full', WRITE, async (project, { code, stderr }) => {
      if (stderr.includes('run hookshift undo')) stuck++;
      if (code === 0 || stderr.includes('run hookshift undo')) await undo({ root: project.root });
      expect(project.files()).toEqual(LEGACY);
    });
    expect(stuck).toBeGreaterThan(0);
  });

  it("never overwrites an edit that is made before the file's turn", async () => {
    let refused = 0;
    await atEveryStep(new Sandbox(LEGACY), 'edit', WRITE, (project, { code, stderr }) => {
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

describe('an undo', MANY_RUNS, () => {
  it('that fails at any step says how to finish it', async () => {
    await atEveryStep(await written(), 'error', ['undo'], async (project, { code, stderr }) => {
      const isUnfinished = existsSync(project.path('.hookshift/undoing.json'));
      expect(stderr.includes('run hookshift undo again')).toBe(isUnfinished);
      if (code !== 0) await undoIfAny(project);
      expect(project.files()).toEqual(LEGACY);
    });
  });

  it('killed at any step is finished by the next', async () => {
    const steps = await atEveryStep(await written(), 'kill', ['undo'], async (project) => {
      await undoIfAny(project);
      expect(project.files()).toEqual(LEGACY);
    });
    expect(steps).toBeGreaterThan(8);
  });
});
