import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { CART, largeProject } from '../support/projects.js';

describe('worker threads', () => {
  it('give the same bytes as one thread, cold and warm', async () => {
    const project = new Sandbox({ ...largeProject(), 'broken.php': '<?php }' });
    const run = (...args: string[]) => project.run(['--format', 'json', ...args], { fault: 'worker-crash' });
    const [single, cold, warm] = [
      await run('--jobs', '1', '--no-cache'),
      await run('--jobs', '3'),
      await run('--jobs', '3'),
    ];
    expect([single, cold, warm].map(({ stderr }) => stderr.includes('worker started'))).toEqual([false, true, false]);
    expect(single.stdout).toContain('"converted": 300');
    for (const other of [cold, warm]) {
      expect([other.stdout, other.stderr.replaceAll('worker started\n', '').split('\n')[0]]).toEqual([
        single.stdout,
        single.stderr.split('\n')[0],
      ]);
    }
  });

  it('are not started for a small run', async () => {
    expect((await new Sandbox(CART).run(['--jobs', '4'], { fault: 'worker-crash' })).stderr).not.toContain(
      'worker started',
    );
  });

  it('lose only the file that crashes one, and only for that run', async () => {
    const project = new Sandbox(largeProject());
    const crashed = await project.json(['--jobs', '2'], { fault: 'worker-crash', env: { CRASH_ON: 'Class77' } });
    expect(crashed.notices).toMatchObject([{ kind: 'unparsed', location: { path: 'src/Class77.php' } }]);
    expect(crashed.notices[0]?.message).toContain('a worker thread crashed');
    expect(crashed.summary.converted).toBe(299);
    expect((await project.json()).summary.converted).toBe(300);
  });

  it('that always crash end the run with one line', async () => {
    const { code, stderr } = await new Sandbox(largeProject()).run(['--jobs', '2'], {
      fault: 'worker-crash',
      env: { CRASH_ON: 'Class' },
    });
    expect(code).toBe(2);
    expect(stderr.replaceAll('worker started\n', '')).toMatch(
      /^hookshift: worker threads keep crashing .*--jobs 1 runs without them\n$/,
    );
  });
});
