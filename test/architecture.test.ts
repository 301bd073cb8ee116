import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { FRAMEWORKS } from '../src/frameworks/index.js';
import { REPOSITORY } from './support/cli.js';

const files = ['src', 'transforms']
  .flatMap((folder) => readdirSync(join(REPOSITORY, folder), { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile())
  .map((entry) => relative(REPOSITORY, join(entry.parentPath, entry.name)).replaceAll('\\', '/'));

test('no source folder has more than 16 files', () => {
  const folders = files.map((path) => dirname(path));
  const crowded = [...new Set(folders)].filter((folder) => folders.filter((other) => other === folder).length > 16);
  expect(crowded).toEqual([]);
});

test('each folder under src/frameworks is one entry of the list', () => {
  const folders = files.flatMap((path) => /^src\/frameworks\/([^/]+)\/index\.ts$/.exec(path)?.[1] ?? []);
  expect(new Set(FRAMEWORKS).size).toBe(folders.length);
});

test('the core names no framework', () => {
  // The PSRs are standards, which the core knows as it knows PHP's own interfaces.
  const frameworks = FRAMEWORKS.map(({ name }) => name).filter((name) => !/^psr$/i.test(name));
  const names = new RegExp(`\\b(?:${frameworks.join('|')})\\b`, 'i');
  const core = files.filter((path) => path.endsWith('.ts') && !path.startsWith('src/frameworks/'));
  expect(core.filter((path) => names.test(readFileSync(join(REPOSITORY, path), 'utf8')))).toEqual([]);
});
