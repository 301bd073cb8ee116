import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/**
 * Grows a project by copies of its PHP files, each in a folder and under top-level namespaces of its own.
 * A closing comment makes even a file without a namespace differ, so the cache cannot serve one copy from another.
 */
export function copyUnderOtherNamespaces(root: string, count: number): void {
  if (count < 1) return;
  const sources = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.php'))
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .filter((path) => !/(?:^|\/)vendor\//.test(path))
    .map((path) => ({ path, text: readFileSync(join(root, path), 'latin1') }));
  const vendors = new Set(sources.flatMap(({ text }) => /^namespace (\w+)\\/m.exec(text)?.[1] ?? []));
  const topLevel = new RegExp(`(?<!\\w\\\\*)(\\\\*)(${[...vendors].join('|') || '(?!)'})(?=\\\\)`, 'g');
  for (let copy = 1; copy <= count; copy++) {
    for (const { path, text } of sources) {
      const target = join(root, `copy${copy}`, path);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, `${text.replace(topLevel, `$1$2Copy${copy}`)}\n// Copy ${copy}\n`, 'latin1');
    }
  }
}
