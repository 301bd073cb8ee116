import { describe, expect, it } from 'vitest';
import { Sandbox, type JsonReport } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

const WORK = '    public function getNow(): DateTime { return new DateTime(); }\n';

const PROJECT = {
  ...APPLICATION,
  'src/Post.php': legacyClass('Post', 'title', 'slug'),
  'src/Tag.php': legacyClass('Tag', 'name', 'rank').replace(/}\n$/, `${WORK}}\n`),
  'use.php': "<?php\n$method = 'getSlug';\n",
};

function outcomes({ findings }: JsonReport): string[] {
  return findings.map(({ subject, outcome, blockers }) =>
    [subject, outcome, ...blockers.map(({ reason }) => reason)].join(' '),
  );
}

describe('--whole-classes', () => {
  it('leaves a class untouched that would be half converted, and names what holds it', async () => {
    const project = new Sandbox(PROJECT);
    const report = await project.json(['--whole-classes', '--write']);
    expect(outcomes(report)).toEqual([
      'Post::$title skipped whole-class',
      'Post::$slug skipped named-in-string whole-class',
      'Tag::$name converted',
      'Tag::$rank converted',
      'Tag::$now skipped does-work',
    ]);
    expect(report.findings[0]?.blockers[0]?.evidence).toContain('getSlug() of Post::$slug stays (named-in-string)');
    expect(project.read('src/Post.php')).toBe(PROJECT['src/Post.php']);
    project.write({ 'hookshift.json': '{ "wholeClasses": true }' });
    expect((await project.run(['--check'])).code).toBe(0);
    expect((await project.run(['--check', '--no-whole-classes'])).code).toBe(1);
  });

  it('holds the classes that share a finding with a held one', async () => {
    const sized = (name: string, field: string): string => legacyClass(`${name} implements Sized`, 'size', field);
    const report = await new Sandbox({
      ...PROJECT,
      'src/Sized.php': '<?php interface Sized { public function getSize(): int; }',
      'src/Post.php': sized('Post', 'slug'),
      'src/Tag.php': sized('Tag', 'name'),
    }).json(['--whole-classes']);
    expect(report.changes).toEqual([]);
    expect(outcomes(report)).toContain('Tag::$name skipped whole-class');
  });

  it('takes the whole class back where one finding fails the tests, also in later runs', async () => {
    const project = new Sandbox({ ...PROJECT, 'use.php': '' });
    const report = await project.json(['--whole-classes', '--write', '--verify', 'grep -q getTitle src/Post.php']);
    expect(outcomes(report).slice(0, 3)).toEqual([
      'Post::$title skipped verify-failed',
      'Post::$slug skipped whole-class',
      'Tag::$name converted',
    ]);
    expect(project.read('src/Post.php')).toBe(PROJECT['src/Post.php']);
    expect((await project.run(['--whole-classes', '--check'])).code).toBe(0);
  });

  it.each([
    ['--only', 2],
    ['--skip', 0],
  ])('applies %s to the class of a finding', async (flag, converted) => {
    expect((await new Sandbox(PROJECT).json(['--whole-classes', flag, 'Tag::name'])).summary.converted).toBe(converted);
  });

  it('is not held by a method that only the policy keeps', async () => {
    const report = await new Sandbox({ ...PROJECT, 'use.php': '' }).json(['--whole-classes', '--accessors', 'keep']);
    expect(report.summary.bridged).toBe(4);
  });
});
