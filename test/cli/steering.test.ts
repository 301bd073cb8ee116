import { describe, expect, it } from 'vitest';
import type { BlockingLine } from '../../src/report/blockers.js';
import { Sandbox, type JsonReport } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

function inNamespace(namespace: string, source: string): string {
  return source.replace('<?php', `<?php\nnamespace ${namespace};`);
}

function outcomes({ findings }: JsonReport): string[] {
  return findings.map(({ subject, outcome }) => `${subject} ${outcome}`);
}

const SHOP = {
  ...APPLICATION,
  'Cart.php': inNamespace('App', legacyClass('Cart', 'items', 'total')),
  'User.php': inNamespace('App\\Plugin', legacyClass('User', 'age')),
};

describe('hookshift blockers', () => {
  const BLOCKED = {
    ...SHOP,
    'use.php': [
      '<?php',
      'function call(App\\Cart $cart, string $name) { return $cart->$name(); }',
      "$name = 'getTotal';",
      'echo json_encode(new App\\Plugin\\User());',
      "$other = 'getAge';",
    ].join('\n'),
  };

  it('ranks the lines by what they block, and counts what each alone would free', async () => {
    const { stdout } = await new Sandbox(BLOCKED).run(['blockers', '--format', 'json']);
    const { lines } = JSON.parse(stdout) as { lines: BlockingLine[] };
    expect(
      lines.map(({ location, findings, frees, overrulable }) => [location.line, findings.length, frees, overrulable]),
    ).toEqual([
      [2, 2, 1, true],
      [3, 1, 0, true],
      [4, 1, 0, true],
      [5, 1, 0, true],
    ]);
  });

  it('shows the source line and what to do', async () => {
    const { code, stdout } = await new Sandbox(BLOCKED).run(['blockers', '--limit', '1']);
    expect(code).toBe(0);
    expect(stdout).toContain(
      'use.php:2 may let a computed method name reach the methods of App\\Cart.\n  | function call(',
    );
    expect(stdout).toContain('// @hookshift-trust WHY');
    expect(stdout).toContain('Evidence on 4 lines blocks 3 findings. Taken in order, the steps free 3.');
  });

  it('takes no method that the policy keeps for blocked', async () => {
    const { stdout } = await new Sandbox(SHOP).run(['blockers', '--accessors', 'keep']);
    expect(stdout).toBe('No line blocks a finding.\n');
  });

  it('lists the main cause first, and changes no edit', async () => {
    const project = new Sandbox(BLOCKED);
    const { findings, changes } = await project.json([]);
    expect(findings.at(-1)?.blockers.map(({ reason }) => reason)).toEqual(['state-observed', 'named-in-string']);
    expect(changes.map(({ diff }) => diff).join('')).toBe((await project.run([])).stdout);
  });
});

describe('--only and --skip', () => {
  it.each([
    [['--only', 'App\\Cart::$items'], ['App\\Cart::$items converted']],
    [
      ['--only', 'Cart::t*', '--only', 'User::getAge'],
      ['App\\Cart::$total converted', 'App\\Plugin\\User::$age converted'],
    ],
    [
      ['--only', 'Cart::*', '--skip', '*::$total'],
      ['App\\Cart::$items converted', 'App\\Cart::$total skipped'],
    ],
    [['--only', 'App\\Plugin'], ['App\\Plugin\\User::$age converted']],
    [['--only', 'art::*'], []],
  ])('%j', async (args, expected) => {
    expect(outcomes(await new Sandbox(SHOP).json(args))).toEqual(expected);
  });

  it('take an id, write nothing else, and report what matches nothing', async () => {
    const project = new Sandbox(SHOP);
    const id = (await project.json([])).findings[0]?.id ?? '';
    const { stderr } = await project.run(['--write', '--only', id, '--skip', 'Nothing::*']);
    expect(stderr).toContain('--skip Nothing::* matches no finding.');
    expect(project.read('Cart.php').match(/function \w+/g)).toEqual(['function getTotal']);
    expect(project.read('User.php')).toBe(SHOP['User.php']);
  });
});

describe('protect', () => {
  it.each(['App\\Plugin\\*', 'App\\Plugin', 'User'])(
    'keeps the accessors of %s, and removes the rest',
    async (glob) => {
      const project = new Sandbox(SHOP);
      expect((await project.json([])).summary.converted).toBe(3);
      project.write({ 'hookshift.json': JSON.stringify({ protect: [glob] }) });
      const report = await project.json([]);
      expect(report.findings.map(({ blockers }) => blockers[0]?.reason)).toEqual([undefined, undefined, 'public-api']);
    },
  );

  it('keeps what @api marks, what a marked class inherits, and what a marked interface asks for', async () => {
    const project = new Sandbox({
      ...APPLICATION,
      'hookshift.json': JSON.stringify({ protect: ['@api'] }),
      'A.php': legacyClass('A', 'one', 'two').replace('public function getOne', '/** @api */ $&'),
      'B.php': `${legacyClass('B', 'three').replace('final ', '')}\n/** @api */\nfinal class C extends B {}\n`,
      'D.php': `${legacyClass('D implements E', 'four', 'five')}\n/** @api */\ninterface E { function getFour(): int; }\n`,
    });
    await project.run(['--write']);
    expect(
      Object.values(project.files())
        .join()
        .match(/(?<=public function )\w+/g)
        ?.sort(),
    ).toEqual(['getFour', 'getOne', 'getThree']);
  });
});
