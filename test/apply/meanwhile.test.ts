import { describe, expect, it } from 'vitest';
import { apply, plan } from '../../src/index.js';
import { Sandbox, type Files } from '../support/cli.js';
import { caller, CART } from '../support/projects.js';

const START: Files = {
  ...CART,
  '.gitignore': 'local.php\n',
  'hookshift.json': '{}',
  'other.php': '<?php\n',
  'local.php': '<?php\n',
  'page.volt': 'Hello\n',
  'services.yaml': 'services: {}\n',
  'results.json': '{ "time": 1 }',
  '../call.php': caller('Cart', 'total'),
};

/** Writes with a command that does this once the files are changed. */
async function writeWhile(script: string): Promise<{ project: Sandbox; code: number | null; stderr: string }> {
  const project = new Sandbox({ ...START, '../main.php': CART['main.php'] ?? '' });
  const command = `grep -q getTotal main.php || { ${script}; }`;
  return { project, ...(await project.run(['--write', '--no-php', '--verify', command])) };
}

describe('what the plan read', () => {
  it.each([
    ['other.php', 'cp ../call.php other.php'],
    ['other.php', 'rm other.php'],
    ['new/call.php', 'mkdir new; cp ../call.php new'],
    ['local.php', 'cp ../call.php local.php'],
    ['page.volt', "echo '{{ cart.getTotal() }}' > page.volt"],
    ['services.yaml', `echo 'services: { a: { factory: ["@Cart", getTotal] } }' > services.yaml`],
    ['hookshift.json', `echo '{ "accessors": "keep" }' > hookshift.json`],
    ['composer.json', `echo '{ "name": "acme/cart" }' > composer.json`],
  ])('stops the write when %s changes: %s', async (path, script) => {
    const { project, code, stderr } = await writeWhile(script);
    expect(stderr).toContain(`${path} changed since the plan was made, so run hookshift again; no file was changed`);
    expect(code).toBe(2);
    expect(project.files()).toMatchObject({ 'main.php': CART['main.php'], 'src/Cart.php': CART['src/Cart.php'] });
  });

  it('may gain what a test suite leaves behind', async () => {
    const leave = `echo '{ "time": 2 }' > results.json; echo '<?php return [];' > generated.php; echo getTotal > a.log`;
    const { project, code, stderr } = await writeWhile(leave);
    expect(code, stderr).toBe(0);
    expect(project.read('main.php')).toContain('->total');
  });

  it('is checked without a verify command too', async () => {
    const project = new Sandbox(CART);
    const migration = await plan({ root: project.root, cache: false });
    project.write({ 'late.php': caller('Cart', 'total') });
    await expect(apply(migration, { php: false })).rejects.toThrow('late.php changed since the plan was made');
    expect(project.files()).toMatchObject(CART);
  });
});

describe('a written file that something else changes', () => {
  it.each(['cp ../main.php .', 'rm main.php', 'rm main.php; exit 1'])('is back after %s', async (script) => {
    const { project, code, stderr } = await writeWhile(script);
    expect(stderr).toContain('something else changed main.php during the write; no file was changed\n');
    expect(code).toBe(2);
    expect(project.files()).toEqual(new Sandbox(START).files());
  });

  it('keeps an edit that lies apart from the migration', async () => {
    const { project, stderr } = await writeWhile("echo '// mine' >> main.php");
    expect(stderr).toContain('the edit that was made to main.php meanwhile is kept');
    expect(project.files()).toMatchObject({ ...CART, 'main.php': `${caller('Cart', 'total')}// mine\n` });
  });

  it('has any other edit set aside, so that the program works', async () => {
    const { project, stderr } = await writeWhile("echo '<?php // mine' > main.php");
    expect(project.files()).toMatchObject(CART);
    expect(project.read(/is set aside in (\S+)/.exec(stderr)?.[1] ?? '')).toBe('<?php // mine\n');
  });
});
