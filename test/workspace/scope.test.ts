import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Sandbox, type RunOptions } from '../support/cli.js';
import { APPLICATION, caller, CART, legacyClass } from '../support/projects.js';

async function changed(project: Sandbox, args: string[], options?: RunOptions): Promise<string[]> {
  return (await project.json(args, options)).changes.map(({ path }) => path);
}

/** The getter stays only if the run saw a call that it may not rewrite. */
async function outcome(project: Sandbox, args: string[] = []): Promise<string | undefined> {
  return (await project.json(args)).findings.find(({ subject }) => subject === 'Cart::$total')?.outcome;
}

describe('the root', () => {
  const cart = legacyClass('Cart', 'total');

  it('is the nearest folder with a composer.json, from wherever hookshift runs', async () => {
    const project = new Sandbox({ '.git/HEAD': '', 'app/composer.json': '{}', 'app/src/Cart.php': cart });
    expect(await changed(project, [], { cwd: 'app/src' })).toEqual(['src/Cart.php']);
    expect(await changed(project, ['app/src/Cart.php'])).toEqual(['src/Cart.php']);
    expect(await changed(project, ['--root', '.'])).toEqual(['app/src/Cart.php']);
  });

  it.each(['.git/HEAD', 'hookshift.json'])('is else the folder with %s', async (annotation) => {
    expect(await changed(new Sandbox({ [annotation]: '{}', 'a/b/Cart.php': cart }), ['a/b'])).toEqual(['a/b/Cart.php']);
  });

  it('is else the common folder of the paths', async () => {
    const project = new Sandbox({ 'a/b/Cart.php': cart, 'a/c/main.php': caller('Cart', 'total') });
    expect(await changed(project, ['a/b', 'a/c/main.php'])).toEqual(['b/Cart.php', 'c/main.php']);
  });
});

describe('what may change', () => {
  it('is the paths, and with --callers project the calls elsewhere too', async () => {
    const project = new Sandbox({ ...CART, 'lib/User.php': legacyClass('User', 'age') });
    expect(await changed(project, ['src'])).toEqual(['src/Cart.php']);
    expect(await changed(project, ['src', '--callers', 'project'])).toEqual(['main.php', 'src/Cart.php']);
  });

  it.each(['old', 'old/', './lib/old', 'lib/**', '*.legacy.php', 'lib/{old,older}/*'])(
    'leaves out --exclude %s, but still sees its calls',
    async (glob) => {
      const project = new Sandbox({ ...CART, 'lib/old/a.legacy.php': caller('Cart', 'total') });
      const { changes, findings, notices } = await project.json(['--exclude', glob, '--callers', 'project']);
      expect(changes.map(({ path }) => path)).toEqual(['main.php', 'src/Cart.php']);
      expect(findings).toMatchObject([{ outcome: 'bridged' }]);
      expect(notices).toEqual([]);
    },
  );

  it('says when an exclusion or a path matches nothing', async () => {
    const { notices } = await new Sandbox({ ...CART, 'docs/a.md': '' }).json(['docs', '--exclude', 'scr']);
    expect(notices.map(({ kind }) => kind)).toEqual(['no-match', 'no-match']);
  });

  it('takes in the calls of test code, and its classes only when it is named', async () => {
    const project = new Sandbox({
      ...CART,
      'src/Tests/Unit/Stub.php': legacyClass('Stub', 'age'),
      'tests/a.php': caller('Cart', 'total'),
    });
    expect(await changed(project, [])).toEqual(['main.php', 'src/Cart.php', 'tests/a.php']);
    for (const named of ['src/Tests', 'src/Tests/Unit/Stub.php']) {
      expect(await changed(project, ['.', named])).toContain('src/Tests/Unit/Stub.php');
    }
  });

  it('follows --extensions', async () => {
    const project = new Sandbox({ ...CART, 'shop.module': caller('Cart', 'total') });
    expect(await changed(project, ['--extensions', 'php,.module'])).toEqual([
      'main.php',
      'shop.module',
      'src/Cart.php',
    ]);
  });

  it('takes in the calls of a Blade template', async () => {
    const project = new Sandbox({ ...CART, 'view.blade.php': caller('Cart', 'total') });
    expect(await changed(project, [])).toEqual(['main.php', 'src/Cart.php', 'view.blade.php']);
  });

  it.each(['bin/console', 'shop.module', 'old.php5', 'page.tpl', 'config.php.dist'])(
    'leaves out %s, but sees its calls',
    async (path) => {
      const project = new Sandbox({ ...CART, [path]: caller('Cart', 'total') });
      const { changes, findings } = await project.json();
      expect(changes.map((change) => change.path)).not.toContain(path);
      expect(findings).toMatchObject([{ outcome: 'bridged' }]);
    },
  );
});

describe('what is read', () => {
  const call = caller('Cart', 'total');

  it('leaves out documentation and dependencies, and changes nothing that git ignores', async () => {
    const project = new Sandbox({
      ...CART,
      'composer.json': '{ "config": { "vendor-dir": "deps/" } }',
      '.gitignore': '/cache/\n*.gen.php\n',
      'lib/.gitignore': '!kept.gen.php\nlocal.php\n',
      'tools/composer.json': '{}',
      ...Object.fromEntries(
        [
          'README.md',
          'CHANGELOG',
          'cache/a.php',
          'src/a.gen.php',
          'lib/local.php',
          'node_modules/a/a.php',
          'deps/a.php',
          'vendor/a.php',
          'tools/vendor/a.php',
          'lib/kept.gen.php',
          'src/cache/a.php',
          'src/vendor/a.php',
        ].map((path) => [path, call]),
      ),
    });
    const { changes, summary } = await project.json();
    expect(changes.map(({ path }) => path)).toEqual([
      'lib/kept.gen.php',
      'main.php',
      'src/Cart.php',
      'src/cache/a.php',
      'src/vendor/a.php',
    ]);
    expect(summary.filesAnalysed).toBe(8);
  });

  it('follows the ignore files of the repository above the root', async () => {
    const project = new Sandbox({
      '.git/info/exclude': 'b.php',
      '.gitignore': '/app/a.php',
      'app/composer.json': '{}',
      'app/a.php': call,
      'app/b.php': call,
      'app/c.php': call,
    });
    project.write({ 'app/Cart.php': legacyClass('Cart', 'total') });
    expect(await changed(project, ['app'])).toEqual(['Cart.php', 'c.php']);
  });

  it('takes in a file that git tracks although a pattern matches it', async () => {
    const project = new Sandbox({ ...CART, '.gitignore': 'config/', 'config/app.php': call, 'config/local.php': call });
    await project.shell('git init -q . && git add -f config/app.php');
    expect(await changed(project, [])).toEqual(['config/app.php', 'main.php', 'src/Cart.php']);
  });

  it('refuses a path that it may not change', async () => {
    const { code, stderr } = await new Sandbox({ ...CART, '.gitignore': 'build', 'build/a.php': call }).run(['build']);
    expect(code).toBe(2);
    expect(stderr).toContain('build is git-ignored or vendor code');
  });

  it('reads an ignored vendor folder for the ancestors that it needs', async () => {
    const project = new Sandbox({
      ...APPLICATION,
      '.gitignore': 'vendor/',
      'Cart.php': legacyClass('Cart', 'total').replace('class Cart', 'class Cart extends Acme\\Base'),
    });
    expect(await outcome(project)).not.toBe('converted');
    project.write({ 'vendor/acme/lib.php': '<?php\nnamespace Acme;\nclass Base {}\n' });
    expect(await outcome(project)).toBe('converted');
  });

  it('reads each file once, however links loop', async () => {
    const project = new Sandbox(CART);
    mkdirSync(project.path('../outside'));
    const links = {
      'src/up': '..',
      'src/top': '../..',
      'twin.php': 'main.php',
      'a': 'b',
      'b': 'a',
      'gone.php': 'nowhere',
      'out': '../outside',
      '../outside/again': '.',
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, project.path(path));
    expect(await project.json()).toMatchObject({ summary: { filesAnalysed: 2, converted: 1 }, notices: [] });
  });

  it('sees calls behind a link that leaves the root, and writes nothing there', async () => {
    const project = new Sandbox({ ...CART, '../outside/a.php': call, '../b.php': call });
    symlinkSync('../outside', project.path('linked'));
    symlinkSync('../b.php', project.path('b.php'));
    expect(await outcome(project, ['--write'])).toBe('bridged');
    expect([project.read('../outside/a.php'), project.read('../b.php')]).toEqual([call, call]);
    expect((await project.run(['linked', '--write'])).stderr).toContain('linked leads outside the root');
  });

  it('names unreadable, binary and oversized files, and goes on', async () => {
    const project = new Sandbox({
      ...CART,
      'secret.php': '<?php',
      'secrets/a.php': '<?php',
      'image.php': Buffer.from([0x89, 0x50, 0, 0, 1]),
      'huge.php': `<?php /* ${' '.repeat(17 * 1024 * 1024)} */`,
    });
    const { code, stderr } = await project.run([], { fault: 'unreadable' });
    expect(code).toBe(0);
    expect(stderr).toContain('secrets/ cannot be read (permission denied)');
    expect(stderr).toContain('secret.php:1 cannot be parsed: the file cannot be read: permission denied');
    expect(stderr).toContain('image.php:1 cannot be parsed: the file is binary');
    expect(stderr).toMatch(/huge\.php:1 cannot be parsed: .*16 MB/);
    expect(stderr).toContain('1 converted');
  });
});

it('reads a git-ignored file that the project includes, and keeps the method that it calls', async () => {
  const main =
    "<?php class A { private int $m = 2; public function getM(): int { return $this->m; } } include 'local.php';";
  const project = new Sandbox({
    '.gitignore': 'local.php\nunused.php\n',
    'local.php': '<?php echo (new A)->getM();',
    'unused.php': '<?php (',
    'main.php': main,
  });
  const { findings, notices } = await project.json();
  expect(findings).toMatchObject([{ outcome: 'bridged', files: ['main.php'], outsideCalls: [{ path: 'local.php' }] }]);
  expect(notices).toEqual([]);
});

it('says so when an unmarked project makes a subfolder the root', async () => {
  const project = new Sandbox({ 'src/A.php': '<?php class A {}', 'main.php': '<?php' });
  expect((await project.json(['src'])).notices).toMatchObject([{ kind: 'narrow-root' }]);
  expect((await project.json(['src', '--root', '.'])).notices).toEqual([]);
});
