import { describe, expect, it } from 'vitest';
import type { Step } from '../../src/index.js';
import type { BlockingLine } from '../../src/report/blockers.js';
import { Sandbox, type Files } from '../support/cli.js';
import { APPLICATION, caller, legacyClass } from '../support/projects.js';

async function blockers(project: Sandbox, ...args: string[]): Promise<{ steps: Step[]; lines: BlockingLine[] }> {
  const { stdout } = await project.run(['blockers', '--format', 'json', ...args]);
  return JSON.parse(stdout) as { steps: Step[]; lines: BlockingLine[] };
}

/** Takes the steps as a user would, and holds each to its count. */
async function follow(project: Sandbox, ...args: string[]): Promise<Step[]> {
  const { steps } = await blockers(project, ...args);
  let { converted } = (await project.json(args)).summary;
  for (const [position, step] of steps.entries()) {
    for (const { path, line } of step.comments) {
      const lines = project.read(path).split('\n');
      project.write({ [path]: lines.with(line - 1, `${lines[line - 1]} // @hookshift-trust seen`).join('\n') });
    }
    const taken = steps.slice(0, position + 1);
    const config = {
      trust: taken.flatMap(({ trust }) => trust),
      accept: taken.flatMap(({ accept }) => accept),
      callers: taken.find(({ callers }) => callers)?.callers,
    };
    project.write({ 'hookshift.json': JSON.stringify(config) });
    const { summary } = await project.json([...args, ...taken.flatMap(({ paths }) => paths)]);
    expect(summary.converted - converted, `step ${position + 1}`).toBe(step.frees);
    converted = summary.converted;
  }
  return steps;
}

function fields(prefix: string, total: number): string[] {
  return Array.from({ length: total }, (_, n) => `${prefix}${n}`);
}

/** Each field of a Wide is held by two lines, and those of a Row by one line each. */
const PROJECT: Files = {
  ...APPLICATION,
  'src/Wide.php': legacyClass('Wide', ...fields('w', 30)),
  'src/Row.php': legacyClass('Row', ...fields('r', 25)),
  'src/Job.php': legacyClass('Job', 'tries'),
  'src/Clock.php': '<?php class Clock { public function getNow(): DateTime { return new DateTime(); } }',
  'wide.php': '<?php\nfunction a(Wide $wide, string $name) { return $wide->$name(); }\necho json_encode(new Wide());\n',
  'rows.php': `<?php\n${fields('R', 25)
    .map((name) => `function f${name}(?Row $row) { echo $row->get${name}(); }\n`)
    .join('')}`,
  'config/[jobs].yaml': 'call: getTries\n',
};

describe('the steps of blockers', () => {
  it('lead with what frees the most for the least, and each frees what it says', async () => {
    const steps = await follow(new Sandbox(PROJECT));
    expect(steps).toMatchObject([
      { frees: 30, comments: [2, 3].map((line) => ({ path: 'wide.php', line })), accept: [] },
      { frees: 25, accept: ['null-receiver'], comments: [] },
      { frees: 1, trust: [{ reason: 'named-in-config' }], lines: [{ source: 'call: getTries' }] },
    ]);
    expect(steps.map(({ lines }) => lines.length)).toEqual([2, 25, 1]);
  });

  it('say what to type, and leave out what is meant to stay', async () => {
    const project = new Sandbox(PROJECT);
    const { stdout } = await project.run(['blockers']);
    expect(stdout).toMatch(/^Step 1: Trust or change 2 lines {2}frees 30\n {2}wide\.php:2 /);
    expect(stdout).toContain('And 24 more lines (null-receiver).');
    expect(stdout).toContain('pass --accept null-receiver.');
    expect(stdout + JSON.stringify(await blockers(project))).not.toContain('Clock');
  });

  it('promise nothing for a finding that other evidence would still hold', async () => {
    const use =
      "<?php\n$name = 'getTotal';\narray_map([new Cart(), 'getTotal'], []);\n$read = new Cart()->getTotal(...);\n";
    const project = new Sandbox({ ...APPLICATION, 'Cart.php': legacyClass('Cart', 'total'), 'use.php': use });
    const { steps, lines } = await blockers(project);
    expect([steps, lines.length > 1]).toEqual([[], true]);
  });

  it('widen the paths and the callers', async () => {
    const getter = 'public function getSize(): int { return $this->size; }';
    const project = new Sandbox({
      ...APPLICATION,
      'src/Cart.php': legacyClass('Cart', 'total'),
      'src/Sized.php': '<?php interface Sized { public function getSize(): int; }',
      'lib/Box.php': `<?php final class Box implements Sized { private int $size = 1; ${getter} }`,
      'main.php': caller('Cart', 'total'),
    });
    expect(await follow(project, 'src')).toMatchObject([{ callers: 'project' }, { paths: ['lib/Box.php'] }]);
  });

  it('name the package to upgrade', async () => {
    const requiring = (version: string): Files => ({
      'composer.json': JSON.stringify({ type: 'project', require: { 'doctrine/orm': version } }),
    });
    const entity = legacyClass('Post', 'views')
      .replace('final class', 'use Doctrine\\ORM\\Mapping as ORM;\n\n#[ORM\\Entity]\nclass')
      .replace('private', '#[ORM\\Column] private')
      .replace('{\n', '{\n    public function setViews(int $views): void { $this->views = max(0, $views); }\n');
    const project = new Sandbox({ ...requiring('2.20.0'), 'src/Post.php': entity });
    expect((await blockers(project)).steps).toMatchObject([
      { frees: 1, upgrade: [expect.stringMatching(/^doctrine\/orm 3\.4/)] },
    ]);
    project.write({
      ...requiring('^3.5'),
      'config/packages/doctrine.yaml': 'doctrine:\n  orm:\n    enable_native_lazy_objects: true\n',
    });
    expect((await project.json()).summary.converted).toBe(1);
  });

  it('count whole classes with --whole-classes', async () => {
    const project = new Sandbox({
      ...APPLICATION,
      'Cart.php': legacyClass('Cart', 'a', 'b', 'c'),
      'use.php': "<?php\n$a = 'getA';\n$b = 'getB';\n",
    });
    expect(await follow(project, '--whole-classes')).toMatchObject([{ frees: 3, lines: { length: 2 } }]);
  });
});

describe('advice', () => {
  it('does not tell a template that reads the property to read it', async () => {
    const post = '<?php final class Post { private int $year; public function getYear(): int { return $this->year; } }';
    const project = new Sandbox({ ...APPLICATION, 'Post.php': post, 'a.twig': '{{ post.year|default(0) }}' });
    expect((await blockers(project)).lines).toMatchObject([
      { advice: expect.stringMatching(/^Give the field a default/) as string },
    ]);
  });
});
