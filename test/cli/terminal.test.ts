import { describe, expect, it } from 'vitest';
import { hasCommand, Sandbox } from '../support/cli.js';
import { APPLICATION, CART, legacyClass } from '../support/projects.js';

const FOUR = { ...APPLICATION, 'A.php': legacyClass('A', 'one', 'two'), 'B.php': legacyClass('B', 'three', 'four') };

// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/;

function converted(project: Sandbox): string[] {
  return [...`${project.read('A.php')}${project.read('B.php')}`.matchAll(/private\(set\) int \$(\w+)/g)].map(
    ([, name]) => name ?? '',
  );
}

describe.skipIf(process.platform !== 'linux' || !hasCommand('script'))('on a terminal', () => {
  it('the diff is coloured, under a progress line with counts', async () => {
    const { stdout } = await new Sandbox(CART).terminal('hookshift').finished;
    expect(stdout).toContain('\x1b[32m+echo $object->total;\x1b[0m');
    expect(stdout).toContain('Analysing files: 1 of 2');
  });

  it('NO_COLOR holds', async () => {
    const { stdout } = await new Sandbox(CART).terminal('hookshift', { env: { NO_COLOR: '1' } }).finished;
    expect(stdout).toContain('+echo $object->total;');
    expect(stdout).not.toMatch(COLOUR);
  });

  it('escape codes in the source are shown, not obeyed', async () => {
    const project = new Sandbox({ ...CART, 'main.php': `${String(CART['main.php'])}echo "\x1b]0;title\x07";\n` });
    const { stdout } = await project.terminal('hookshift').finished;
    expect(stdout).toContain('echo "\\u{1b}]0;title\\u{7}";');
  });

  it('--interactive shows one finding at a time and takes single keys', async () => {
    const project = new Sandbox(FOUR);
    const session = project.terminal('hookshift --interactive');
    for (const [prompt, key] of [
      ['(1/4)', 'y'],
      ['(2/4)', '?'],
      ['k - go back', ''],
      ['(2/4)', 'y'],
      ['(3/4)', 'k'],
      ['(2/4)', 'n'],
      ['(3/4)', 'a'],
    ] as const) {
      await session.waitFor(prompt);
      session.child.stdin.write(key);
    }
    expect((await session.finished).code).toBe(0);
    expect(converted(project)).toEqual(['one', 'three', 'four']);
  });

  it('Ctrl-C in a review changes nothing', async () => {
    const project = new Sandbox(FOUR);
    const session = project.terminal('hookshift --interactive');
    for (const [prompt, key] of [
      ['(1/4)', 'y'],
      ['(2/4)', '\x03'],
    ] as const) {
      await session.waitFor(prompt);
      session.child.stdin.write(key);
    }
    expect((await session.finished).code).toBe(130);
    expect(project.files()).toEqual(FOUR);
  });
});

describe('off a terminal', () => {
  it('there is no colour and no spinner', async () => {
    const { stdout, stderr } = await new Sandbox(CART).run(['--verbose']);
    expect(stdout + stderr).not.toContain('\x1b');
  });

  it.each([
    ['y n q', ['one']],
    ['d yes', ['three']],
    ['n A', ['two', 'three', 'four']],
    ['q', []],
  ])('--interactive takes the answers "%s" from stdin', async (answers, expected) => {
    const project = new Sandbox(FOUR);
    const { summary } = await project.json(['--interactive'], { input: answers.replaceAll(' ', '\n') });
    expect(converted(project)).toEqual(expected);
    expect(summary.reasons).toEqual([{ reason: 'declined', bridged: 0, skipped: 4 - expected.length }]);
  });

  it('--interactive without answers is an error', async () => {
    const { code, stderr } = await new Sandbox(FOUR).run(['--interactive']);
    expect(code).toBe(2);
    expect(stderr).toContain('--interactive needs a terminal, or answers on stdin');
  });

  it('--interactive does not overwrite a file that was edited during the review', async () => {
    const project = new Sandbox(FOUR);
    const running = project.start(['--interactive']);
    await running.waitFor('(1/4)');
    project.write({ 'B.php': '<?php // mine\n' });
    running.child.stdin.end('A\n');
    expect((await running.finished).stderr).toContain('B.php changed since it was read');
    expect(project.files()).toEqual({ ...FOUR, 'B.php': '<?php // mine\n' });
  });
});
