import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Sandbox, type Files, type JsonReport } from '../support/cli.js';
import { caller, CART, legacyClass } from '../support/projects.js';

const CALL = caller('Cart', 'total');
const BARCODE = legacyClass('Barcode', 'scale');
const json = JSON.stringify;

function within(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
}

function outcomes({ findings }: JsonReport): string[] {
  return findings.map(({ subject, outcome }) => `${subject} ${outcome}`);
}

describe('code around the root', () => {
  const core = within('packages/core', CART);
  const run = (files: Files): Promise<JsonReport> =>
    new Sandbox({ ...core, ...files }).json([], { cwd: 'packages/core' });

  it.each<[string, Files]>([
    ['a sibling package', { '.git/HEAD': '', 'packages/shop/composer.json': '{}', 'packages/shop/a.php': CALL }],
    ["a sibling's test", { '.git/HEAD': '', 'packages/shop/tests/Fixtures/a.php': CALL }],
    ['the application, without git', { 'composer.json': '{}', 'index.php': CALL }],
    [
      'the application that ignores it',
      { '.git/HEAD': '', '.gitignore': 'core/', 'composer.json': '{}', 'a.php': CALL },
    ],
    [
      'the repository that has it as a submodule',
      { '.git/HEAD': '', '.gitmodules': 'path = packages/core', 'packages/core/.git': '', 'a.php': CALL },
    ],
  ])('keeps the method that is called by %s', async (_, files) => {
    const report = await run(files);
    expect(outcomes(report)).toEqual(['Cart::$total bridged']);
    expect(report.changes.map(({ path }) => path)).toEqual(['main.php', 'src/Cart.php']);
    expect(report.notices[0]?.message).toContain('--root ../..');
  });

  it("sees a sibling's templates", async () => {
    const report = await run({ '.git/HEAD': '', 'site/cart.twig': '{{ cart.getTotal() }}' });
    expect(report.findings[0]?.blockers[0]?.location.path).toBe('../../site/cart.twig');
  });

  it.each<[string, Files]>([
    ['another repository', { '.git/HEAD': '', 'packages/core/.git/HEAD': '', 'a.php': CALL }],
    ['another application with the same classes', { '.git/HEAD': '', ...within('packages/other', CART) }],
  ])('does not take in %s', async (_, files) => {
    expect(outcomes(await run(files))).toEqual(['Cart::$total converted']);
  });

  it('finds ancestors in the vendor folder of the application', async () => {
    const report = await run({
      'composer.json': '{}',
      'vendor/Base.php': '<?php class Base {}',
      'packages/core/src/Cart.php': legacyClass('Cart', 'total').replace('Cart', 'Cart extends Base'),
    });
    expect(outcomes(report)).toEqual(['Cart::$total converted']);
  });
});

describe('what git ignores', () => {
  it.each(['plugins/seo/plugin.php', 'themes/blue/cart.twig', 'local.php'])('is read in %s', async (path) => {
    const text = path.endsWith('.php') ? CALL : '{{ cart.getTotal() }}';
    const report = await new Sandbox({ ...CART, '.gitignore': 'plugins\nthemes\nlocal.php', [path]: text }).json();
    expect(outcomes(report)).toEqual(['Cart::$total bridged']);
    expect(report.changes.map((change) => change.path)).not.toContain(path);
  });

  it('is not read where it is compiled, and the summary says to rebuild it', async () => {
    const report = await new Sandbox({
      ...CART,
      '.gitignore': '/var/\n/compiled/',
      'var/cache/prod/Container.php': CALL,
      'compiled/cart.php': `${CALL}class __TwigTemplate_1f extends Template {}`,
    }).json();
    expect(outcomes(report)).toEqual(['Cart::$total converted']);
    expect(report.notices).toMatchObject([{ kind: 'build-products' }]);
    expect(report.notices[0]?.message).toContain('compiled, var/cache');
  });

  it('need not include the compiled files for them to stay as they are', async () => {
    const compiled = `${CALL}class __TwigTemplate_1f extends Template {}`;
    const report = await new Sandbox({ ...CART, 'cache/1f/cart.php': compiled, 'cache/warm.php': CALL }).json();
    expect(report.changes.map(({ path }) => path)).toEqual(['cache/warm.php', 'main.php', 'src/Cart.php']);
  });

  it('does not count where it is a copy of the project', async () => {
    const report = await new Sandbox({ ...CART, '.gitignore': 'dist', ...within('dist/shop', CART) }).json();
    expect(outcomes(report)).toEqual(['Cart::$total converted']);
  });

  it('may change where a nested ignore file takes it back', async () => {
    const files = { '.gitignore': 'cache/\n*.gen.php', 'app/.gitignore': '!cache/' };
    const project = new Sandbox({ ...CART, ...files, 'app/cache/a/b.php': CALL, 'app/cache/c.gen.php': CALL });
    expect((await project.json()).changes.map(({ path }) => path)).toEqual([
      'app/cache/a/b.php',
      'main.php',
      'src/Cart.php',
    ]);
  });
});

describe("other people's code", () => {
  const shop = { name: 'acme/shop', type: 'project' };
  const locked = json({ packages: [{ name: 'tiny/bars', version: '1.0.0', type: 'cms-plugin' }] });
  const installerPaths = { 'installer-paths': { 'web/{$name}/': ['type:cms-plugin'] } };
  const installed = json({ packages: [{ 'name': 'tiny/bars', 'version': '1', 'install-path': '../../ext/b' }] });

  it.each<[string, Files]>([
    ['web/bars', { 'composer.json': json({ extra: installerPaths }), 'composer.lock': locked }],
    ['web/bars', { 'composer.json': json({ extra: installerPaths, require: { 'tiny/bars': '*' } }) }],
    ['content/plugins/bars', { 'composer.lock': locked }],
    ['ext/b', { 'vendor/composer/installed.json': installed }],
    ['ext/b', { '.gitmodules': '[submodule "b"]\n\tpath = ext/b\n' }],
    ['lib/bars', { 'lib/bars/LICENSE': 'Copyright (c) 2019 The Tinybars Authors' }],
    ['src/Bars', { 'composer.json': json(shop), 'src/Bars/composer.json': json({ name: 't/b', version: '2.1' }) }],
    ['app/third_party/bars', {}],
    ['inc/bars', { 'inc/bars/Barcode.php': BARCODE.replace('\n', '\n// Copyright 2019 Tiny Bars. MIT licence.\n') }],
  ])('in %s changes only when it is named (%#)', async (folder, files) => {
    const project = new Sandbox({ ...CART, [`${folder}/Barcode.php`]: BARCODE, ...files });
    const report = await project.json();
    expect(outcomes(report)).toEqual(['Cart::$total converted']);
    expect(report.notices.find(({ kind }) => kind === 'foreign-code')?.message).toContain(folder.split('/')[0]);
    expect(outcomes(await project.json(['.', folder, '--accessors', 'remove']))).toContain('Barcode::$scale converted');
  });

  it.each<[string, object, object]>([
    ['lib/bars', shop, { name: 'acme/bars' }],
    ['lib/bars', { ...shop, replace: { 'tiny/bars': '*' } }, { name: 'tiny/bars' }],
    ['lib/bars', { ...shop, repositories: [{ type: 'path', url: './lib/*' }] }, { name: 'tiny/bars' }],
    ['packages/bars', shop, { name: 'tiny/bars' }],
  ])("does not include the project's own package in %s (%#)", async (folder, root, own) => {
    const files = { 'composer.json': json(own), 'LICENSE': 'Copyright Someone', 'Barcode.php': BARCODE };
    const project = new Sandbox({ 'composer.json': json(root), ...within(folder, files) });
    expect(outcomes(await project.json(['--accessors', 'remove']))).toEqual(['Barcode::$scale converted']);
  });

  it("is left out in a nested application's own vendor-dir", async () => {
    const api = { 'composer.json': json({ config: { 'vendor-dir': 'deps' } }), 'deps/Barcode.php': BARCODE };
    expect(outcomes(await new Sandbox({ ...CART, ...within('api', api) }).json())).toEqual(['Cart::$total converted']);
  });
});

describe('a path repository', () => {
  const entry = { name: 'acme/shop', version: 'dev-main', dist: { type: 'path', url: 'packages/shop' } };
  const files = { ...CART, 'packages/shop/a.php': CALL, 'vendor/composer/installed.json': json([entry]) };

  it('keeps its calls where Composer copied it', async () => {
    const report = await new Sandbox({ ...files, 'vendor/acme/shop/a.php': CALL }).json();
    expect(outcomes(report)).toEqual(['Cart::$total bridged']);
  });

  it('is migrated where Composer linked it', async () => {
    const project = new Sandbox({ ...files, 'packages/shop/Barcode.php': BARCODE });
    mkdirSync(project.path('vendor/acme'));
    symlinkSync('../../packages/shop', project.path('vendor/acme/shop'));
    expect(outcomes(await project.json())).toEqual(['Barcode::$scale converted', 'Cart::$total converted']);
  });
});

it('leaves a class that vendor/ also declares, whichever the last plan saw', async () => {
  const project = new Sandbox(CART);
  expect(outcomes(await project.json())).toEqual(['Cart::$total converted']);
  project.write({ 'vendor/acme/Cart.php': legacyClass('Cart', 'total') });
  expect((await project.json()).findings[0]?.blockers).toMatchObject([
    { reason: 'duplicate-class', location: { path: 'vendor/acme/Cart.php' } },
  ]);
});

it('leaves a class that the autoloader itself includes, which no table lists', async () => {
  const project = new Sandbox({
    ...CART,
    'vendor/autoload.php': "<?php\nrequire_once __DIR__ . '/composer/Cart.php';\n",
    'vendor/composer/autoload_psr4.php': "<?php\nreturn array(\n    '' => array($baseDir . '/src'),\n);\n",
    'vendor/composer/Cart.php': legacyClass('Cart', 'total'),
  });
  expect((await project.json()).findings[0]?.blockers).toMatchObject([
    { reason: 'duplicate-class', location: { path: 'vendor/composer/Cart.php' } },
  ]);
});
