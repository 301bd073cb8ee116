import { describe, expect, it } from 'vitest';
import { Sandbox, type JsonReport } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

/** The files that would change, once the script has set git up. */
async function changed(script: string): Promise<string[]> {
  const project = new Sandbox({
    ...APPLICATION,
    'Book.php': legacyClass('Book', 'isbn'),
    '../local.php': legacyClass('Local', 'key'),
    '../list': 'local.php\n',
  });
  const start = 'git init -q . && git add . && git commit -qm start && cp ../local.php .';
  const { stdout, stderr } = await project.shell(`${start}\n${script}\nhookshift . --format json`);
  expect(stdout, stderr).not.toBe('');
  return (JSON.parse(stdout) as JsonReport).changes.map(({ path }) => path);
}

describe("git's other ignore files", () => {
  it.each([
    ['info/exclude', 'cp ~/list .git/info/exclude'],
    ["the repository's core.excludesFile", 'git config core.excludesFile ../list'],
    ["the user's", "git config --global core.excludesFile '~/list'"],
    ["the system's", 'export GIT_CONFIG_SYSTEM=~/system; git config --system core.excludesFile ~/list'],
    ['an included one', 'git config -f ~/more core.excludesFile ~/list; git config --global include.path more'],
    ['that of a repository which git cannot open', 'git config core.excludesFile ~/list; rm .git/HEAD'],
    ['the default', 'mkdir -p ~/.config/git; cp ~/list ~/.config/git/ignore'],
    ['the default under XDG', 'export XDG_CONFIG_HOME=~/xdg; mkdir -p ~/xdg/git; cp ~/list ~/xdg/git/ignore'],
    ['a linked work tree', 'cp ~/list .git/info/exclude; git worktree add -q ~/tree; cd ~/tree; cp ~/local.php .'],
    ['a git folder elsewhere', 'cp ~/list .git/info/exclude; git init -q --separate-git-dir ~/store .'],
  ])('keep a file from changing: %s', async (_, script) => {
    expect(await changed(script)).toEqual(['Book.php']);
  });

  it.each([
    ['a tracked file', 'git add local.php'],
    ['what .gitignore takes back', "echo '!local.php' > .gitignore"],
    ['what info/exclude takes back', "echo '!local.php' > .git/info/exclude"],
    ['where the repository names another', 'git config core.excludesFile none'],
    ['a file that an inner repository tracks', 'mkdir in; mv local.php in; cd in; git init -q; git add -f .; cd ..'],
  ])('do not cover %s', async (_, script) => {
    expect(await changed(`${script}; git config --global core.excludesFile ~/list`)).toHaveLength(2);
  });
});
