import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasCommand, Sandbox, type Files } from '../support/cli.js';
import { APPLICATION, caller, CART, HELD_BACK, legacyClass } from '../support/projects.js';

describe('a preview', () => {
  it('prints the diff on stdout and the summary on stderr, and writes nothing', async () => {
    const project = new Sandbox(CART);
    const { code, stdout, stderr } = await project.run(['.']);
    expect(code).toBe(0);
    expect(stdout).toContain('--- a/main.php\n+++ b/main.php\n');
    expect(stdout).toContain('+    public private(set) int $total = 1;\n');
    expect(stderr).toBe(
      '1 converted, 0 bridged, 0 skipped; 1 call site rewritten; 2 of 2 files would change.\n' +
        'Nothing was written. Next: hookshift . --write\n',
    );
    expect(project.files()).toEqual(CART);
    expect(readdirSync(project.root).sort()).toEqual(['composer.json', 'main.php', 'src']);
  });

  it('gives the reason, the evidence and advice for what it holds back', async () => {
    const { stderr } = await new Sandbox({ ...APPLICATION, ...HELD_BACK }).run([]);
    expect(stderr).toMatch(
      new RegExp(
        String.raw`^src/Tag\.php:\d+ {2}Tag::\$weight {2}bridged: getWeight\(\) stays a method ` +
          String.raw`\(unknown-receiver\)\n {2}show\.php:3 .+\n {2}\S`,
      ),
    );
    expect(stderr).toMatch(/^unknown-receiver +1 +0$/m);
  });

  it('lists converted findings only with --verbose', async () => {
    const project = new Sandbox(CART);
    expect((await project.run([])).stderr).not.toContain('Cart::$total');
    expect((await project.run(['--verbose'])).stderr).toContain('Cart::$total  converted, with 1 call site');
  });

  it('exits with 1 under --check until the changes are written', async () => {
    const project = new Sandbox(CART);
    const pending = await project.run(['--check']);
    expect(pending.code).toBe(1);
    expect(pending.stderr).toContain('Next: hookshift --write\n');
    await project.run(['--write']);
    expect(await project.run(['--check'])).toMatchObject({ code: 0, stdout: '' });
  });

  it('names an unparsable file with its line, leaves it alone and succeeds', async () => {
    const project = new Sandbox({ ...CART, 'broken.php': '<?php\n\n$cart->getTotal(;\n' });
    const { code, stdout, stderr } = await project.run([]);
    expect(code).toBe(0);
    expect(stderr).toMatch(/^broken\.php:3 cannot be parsed: /m);
    expect(stdout).not.toContain('broken.php');
    expect(stdout).not.toContain('-    public function getTotal');
  });

  it('keeps the accessors of a published package, and says so', async () => {
    const project = new Sandbox({ ...CART, 'composer.json': '{ "name": "acme/cart" }' });
    expect(await project.json()).toMatchObject({ accessors: 'keep', notices: [{ kind: 'published' }] });
    expect(await project.json(['--accessors', 'remove'])).toMatchObject({ accessors: 'remove', notices: [] });
  });
});

describe('files as people save them', () => {
  const clean = legacyClass('Cart', 'total');
  const saved = (text: string): Buffer => Buffer.from(text, 'latin1');
  const variants: Record<string, (source: string) => string> = {
    'crlf.php': (source) => source.replaceAll('\n', '\r\n'),
    'mixed ends.php': (source) => source.replace('<?php\n', '<?php\r\n'),
    'no final newline.php': (source) => source.trimEnd(),
    'bom.php': (source) => `\xef\xbb\xbf${source}`,
    'dossier été/latin1.php': (source) => source.replace('{\n', '{\n    // caf\xe9 \xa0\x85\n\n'),
    'shift-jis.inc': (source) => source.replace('{\n', '{\n    /* \x95\x5c\x8e\xa6 */\n\n'),
    'tabs "quoted".php': (source) => source.replaceAll('    ', '\t'),
    'shebang.php': (source) => `#!/usr/bin/env php\n${source}`,
    'inline.phtml': (source) => `<h1>\r</h1>\n${source}?>\n<p>end</p>`,
  };
  const everyVariant = (source: string): Files =>
    Object.fromEntries(
      Object.entries(variants).map(([path, vary], position) => [
        path,
        saved(vary(source.replace('Cart', `Cart${position}`))),
      ]),
    );

  it('each gives the result of the clean file, with its other bytes untouched', async () => {
    const [reference, project] = [new Sandbox({ 'Cart.php': clean }), new Sandbox(everyVariant(clean))];
    await Promise.all([reference.run(['--write']), project.run(['--write'])]);
    expect(reference.read('Cart.php')).not.toBe(clean);
    expect(project.files()).toEqual(new Sandbox(everyVariant(reference.read('Cart.php'))).files());
  });

  for (const command of ['git apply -', 'patch -p1']) {
    it.skipIf(!hasCommand(command.split(' ')[0] ?? ''))(`${command} of the preview equals --write`, async () => {
      const [patched, written] = [new Sandbox(everyVariant(clean)), new Sandbox(everyVariant(clean))];
      const [applied] = await Promise.all([patched.shell(`hookshift | ${command}`), written.run(['--write'])]);
      expect(applied.code).toBe(0);
      expect(patched.files()).toEqual(written.files());
    });
  }

  it('git apply takes the diff in a root below the top of the repository', async () => {
    const project = new Sandbox({ 'app/composer.json': '{}', 'app/Cart.php': clean });
    await project.shell('git init -q . && cd app && hookshift | git apply -');
    expect(project.read('app/Cart.php')).toContain('private(set)');
  });

  it.each([
    ['little-endian', Buffer.from(`\ufeff${caller('Cart', 'total')}`, 'utf16le')],
    ['big-endian', Buffer.from(`\ufeff${caller('Cart', 'total')}`, 'utf16le').swap16()],
  ])('UTF-16 %s gets one line, and its names count as uses', async (_, bytes) => {
    const { code, stdout, stderr } = await new Sandbox({ ...CART, 'main.php': bytes }).run([]);
    expect(code).toBe(0);
    expect(stderr).toMatch(/^main\.php:1 cannot be parsed: the file is UTF-16.*save it as UTF-8/m);
    expect(stdout).not.toContain('-    public function getTotal');
  });
});
