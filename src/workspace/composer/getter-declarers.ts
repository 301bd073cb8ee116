import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/failure.js';
import { append } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';

const DECLARATION = new RegExp(
  [
    String.raw`\bnamespace\s+(?<namespace>[\w\\]+)\s*[;{]`,
    String.raw`^(?:<\?php)?[ \t]*(?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum)\s+(?<owner>\w+)`,
    String.raw`\bfunction\s+&?\s*(?<method>\w+)\s*\((?=\s*\)|[^,)]*(?:=|\.\.\.))`,
  ].join('|'),
  'gim',
);

/** The classes in a folder's PHP files, by the lower-case names of their methods that need no argument. */
export function getterDeclarersIn(root: string): Map<string, string[]> {
  const declarers = new Map<string, string[]>();
  for (const path of phpFilesIn(root)) {
    let prefix = '';
    let className: string | undefined;
    for (const { groups = {} } of (attempt(() => readFileSync(path, 'latin1')) ?? '').matchAll(DECLARATION)) {
      const { namespace, owner, method } = groups;
      if (namespace) prefix = `${namespace}\\`;
      if (owner) className = prefix + owner;
      if (method && className) append(declarers, lower(method), className);
    }
  }
  return declarers;
}

export function* phpFilesIn(root: string): Generator<string> {
  const folders = new Set([root]);
  for (const folder of folders) {
    for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? attempt(() => statSync(path)) : entry;
      if (kind?.isDirectory()) folders.add(attempt(() => realpathSync.native(path)) ?? root);
      else if (kind?.isFile() && /\.(?:php|inc)$/.test(entry.name)) yield path;
    }
  }
}
