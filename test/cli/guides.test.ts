import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY, Sandbox } from '../support/cli.js';
import { runPhp } from '../support/php.js';
import { CART } from '../support/projects.js';

/**
 * Saves the files that a page tells the reader to save, and runs its `sh` blocks in order. Returns all that
 * they print.
 */
async function follow(page: string, project: Sandbox): Promise<string> {
  const text = readFileSync(join(REPOSITORY, 'docs', page), 'utf8');
  let printed = '';
  for (const [, file, language, code = ''] of text.matchAll(
    /(?:Save this as `(.+)`:\n\n)?^```(\w+)\n([\s\S]*?)^```/gm,
  )) {
    if (file) project.write({ [file]: code });
    if (language !== 'sh') continue;
    // A failure on the left of && would not stop the shell.
    const ran = await project.shell(code.replaceAll(' && ', '\n'));
    expect(ran.code, `${code}\n${ran.stdout}${ran.stderr}`).toBe(0);
    printed += ran.stdout + ran.stderr;
  }
  return printed;
}

/** The example shop under git. Its test command only records that it ran: the tests here run the shop themselves. */
async function shop(): Promise<Sandbox> {
  const project = Sandbox.copyOf('examples/shop');
  project.executable('vendor/bin/phpunit', '#!/bin/sh\necho >> ../test-runs\n');
  await project.shell('git init -q . && git add . && git commit -qm "The legacy shop"');
  return project;
}

function output(project: Sandbox): Promise<string> {
  return runPhp(
    Object.fromEntries(Object.entries(project.files()).map(([path, text]) => [path, Buffer.from(text, 'latin1')])),
    'run.php',
  );
}

function installHookshift(project: Sandbox): void {
  mkdirSync(project.path('node_modules'));
  symlinkSync(REPOSITORY, project.path('node_modules/hookshift'));
}

describe('the commands of the guide', () => {
  it('to migrating take the shop all the way', async () => {
    const project = await shop();
    const before = await output(project);
    expect(await follow('migrating.md', project)).toMatch(/blocks 1, alone frees 1[^]*Restored \d+ files?\./);
    expect(project.read('src/Sales/Cart.php')).not.toContain('setLines');
    expect(project.read('../pull-request.md')).toContain('Product::getName()');
    expect(Object.values(project.files()).join('')).toContain('private(set)');
    expect(project.read('../test-runs')).toHaveLength(6);
    expect(await output(project)).toBe(before);
  });

  it('to CI pass once src is migrated, and fail before', async () => {
    const project = await shop();
    expect((await project.run(['src', '--check'])).code).toBe(1);
    await project.shell('hookshift src --write && git commit -qam "Migrate src"');
    await follow('ci.md', project);
    expect(JSON.parse(project.read('hookshift.sarif'))).toMatchObject({ version: '2.1.0' });
    expect(existsSync(project.path('../ci-cache/hookshift'))).toBe(true);
    expect(project.read('../migration.patch')).toContain('+++ b/run.php');
  });

  it('to writing a transform change and test what it says', async () => {
    const project = Sandbox.copyOf('examples/transforms/fixtures/rename/input');
    cpSync(join(REPOSITORY, 'examples/transforms/rename-method.ts'), project.path('rename-method.ts'));
    project.write({ 'size.php': '<?php echo SizeOf([]);\n' });
    installHookshift(project);
    const printed = await follow('writing-a-transform.md', project);
    expect(project.read('size.php')).toBe('<?php echo count([]);\n');
    expect(printed).toContain('+$basket->addItem(');
    expect(printed).toMatch(/pass 1\b/);
  });

  it('to the library migrate a project', async () => {
    const project = new Sandbox(CART);
    installHookshift(project);
    expect(await follow('library.md', project)).toBe('changed main.php\nchanged src/Cart.php\n');
  });
});
