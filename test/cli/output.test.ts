import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { APPLICATION, CART, HELD_BACK, legacyClass } from '../support/projects.js';

const THROWING = { ...CART, 'broken.mjs': "export default () => { throw new Error('no luck'); };\n" };

describe('the flags that people type', () => {
  it('--dry-run previews, and refuses to go with --write', async () => {
    const project = new Sandbox(CART);
    expect(await project.run(['--dry-run'])).toEqual(await project.run([]));
    expect((await project.run(['--dry-run', '--write'])).code).toBe(2);
    expect(project.files()).toEqual(CART);
  });

  it('--quiet leaves only the report and failures', async () => {
    const project = new Sandbox(THROWING);
    const preview = await project.run(['--quiet']);
    expect([preview.stderr, preview.stdout]).toEqual(['', (await project.run([])).stdout]);
    expect((await project.run(['-q', '-t', 'broken.mjs'])).stderr).toContain('no luck');
    expect(await project.run(['-q', '--write', '--verify', 'true'])).toMatchObject({ code: 0, stderr: '' });
    expect(await project.run(['undo', '-q'])).toMatchObject({ code: 0, stderr: '' });
  });

  it('--color paints a pipe despite NO_COLOR, and the last flag wins', async () => {
    const project = new Sandbox(CART);
    const { stdout, stderr } = await project.run(['--color'], { env: { NO_COLOR: '1' } });
    for (const text of [stdout, stderr]) expect(text).toContain('\x1b[');
    expect((await project.run(['--color', '--no-color'])).stdout).toBe((await project.run([])).stdout);
  });
});

it('a transform that throws makes --check exit with 2', async () => {
  const { code, stderr } = await new Sandbox(THROWING).run(['--check', '-t', 'broken.mjs']);
  expect(code).toBe(2);
  expect(stderr).toMatch(/no luck[^]*hookshift: the check is incomplete, because broken failed\n$/);
});

describe('the summary', () => {
  it('fits one screen, however much there is to say', async () => {
    const fields = Array.from({ length: 10 }, (_, n) => `field${n}`);
    const project = new Sandbox({
      ...APPLICATION,
      ...Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`broken${n}.php`, '<?php }'])),
      'Wide.php': legacyClass('Wide', ...fields),
      'show.php': `<?php\n${fields.map((field) => `echo unknown()->get${field}();\n`).join('')}`,
    });
    const { stderr } = await project.run([]);
    const rows = stderr.split('\n').map((line) => Math.ceil(line.length / 120) || 1);
    expect(rows.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(41);
    expect(stderr).toContain('--verbose lists 47 more unparsable files.');
    expect(stderr).toContain('Wide::$field0');
  });

  it('leaves out stubs, whose names still count as uses', async () => {
    const stub = '<?php\nclass {{ class }} { function f() { $this->cart->getTotal(); } }\n';
    const project = new Sandbox({ ...CART, ...HELD_BACK, 'model.stub': stub, 'stubs/Job.php': stub, 'bin/run': stub });
    const { stdout, stderr } = await project.run([]);
    expect(stderr.match(/^\S+(?=:\d+ cannot be parsed)/gm)).toEqual(['bin/run']);
    expect(stdout).not.toContain('-    public function getTotal');
    expect((await project.run(['--verbose'])).stderr).toContain('model.stub:2 cannot be parsed');
  });
});
