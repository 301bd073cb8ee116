import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, Sandbox } from '../support/cli.js';

test("no link in the packed package's docs leads to a file that it lacks", () => {
  // npm builds a package before it packs it, so this packs a copy without scripts.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8')) as {
    scripts: unknown;
    files: string[];
  };
  const copy = new Sandbox({ 'package.json': JSON.stringify(manifest) });
  for (const path of new Set(['README.md', ...manifest.files.map((entry) => entry.replace(/^dist\/.*/, 'dist'))])) {
    cpSync(join(REPOSITORY, path), copy.path(path), { recursive: true });
  }
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: copy.root, encoding: 'utf8' });
  const [{ files }] = JSON.parse(listing) as [{ files: { path: string }[] }];
  const packed = files.map(({ path }) => path);

  const targets = packed
    .filter((path) => path.endsWith('.md'))
    .flatMap((page) => {
      const prose = copy.read(page).replace(/```[^]*?```|`[^`\n]*`/g, '');
      const links = [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)];
      return links.map(([, link = '']) => posix.join(posix.dirname(page), link).replace(/\/$/, ''));
    });
  expect(targets).toContain('docs/cli.md');
  expect(targets.filter((target) => !packed.some((path) => `${path}/`.startsWith(`${target}/`)))).toEqual([]);
});
