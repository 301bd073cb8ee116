import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FIXTURES } from '../support/fixtures.js';
import { asText, changedFiles, readTree, withPlan, type Tree } from '../support/migration.js';

const FORMS: Record<string, (text: string) => string> = {
  'CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'tabs': (text) => text.replace(/^(?: {4})+/gm, (indent) => '\t'.repeat(indent.length / 4)),
  'two spaces': (text) => text.replace(/^(?: {4})+/gm, (indent) => '  '.repeat(indent.length / 4)),
  'a BOM and Latin-1 bytes': (text) => `\xef\xbb\xbf${text.replace('<?php', '<?php /* \xe9\xa0\x85 */')}`,
};

const fixtures = ['accessors', 'hierarchies', 'magic', 'readonly', 'combined']
  .flatMap((group) => readdirSync(join(FIXTURES, group)).map((name) => join(FIXTURES, group, name)))
  .filter((folder) => existsSync(join(folder, 'after')) && !existsSync(join(folder, 'options.json')));

test.each(Object.entries(FORMS))('every fixture saved with %s gives its result in that form', async (_, form) => {
  const saved = (tree: Tree): Tree =>
    Object.fromEntries(
      Object.entries(asText(tree)).map(([path, text]) => [
        path,
        Buffer.from(path.endsWith('.php') ? form(text) : text, 'latin1'),
      ]),
    );
  // A file with no indented line shows no indentation to follow.
  const isIndented = (folder: string): boolean =>
    Object.keys(readTree(join(folder, 'after'))).every((path) =>
      /^ {4}\S/m.test(asText(readTree(join(folder, 'before')))[path] ?? ''),
    );
  for (const folder of fixtures.filter(isIndented)) {
    const changed = await withPlan(saved(readTree(join(folder, 'before'))), {}, changedFiles);
    expect.soft(asText(changed), folder).toEqual(asText(saved(readTree(join(folder, 'after')))));
  }
});
