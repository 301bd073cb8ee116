import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY, Sandbox, type RunOptions } from '../support/cli.js';
import { CART, legacyClass } from '../support/projects.js';

/**
 * Does what a page tells the reader to do, block by block: saves a file, edits one by a `diff`, or runs `sh`.
 * A `text` block quotes from what the commands before it printed. Returns all that they print.
 */
async function follow(page: string, project: Sandbox, options: RunOptions = {}): Promise<string> {
  const text = readFileSync(join(REPOSITORY, 'docs', page), 'utf8');
  const printed: string[] = [];
  for (const [, file, language, code = ''] of text.matchAll(
    /(?:(?:Save this as|[Ii]n) `([^`\n]+)`:\n\n)?^```(\w+)\n([\s\S]*?)^```/gm,
  )) {
    if (file && language === 'diff') {
      const side = (dropped: string): string => code.replace(new RegExp(`^\\${dropped}.*\\n|^.`, 'gm'), '');
      expect(project.read(file)).toContain(side('+'));
      project.write({ [file]: project.read(file).replace(side('+'), () => side('-')) });
    } else if (file) {
      project.write({ [file]: code });
    } else if (language === 'text') {
      for (const line of code.split('\n')) expect(printed.at(-1)).toContain(line);
    } else if (language === 'sh') {
      // A failure on the left of && would not stop the shell.
      const ran = await project.shell(code.replaceAll(' && ', '\n'), options);
      expect(ran.code, `${code}\n${ran.stdout}${ran.stderr}`).toBe(0);
      printed.push(ran.stdout + ran.stderr);
    }
  }
  return printed.join('');
}

const PASSING_SUITE = `#!/bin/sh\necho '<testsuites><testcase name="a"/></testsuites>' > "$2"\n`;

/** With HOOKSHIFT_TEST_PHP, a PHP 8.4, Composer installs the real packages and the blog's own tests run. */
async function blog(): Promise<[Sandbox, RunOptions]> {
  const project = Sandbox.copyOf('examples/blog');
  await project.shell('git init -q . && git add . && git commit -qm "The legacy blog"');
  const { HOOKSHIFT_TEST_PHP: php } = process.env;
  if (php) {
    project.executable('../bin/php', `#!/bin/sh\nexec '${php}' "$@"\n`);
    const { PATH, ...inherited } = process.env;
    return [project, { env: inherited }];
  }
  project.executable('../bin/composer', '#!/bin/sh\n');
  project.executable('vendor/bin/phpunit', PASSING_SUITE);
  return [project, {}];
}

/** The example shop under git, with a test command that passes. */
async function shop(): Promise<Sandbox> {
  const project = Sandbox.copyOf('examples/shop');
  project.executable('vendor/bin/phpunit', '#!/bin/sh\n');
  await project.shell('git init -q . && git add . && git commit -qm "The legacy shop"');
  return project;
}

function installHookshift(project: Sandbox): void {
  mkdirSync(project.path('node_modules'));
  symlinkSync(REPOSITORY, project.path('node_modules/hookshift'));
}

it("the README's preview converts the example, with no notice about the repository around it", async () => {
  const command = /npm ci && (node dist.*)/.exec(readFileSync(join(REPOSITORY, 'README.md'), 'utf8'))?.[1];
  const { stdout, stderr } = await new Sandbox().shell(`cd '${REPOSITORY}'; ${command}`);
  expect(stdout).toContain('private(set)');
  expect(stderr).not.toMatch(/outside the root|\.\.\//);
});

describe('the commands of the guide', () => {
  it('to migrating take the blog all the way', async () => {
    const [project, options] = await blog();
    const printed = await follow('migrating.md', project, options);
    expect(printed).toMatch(/Restored \d+ files?\./);
    expect(printed.match(/The verify command ran 2 times/g)).toHaveLength(3);
    expect(project.read('../pull-request.md')).toContain('Channel::getName()');
    expect(project.read('src/Entity/Post.php') + project.read('src/Feed/Channel.php')).not.toMatch(/function [gs]et/);
  });

  it('to CI pass once src is migrated, and fail before', async () => {
    const project = await shop();
    expect((await project.run(['src', '--check'])).code).toBe(1);
    await project.shell('hookshift src --write && git commit -qam "Migrate src"');
    await follow('ci.md', project);
    expect(JSON.parse(project.read('hookshift.sarif'))).toMatchObject({ version: '2.1.0' });
    expect(existsSync(project.path('../ci-cache/hookshift'))).toBe(true);
    expect(project.read('../migration.patch')).toContain('+++ b/run.php');

    await project.shell('git commit -qam "Migrate the rest"');
    project.write({ 'src/Tag.php': legacyClass('Tag', 'weight') });
    const refused = await project.shell('git add src && git commit -qm "Add a getter"');
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('+++ b/src/Tag.php')]);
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
