import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/flags.js';
import { hasCommand, REPOSITORY, Sandbox } from '../support/cli.js';
import { CART } from '../support/projects.js';

describe('a usage error is one line and exit code 2', () => {
  it.each([
    ['missing', 'cannot read missing: no such file or folder'],
    ['--frobnicate', 'unknown option --frobnicate; see hookshift --help'],
    ['--wirte', 'unknown option --wirte; did you mean --write?'],
    ['-x', 'unknown option -x'],
    ['--no-root', 'unknown option --no-root'],
    ['--accessors=drop', '--accessors must be one of remove, keep, deprecate, not "drop"'],
    ['--jobs many', '--jobs must be a number above 0, not "many"'],
    ['--jobs 1.5', 'jobs must be a whole number, at least 1'],
    ['--exclude', '--exclude needs a value'],
    ['--write --check', '--check changes nothing, so it cannot go with --write'],
    ['--verify true', '--verify needs --write'],
    ['-t nonsense', 'unknown transform nonsense; choose from accessors'],
    ['--root main.php', 'the root main.php is not a folder'],
    ['--root src main.php', 'main.php leads outside the root'],
    ['--config none.json', 'cannot read none.json: no such file or folder'],
    ['status --write', '--write is not an option of hookshift status'],
    ['undo', 'there is no write to undo in'],
    ['undo src', 'undo restores the whole of the last write'],
    ['completion tcsh', 'there is completion for bash and zsh, not for tcsh'],
  ])('%s', async (line, message) => {
    const { code, stdout, stderr } = await new Sandbox(CART).run(line.split(' '));
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(/^hookshift: .*\n$/);
    expect(stderr).toContain(message);
  });

  it('a broken composer.json', async () => {
    const { code, stderr } = await new Sandbox({ ...CART, 'composer.json': '{\n  "type": "project",\n}' }).run([]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/^hookshift: composer\.json:3 is not valid JSON: .*\n$/);
  });
});

describe('the command line', () => {
  it('takes a path that is spelt like a command after -- or with ./', async () => {
    const project = new Sandbox({ 'status/Cart.php': CART['src/Cart.php'] ?? '' });
    for (const args of [['--', 'status'], ['./status']]) {
      expect((await project.run(args)).stdout).toContain('+++ b/Cart.php');
    }
  });

  it('does not take the path after a switch for its value', async () => {
    const { changes } = await new Sandbox(CART).json(['--unsafe', 'src']);
    expect(changes.map(({ path }) => path)).toEqual(['src/Cart.php']);
  });

  it('prints the version of the package', async () => {
    const { version } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8')) as { version: string };
    expect((await new Sandbox().run(['--version'])).stdout).toBe(`${version}\n`);
  });

  it.each(Object.entries(COMMANDS))('has every flag of %s in --help and in the manual', async (name, { flags }) => {
    const { code, stdout } = await new Sandbox().run(name === 'migrate' ? ['--help'] : [name, '--help']);
    const manual = readFileSync(join(REPOSITORY, 'docs/cli.md'), 'utf8');
    expect(code).toBe(0);
    for (const flag of Object.keys(flags)) {
      expect(stdout).toContain(`--${flag}`);
      expect(manual).toMatch(new RegExp(`--(no-)?${flag}\\b`));
    }
  });
});

describe('completion', () => {
  it.each([
    ['sta', 'status'],
    ['src --acces', '--accessors'],
    ['--accessors de', 'deprecate'],
    ['--format = sa', 'sarif'],
    ['-t acc', 'accessors'],
    ['undo --s', '--skip-changed'],
    ['explain verify', 'verify-failed'],
    ['--root sta', ''],
  ])('in bash completes "%s" to "%s"', async (typed, offered) => {
    const { stdout } = await new Sandbox().shell(`eval "$(hookshift completion bash)"
      COMP_WORDS=(hookshift ${typed}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
      _hookshift hookshift "\${COMP_WORDS[COMP_CWORD]}" || true; echo "\${COMPREPLY[*]}"`);
    expect(stdout.trim()).toBe(offered);
  });

  it.skipIf(!hasCommand('zsh') || !hasCommand('script'))('works at a zsh prompt', async () => {
    const shell = new Sandbox().terminal('zsh -f');
    shell.child.stdin.write(
      'autoload compinit; compinit -u -D; eval "$(hookshift completion zsh)"; echo ready$((1 + 1))\n',
    );
    await shell.waitFor('ready2');
    shell.child.stdin.write('hookshift --accessors de\t');
    await expect(shell.waitFor('precate')).resolves.toBeUndefined();
  });
});
