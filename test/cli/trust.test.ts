import { describe, expect, it } from 'vitest';
import { Sandbox, type Files, type JsonReport } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

const CART = { ...APPLICATION, 'src/Cart.php': legacyClass('Cart', 'total') };
const TRUST = '// @hookshift-trust never a cart';

function script(...lines: string[]): string {
  return `<?php\n${lines.join('\n')}\n`;
}

function configured(config: object): Files {
  return { 'hookshift.json': JSON.stringify(config) };
}

/** The places of all blockers, as a plain `--format json` lists them. */
function blockersOf({ findings }: JsonReport): string[] {
  return findings.flatMap(({ blockers }) => blockers.map(({ location }) => `${location.path}:${location.line}`));
}

function trustNotices({ notices }: JsonReport): string[] {
  return notices.filter(({ kind }) => kind === 'unused-trust').map(({ message }) => message);
}

/** Two lines of one kind of possible evidence. */
const KINDS: Record<string, (which: string) => string> = {
  'a call on an unknown receiver': (which) => `function ${which}() { return Missing::make()->getTotal(); }`,
  'a name in a string': (which) => `$${which} = 'getTotal';`,
  'a computed name': (which) => `function ${which}(Cart $cart, string $name) { return $cart->$name(); }`,
  'a computed property': (which) => `function ${which}(Cart $cart, string $name) { return $cart->$name ?? 0; }`,
};

describe('@hookshift-trust', () => {
  it.each(Object.entries(KINDS))('overrules its own line of %s, and no other', async (_, line) => {
    const project = new Sandbox({ ...CART, 'use.php': script(line('a'), line('b')) });
    expect(blockersOf(await project.json([]))).toEqual(['use.php:2', 'use.php:3']);

    project.write({ 'use.php': script(`${line('a')} ${TRUST}`, line('b')) });
    expect(blockersOf(await project.json([]))).toEqual(['use.php:3']);
    expect((await project.run([])).stdout).not.toMatch(/^-.*function getTotal/m);

    project.write({ 'use.php': script(`${line('a')} ${TRUST}`, '/**', ' * @hookshift-trust tried', ' */', line('b')) });
    const { findings, notices } = await project.json([]);
    expect(findings).toMatchObject([{ outcome: 'converted' }]);
    expect(findings[0]?.notes.filter(({ kind }) => kind === 'trusted').map(({ message }) => message)).toEqual([
      expect.stringMatching(/use\.php:2 .* the comment on line 2: never a cart\.$/),
      expect.stringMatching(/use\.php:6 .* the comment on line 4: tried\.$/),
    ]);
    expect(notices).toEqual([]);
  });

  it('leaves a call that may mean another class as it is', async () => {
    const order = script('final class Order { public function getTotal(): int { return time(); } }');
    const use = 'function total(Cart|Order $any) { return $any->getTotal(); }';
    const project = new Sandbox({ ...CART, 'src/Order.php': order, 'use.php': script(use) });
    expect(blockersOf(await project.json([]))).toContain('use.php:2');

    project.write({ 'use.php': script(`${use} ${TRUST}`) });
    await project.run(['--write']);
    expect(project.read('src/Cart.php')).not.toContain('getTotal');
    expect(project.read('use.php')).toContain(use);
  });

  it('overrules a known difference as well as a guess on its line', async () => {
    const both = 'function a(Cart $cart, string $name) { return [$cart->$name ?? 0, isset($cart->total)]; }';
    const report = await new Sandbox({ ...CART, 'use.php': script(TRUST, both) }).json([]);
    expect(report.findings).toMatchObject([{ outcome: 'converted' }]);
  });

  it('is reported where it overrules nothing, and is no tag in a string', async () => {
    const use = script(
      TRUST,
      '$total = &(new Cart())->getTotal();',
      TRUST,
      'echo 1;',
      `$a = ['${TRUST}', 'getTotal'];`,
    );
    const report = await new Sandbox({ ...CART, 'use.php': use }).json([]);
    expect(trustNotices(report)).toEqual([
      '@hookshift-trust overrules nothing: the evidence at use.php:3 (copy-changed) says that the result cannot work.',
      '@hookshift-trust matches nothing: no finding of this run has evidence there.',
    ]);
    expect(blockersOf(report)).toEqual(['use.php:6', 'use.php:3']);
  });
});

describe('trust in hookshift.json', () => {
  const NAMED = { ...CART, 'config/a.yaml': 'call: getTotal\n', 'config/b.yaml': 'call: getTotal\n' };

  it('overrules the files of its glob, with a warm cache too', async () => {
    const project = new Sandbox(NAMED);
    expect(blockersOf(await project.json([]))).toEqual(['config/a.yaml:1', 'config/b.yaml:1']);
    project.write(configured({ trust: ['config/a.yaml'] }));
    expect(blockersOf(await project.json([]))).toEqual(['config/b.yaml:1']);
    project.write(configured({ trust: [{ path: 'config', reason: 'not loaded any more' }] }));
    const { findings } = await project.json([]);
    expect(findings[0]?.outcome).toBe('converted');
    expect(findings[0]?.notes.at(-1)?.message).toContain('the trust entry config: not loaded any more.');
  });

  it('keeps to the reason that it names, and is reported when it matches nothing', async () => {
    const trust = [{ path: 'config', reason: 'computed-name' }, 'nowhere/**'];
    const project = new Sandbox({ ...NAMED, ...configured({ trust }) });
    const report = await project.json([]);
    expect(blockersOf(report)).toHaveLength(2);
    expect(trustNotices(report)).toHaveLength(2);
    expect((await project.run([])).stderr).toContain('The trust entry nowhere/** matches nothing');
  });

  it('is not reported when its evidence lies behind other evidence', async () => {
    const { stderr } = await new Sandbox({ ...NAMED, ...configured({ trust: ['config/b.yaml'] }) }).run([]);
    expect(stderr).toContain('1 bridged');
    expect(stderr).not.toContain('trust entry');
  });

  it('refuses a misspelt reason', async () => {
    const project = new Sandbox({ ...NAMED, ...configured({ trust: [{ path: 'config', reason: 'computed-nam' }] }) });
    expect(await project.run([])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('computed-name?') as string,
    });
  });

  it.each(['{{ attribute(cart, name) }}', '{{ cart|json_encode }}', '{{ anything.getTotal(1) }}'])(
    'overrules %s in one template, and not in the next',
    async (line) => {
      const render = (name: string): string => `$twig->render('${name}.twig', ['cart' => $cart]);`;
      const project = new Sandbox({
        ...CART,
        ...configured({ trust: ['templates/a.twig'] }),
        'use.php': script('$cart = new Cart(); $twig = new Twig\\Environment();', render('a'), render('b')),
        'templates/a.twig': line,
        'templates/b.twig': line,
      });
      expect(blockersOf(await project.json([]))).toEqual(['templates/b.twig:1']);
      project.write(configured({ trust: ['templates'] }));
      expect((await project.json([])).summary.converted).toBe(1);
    },
  );

  it('covers what a dependency does to an argument', async () => {
    const project = new Sandbox({
      ...CART,
      'use.php': script('(new Acme\\Reader())->read(new Cart(), $argv[1]);'),
      'vendor/acme/reader/Reader.php': script(
        'namespace Acme;',
        'class Reader { function read($o, $m) { $o->$m(); } }',
      ),
      'vendor/composer/autoload_psr4.php': script(
        '$vendorDir = dirname(__DIR__);',
        "return array('Acme\\\\' => array($vendorDir . '/acme/reader'));",
      ),
    });
    expect(blockersOf(await project.json([]))).toEqual(['use.php:2']);
    project.write(configured({ trust: ['vendor/acme'] }));
    expect((await project.json([])).summary.converted).toBe(1);
  });
});

describe('--trust-tests', () => {
  const PROJECT = {
    ...CART,
    'src/User.php': legacyClass('User', 'age'),
    'src/Page.php': legacyClass('Page', 'size'),
    'src/Note.php': legacyClass('Note', 'rank'),
    'src/names.php': script("return ['getSize'];"),
    'tests/names.php': script("return ['getTotal', 'getAge', 'getSize'];"),
    'tests/dump.php': script('echo json_encode(new Note());'),
  };
  const NEEDS_AGE = 'grep -q getAge src/User.php || { echo "Call to undefined method User::getAge()"; exit 1; }';

  it('keeps what passes, falls back where the tests fail, and leaves nothing for a second run', async () => {
    const project = new Sandbox(PROJECT);
    const report = await project.json(['--write', '--verify', NEEDS_AGE, '--trust-tests']);
    expect(report.findings.map(({ subject, outcome }) => `${subject} ${outcome}`)).toEqual([
      'Cart::$total converted',
      'Note::$rank skipped',
      'Page::$size bridged',
      'User::$age bridged',
    ]);
    expect(report.verifyRuns).toBe(3);
    expect(project.read('src/User.php')).toContain('private(set)');
    expect((await project.run(['--check'])).code).toBe(0);
  });

  it('finds the culprit of a failure that names nothing', async () => {
    const { findings } = await new Sandbox(PROJECT).json([
      '--write',
      '--verify',
      'grep -q getAge src/User.php',
      '--trust-tests',
    ]);
    expect(findings.map(({ outcome }) => outcome)).toEqual(['converted', 'skipped', 'bridged', 'bridged']);
  });

  it('needs --verify, and as a key counts only in runs that verify', async () => {
    const project = new Sandbox({ ...PROJECT, ...configured({ trustTests: true }) });
    expect(await project.run(['--write', '--trust-tests'])).toMatchObject({
      code: 2,
      stderr: 'hookshift: --trust-tests needs --write and --verify\n',
    });
    expect((await project.json([])).summary.converted).toBe(0);
    expect((await project.json(['--write', '--verify', 'true'])).summary.converted).toBe(2);
  });
});
