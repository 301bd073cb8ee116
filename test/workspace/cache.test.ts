import { existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { CART } from '../support/projects.js';

function onlyPack({ cache }: Sandbox): string {
  const names = readdirSync(cache);
  expect(names).toHaveLength(1);
  return join(cache, names[0] ?? '');
}

describe('the cache', () => {
  it('follows the content of a file, not its size or time', async () => {
    const project = new Sandbox(CART);
    await project.run([]);
    const { atime, mtime } = statSync(project.path('main.php'));
    project.write({ 'main.php': project.read('main.php').replace('getTotal', 'getOther') });
    utimesSync(project.path('main.php'), atime, mtime);
    expect((await project.json()).summary.callSites).toBe(0);
  });

  it.each([
    ['a template', 'page.twig', '{{ cart.size }}', '{{ attribute(cart, "getTotal") }}'],
    [
      'a dependency',
      'vendor/show.php',
      '<?php function show($any) { echo 1; }',
      '<?php function show($any) { echo $any->getTotal(); }',
    ],
  ])('plans again when only %s has changed', async (_, path, harmless, needy) => {
    const main =
      '<?php class Cart { private int $total = 1; public function getTotal(): int { return $this->total; } } ' +
      'show(new Cart());';
    const show = '<?php function show($any) {}';
    const project = new Sandbox({ 'composer.json': '{}', 'main.php': main, 'vendor/show.php': show, [path]: harmless });
    const outcomes = async () => (await project.json()).findings.map(({ outcome }) => outcome);
    expect([await outcomes(), await outcomes()]).toEqual([['converted'], ['converted']]);
    project.write({ [path]: needy });
    expect(await outcomes()).toEqual(['bridged']);
  });

  it('plans again when only a configuration file has changed', async () => {
    const main =
      '<?php class Cart { private int $mode = 1; public function getMode(): int { return $this->mode; } ' +
      'public function get_mode(): int { return $this->getMode(); } } echo (new Cart())->get_mode();';
    const project = new Sandbox({ 'composer.json': '{}', 'main.php': main, 'services.yaml': 'call: other' });
    const removesAlias = async () => /^\+.*echo/m.test((await project.run([])).stdout.replace(/.*get_mode.*/g, ''));
    expect([await removesAlias(), await removesAlias()]).toEqual([true, true]);
    project.write({ 'services.yaml': 'call: get_mode' });
    expect(await removesAlias()).toBe(false);
  });

  it('plans again when a file has other text but the same facts', async () => {
    const main = (factor: number) =>
      `<?php\nclass Cart\n{\n    private int $net = 1;\n\n` +
      `    public function getTotal(): int { return $this->net * ${factor}; }\n}\n`;
    const project = new Sandbox({ 'main.php': main(2) });
    expect((await project.run([])).stdout).toContain('+        get => $this->net * 2;');
    project.write({ 'main.php': main(3) });
    expect((await project.run([])).stdout).toContain('+        get => $this->net * 3;');
  });

  it('plans again when hooks are turned off, by the flag or the key', async () => {
    const main =
      '<?php class Cart { private int $net = 1; public function getTotal(): int { return $this->net * 2; } }';
    const project = new Sandbox({ 'main.php': main });
    expect((await project.run([])).stdout).toContain('get =>');
    expect((await project.run(['--no-hooks'])).stdout).toBe('');
    project.write({ 'hookshift.json': '{ "hooks": false }' });
    expect((await project.run([])).stdout).toBe('');
    expect((await project.run(['--hooks'])).stdout).toContain('get =>');
  });

  it('is not written by a run that adds nothing, nor at all with --no-cache', async () => {
    const project = new Sandbox(CART);
    await project.run(['--no-cache']);
    expect(existsSync(project.cache)).toBe(false);
    await project.run([]);
    const { ino } = statSync(onlyPack(project));
    await project.run([]);
    expect(statSync(onlyPack(project)).ino).toBe(ino);
  });

  it.each([
    ['altered', (pack: string) => pack.replaceAll('gettotal', 'getwrong')],
    ['cut short', (pack: string) => pack.slice(0, pack.length >> 1)],
    ['empty', () => ''],
    ['from another build', (pack: string) => pack.replace(/\n\w+ (\d+)$/, '\n0123 $1')],
  ])('is rebuilt when it is %s', async (_, damage) => {
    const project = new Sandbox(CART);
    const expected = await project.run([]);
    const sound = readFileSync(onlyPack(project), 'latin1');
    expect(damage(sound)).not.toBe(sound);
    writeFileSync(onlyPack(project), damage(sound), 'latin1');
    expect(await project.run([])).toEqual(expected);
    expect(readFileSync(onlyPack(project), 'latin1')).toBe(sound);
  });

  it('is shared by concurrent runs, and done without where it cannot be written', async () => {
    const project = new Sandbox(CART);
    const [first, ...others] = await Promise.all(
      [{}, {}, {}, { XDG_CACHE_HOME: project.path('main.php') }].map((env) => project.run([], { env: env })),
    );
    expect(first?.stdout).not.toBe('');
    expect(others).toEqual([first, first, first]);
    expect(onlyPack(project)).toMatch(/\.pack$/);
  });

  it('forgets the projects that were used least recently', async () => {
    const project = new Sandbox({
      ...CART,
      ...Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`../cache/hookshift/${n}.pack`, ''])),
      '../cache/hookshift/killed.tmp': '',
    });
    for (const name of ['0.pack', 'killed.tmp']) utimesSync(join(project.cache, name), 0, 0);
    await project.run([]);
    const names = readdirSync(project.cache);
    expect(names).toHaveLength(64);
    expect(names.filter((name) => ['0.pack', 'killed.tmp'].includes(name))).toEqual([]);
  });
});
