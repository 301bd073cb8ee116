import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY, Sandbox } from '../support/cli.js';
import { legacyClass } from '../support/projects.js';

/** A project with its configuration, and the journals and output that release 65e7309 made of it. */
const DATA = 'test/apply/earlier-release';

const recorded = (name: string): string => readFileSync(join(REPOSITORY, DATA, name), 'utf8');
const untouched = (): Sandbox => Sandbox.copyOf(`${DATA}/before`);

function afterWrite(state: 'finished' | 'interrupted'): Sandbox {
  const project = untouched();
  cpSync(join(REPOSITORY, DATA, state), project.root, { recursive: true });
  renameSync(project.path('state'), project.path('.hookshift'));
  return project;
}

describe('from release 65e7309', () => {
  it('a configuration gives a report with every key and value that it had', async () => {
    expect(await untouched().json(['--write', '--no-php'])).toMatchObject(
      JSON.parse(recorded('report.json')) as object,
    );
  });

  it.each(['finished', 'interrupted'] as const)('the journal of a write that is %s restores it', async (state) => {
    const project = afterWrite(state);
    expect(project.files()).not.toEqual(untouched().files());
    expect((await project.run(['undo'])).code).toBe(0);
    expect(project.files()).toEqual(untouched().files());
  });

  it('a journal outlasts later writes', async () => {
    const project = afterWrite('finished');
    const added = { 'src/User.php': legacyClass('User', 'age') };
    project.write(added);
    await project.run(['--write']);
    expect((await project.run(['undo', '--list'])).stdout).toMatch(/^1 .* src\/User\.php\n2 .* src\/Note\.php\n/);
    await project.shell('hookshift undo; hookshift undo');
    expect(project.files()).toEqual({ ...untouched().files(), ...added });
  });

  it('a program on the library prints the same', async () => {
    const project = untouched();
    mkdirSync(project.path('node_modules'));
    symlinkSync(REPOSITORY, project.path('node_modules/hookshift'));
    project.write({ 'program.mjs': recorded('program.mjs') });
    expect(await project.shell('node program.mjs')).toMatchObject({ stdout: recorded('program.txt'), stderr: '' });
  });
});
