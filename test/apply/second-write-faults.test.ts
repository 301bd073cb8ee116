import { describe, expect, it } from 'vitest';
import { undo } from '../../src/index.js';
import { Sandbox, type Files } from '../support/cli.js';
import { legacyClass } from '../support/projects.js';
import { atEveryStep, MANY_RUNS, WRITE } from './fault-steps.js';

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
    const steps = await atEveryStep(project, fault, SECOND, async (copy, { code }) => {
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
    const steps = await atEveryStep(project, 'kill', ['undo'], async (copy) => {
      expect((await undoAll(copy)).slice(-2)).toEqual([between, start]);
    });
    expect(steps).toBeGreaterThan(6);
  });
});
