import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { noteTerms, reasonTerms } from '../src/report/glossary.js';
import { BUILT_IN_TRANSFORMS } from '../src/plan/built-in.js';
import { REPOSITORY } from './support/cli.js';
import { migrate } from './support/migration.js';

const read = (path: string): string => readFileSync(join(REPOSITORY, path), 'utf8');
const pages = readdirSync(join(REPOSITORY, 'docs')).map((name) => `docs/${name}`);

test('docs/reasons.md lists every reason and note as `explain` words it', () => {
  const row = (...cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  const expected = [
    '# Reasons',
    '',
    'A bridged or skipped finding names one of these, with the file and line of its evidence. `hookshift explain REASON`',
    'prints the same text, which comes from `src/guards/reasons/`.',
    '',
    row('Reason', 'Meaning', 'What to do'),
    row('---', '---', '---'),
    ...reasonTerms()
      .map(({ name, meaning, advice = '' }) => row(`\`${name}\``, meaning, advice))
      .sort(),
    '',
    '## Notes',
    '',
    'A note is a difference that no visible code observes. It does not stop the conversion.',
    '',
    row('Note', 'Difference'),
    row('---', '---'),
    ...noteTerms()
      .map(({ name, meaning }) => row(`\`${name}\``, meaning))
      .sort(),
    '',
  ].join('\n');
  if (process.env.UPDATE_FIXTURES) writeFileSync(join(REPOSITORY, 'docs/reasons.md'), expected);
  expect(read('docs/reasons.md')).toBe(expected);
});

test('every transform has a page, and the README lists every page', () => {
  expect(pages).toEqual(expect.arrayContaining(BUILT_IN_TRANSFORMS.map(({ name }) => `docs/${name}.md`)));
  expect(pages.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each(['README.md', ...pages])('the links in %s lead somewhere', (page) => {
  const anchors = (path: string): string[] =>
    [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, title = '']) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [
    ...read(page)
      .replace(/```[^]*?```|`[^`\n]*`/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
  ].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(REPOSITORY, target)) || (anchor !== undefined && !anchors(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

const examples = ['README.md', 'docs/accessors.md', 'docs/readonly.md'].flatMap((page) =>
  [...read(page).matchAll(/```diff\n([^]*?)```/g)].map(([, diff = '']) => ({ page, lines: diff.split('\n') })),
);

test.each(examples)('the before and after in $page is what a run gives', async ({ lines }) => {
  const side = (dropped: string): string =>
    `<?php\n${lines
      .filter((line) => !line.startsWith(dropped))
      .map((line) => line.slice(1))
      .join('\n')}`;
  expect(side('+')).not.toBe(side('-'));
  expect((await migrate({ 'main.php': Buffer.from(side('+')) }))['main.php']?.toString()).toBe(side('-'));
});
