import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Sandbox, type JsonReport } from '../support/cli.js';
import { APPLICATION, CART, CART_AND_USER, legacyClass } from '../support/projects.js';

const FIELDS = [...'abcdefghijklmnop'].map((letter) => `field${letter}`);
const SIXTEEN = {
  ...APPLICATION,
  'A.php': legacyClass('A', ...FIELDS.slice(0, 8)),
  'B.php': legacyClass('B', ...FIELDS.slice(8)),
};

/** Stands for tests that reach a getter in a way that hookshift cannot see. */
function needs(...getters: string[]): string {
  return [
    'echo >> ../runs',
    'seq 100',
    ...getters.map((name) => `grep -q ${name} *.php || { echo "undefined method ${name}" >&2; exit 3; }`),
  ].join('; ');
}

/** The same, where the output does not say what is wrong. */
function silentlyNeeds(...getters: string[]): string {
  return needs(...getters).replaceAll('undefined method get', 'failed: test');
}

function skipped({ findings }: JsonReport): string[] {
  return findings
    .filter(({ outcome }) => outcome === 'skipped')
    .map(({ subject, blockers }) => `${subject} ${blockers[0]?.reason}`);
}

describe('--verify', () => {
  it('runs the command before and after when all is well', async () => {
    const { code, stderr } = await new Sandbox(CART).run(['--write', '--verify', 'test -f composer.json'], {
      cwd: 'src',
    });
    expect(code).toBe(0);
    expect(stderr).toContain('Verifying, run 1: before any change\nVerifying, run 2: with 1 of 1 findings\n');
    expect(stderr).toContain('The verify command ran 2 times.');
  });

  it('stops before any change when the command already fails', async () => {
    const project = new Sandbox(CART);
    const { code, stderr } = await project.run(['--write', '--verify', 'echo 2 failures; exit 1']);
    expect(code).toBe(2);
    expect(stderr).toContain(
      'hookshift: the verify command already fails: echo 2 failures; exit 1 exits with 1; no file was changed\n' +
        '2 failures\n',
    );
    expect(project.files()).toEqual(CART);
  });

  it.each([
    ['PHP Fatal error: Call to undefined method A::getFieldf()', 3],
    ['Cannot modify private(set) property A::$fieldf from global scope', 3],
    ['Failed asserting that A has fieldf', 5],
    ['1 failure in A.php', 8],
    ['1 failure', 7],
  ])('blames the bad finding from "%s"', async (output, verifyRuns) => {
    const command = `echo 'undefined method B::getFieldp'; grep -q getFieldf A.php || { echo '${output}'; exit 1; }`;
    const report = await new Sandbox(SIXTEEN).json(['--write', '--verify', command]);
    expect(skipped(report)).toEqual(['A::$fieldf verify-failed']);
    expect(report.verifyRuns).toBeLessThanOrEqual(verifyRuns);
  });

  it('drops an alias together with the getter that it calls', async () => {
    const page = (name: string): string => `<?php class ${name} {
      private int $mode = 1;
      public function getMode(): int { return $this->mode; }
      public function get_mode(): int { return $this->getMode(); }
    }`;
    const project = new Sandbox({ ...SIXTEEN, 'P.php': page('P'), 'Q.php': page('Q') });
    const report = await project.json(['--write', '--verify', `${needs('getFielda')}; grep -q get_mode Q.php`]);
    expect(skipped(report)).toEqual(['A::$fielda verify-failed', 'Q::$mode verify-failed']);
    expect(project.read('P.php')).not.toContain('function');
    expect(project.read('Q.php').match(/function \w+/g)).toEqual(['function getMode', 'function get_mode']);
  });

  it('drops the one bad finding of sixteen in seven runs, and shows the end of the output', async () => {
    const project = new Sandbox(SIXTEEN);
    const report = await project.json(['--write', '--verify', silentlyNeeds('getFieldf')]);
    expect(skipped(report)).toEqual(['A::$fieldf verify-failed']);
    expect(report).toMatchObject({ applied: true, verifyRuns: 7, summary: { converted: 15 } });
    expect(project.read('../runs')).toHaveLength(7);
    const output = report.findings.flatMap(({ blockers }) => blockers)[0]?.output;
    expect(output).toContain('failed: testFieldf');
    expect(output?.split('\n')).toHaveLength(20);
    expect(`${project.read('A.php')}${project.read('B.php')}`.match(/function \w+/g)).toEqual(['function getFieldf']);

    await project.run(['undo']);
    expect(project.files()).toEqual(SIXTEEN);
  });

  it('drops several bad findings, the first and the last among them', async () => {
    const project = new Sandbox(SIXTEEN);
    const { stderr } = await project.run(['--write', '--verify', needs('getFielda', 'getFieldi', 'getFieldp')]);
    expect(stderr.match(/\S+(?= {2}skipped \(verify-failed\))/g)).toEqual(['A::$fielda', 'B::$fieldi', 'B::$fieldp']);
    expect(stderr).toContain('| undefined method getFieldi');
    expect(`${project.read('A.php')}${project.read('B.php')}`.match(/function \w+/g)).toHaveLength(3);
  });

  it.each([
    ['one finding', CART, 3],
    ['sixteen', SIXTEEN, 12],
  ])('remembers nothing when the command stops working for good: %s', async (_, files, mostRuns) => {
    const project = new Sandbox(files);
    const command = 'echo >> ../runs; [ "$(wc -l < ../runs)" -eq 1 ] || { echo Connection refused; exit 1; }';
    const { code, stderr } = await project.run(['--write', '--verify', command]);
    expect(stderr).toMatch(/fails without any change too.*no file was changed\nConnection refused/);
    expect({ code, files: project.files() }).toEqual({ code: 2, files });
    expect(project.read('../runs').length).toBeLessThanOrEqual(mostRuns);
  });

  it('bisects in a project whose sources are too large to stay in memory', async () => {
    const padding = `/* ${'x'.repeat(14 * 1024 * 1024)} */\n`;
    const project = new Sandbox(
      Object.fromEntries(FIELDS.slice(0, 5).map((field) => [`${field}.php`, legacyClass(field, field) + padding])),
    );
    expect(skipped(await project.json(['--write', '--no-php', '--verify', silentlyNeeds('getFieldc')]))).toEqual([
      'fieldc::$fieldc verify-failed',
    ]);
  });

  it('takes a run that exceeds the time limit for a failure, and ends its processes', async () => {
    const project = new Sandbox(CART);
    const hang = 'grep -q getTotal main.php || { sleep 600 & echo $! > ../pid; wait; }';
    const { findings } = await project.json(['--write', '--verify', hang, '--verify-timeout', '2']);
    expect(findings[0]?.blockers[0]?.evidence).toContain('does not finish in 2 s');
    expect(project.files()).toMatchObject(CART);
    expect((await project.shell('ps -o stat= -p "$(cat ../pid)" || true')).stdout).toMatch(/^\s*(Z.*)?\s*$/);
  });

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('puts everything back on %s during a run', async (signal, code) => {
    const project = new Sandbox(CART);
    const running = project.start(['--write', '--verify', 'grep -q getTotal main.php || sleep 600']);
    await running.waitFor('run 2');
    running.child.kill(signal);
    expect((await running.finished).code).toBe(code);
    expect(project.files()).toEqual(CART);
    expect(existsSync(project.path('.hookshift'))).toBe(false);
  });

  it('is undone after kill -9 in the middle of a bisection', async () => {
    const project = new Sandbox(SIXTEEN);
    const { signal } = await project.run([
      '--write',
      '--verify',
      `[ "$(cat ../runs | wc -l)" -eq 3 ] && kill -9 $PPID; ${silentlyNeeds('getFieldf')}`,
    ]);
    expect(signal).toBe('SIGKILL');
    expect(project.files()).not.toEqual(SIXTEEN);
    await project.run(['undo']);
    expect(project.files()).toEqual(SIXTEEN);
  });
});

describe('the lint before a write', () => {
  /** Answers as PHP does, and rejects the files that hold the pattern. */
  function fakePhp(version: string, rejects: string): string {
    return `#!/bin/sh
[ "$1" = -v ] && { echo "PHP ${version} (cli)"; exit; }
status=0
for file; do
  [ -f "$file" ] || continue
  if grep -q '${rejects}' "$file"; then echo "Fatal error: Not allowed here in $file on line 5"; status=255
  else echo "No syntax errors detected in $file"; fi
done
exit $status
`;
  }

  it('drops the finding that PHP rejects, and keeps the others in its file', async () => {
    const project = new Sandbox(SIXTEEN);
    project.executable('../bin/php', fakePhp('8.4.1', 'set) int $fieldc'));
    const report = await project.json(['--write']);
    expect(skipped(report)).toEqual(['A::$fieldc lint-failed']);
    expect(report.findings.flatMap(({ blockers }) => blockers)).toMatchObject([
      { location: { path: 'A.php', line: 5 }, evidence: 'would be rejected by php -l: Not allowed here.' },
    ]);
    expect(project.read('A.php').match(/function \w+/g)).toEqual(['function getFieldc']);
  });

  it('blames no finding for a file that PHP rejected before', async () => {
    const project = new Sandbox(CART_AND_USER);
    project.executable('../php9', fakePhp('9.0.0', 'class User'));
    const report = await project.json(['--write', '--php', '../php9']);
    expect(skipped(report)).toEqual([]);
    expect(report.notices).toEqual([
      { kind: 'not-linted', message: 'src/User.php was not linted: php -l rejects it without the edits too.' },
    ]);
  });

  it('gives one line of notice for an older PHP, or none', async () => {
    const project = new Sandbox(CART);
    project.executable('../old/php', fakePhp('8.3.9', 'class'));
    for (const [folder, cause] of [
      ['../old', 'php is PHP 8.3'],
      ['../none', 'no PHP is on PATH'],
    ] as const) {
      const { notices, summary } = await project.json(['--write'], { env: { PATH: project.path(folder) } });
      expect(notices).toEqual([
        {
          kind: 'not-linted',
          message: `The changed files were not linted: ${cause}. Name a PHP 8.4 or later with --php.`,
        },
      ]);
      expect(summary.converted).toBe(1);
      await project.run(['undo']);
    }
  });

  it('refuses a --php that does not run', async () => {
    const { code, stderr } = await new Sandbox(CART).run(['--write', '--php', 'no-such-php']);
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: 'hookshift: cannot lint with no-such-php: no such file or folder; no file was changed\n',
    });
  });
});
