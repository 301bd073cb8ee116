import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/failure.js';
import { detached } from '../../base/latin1.js';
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

/** A declaration, or an alias in a trait's rules. */
const ACCESSOR = /\b(?:function\s+&?\s*|as\s+(?:public\s+)?)((?:get|set|is|has)[\w\x80-\xff]+)\s*[(;]/gi;

/** The methods of all PHP files in a folder, found in one pass and without parsing. Keys are in lower case. */
export class DeclaredMethods {
  /** The classes, by the names of their methods that need no argument. */
  readonly declarers = new Map<string, string[]>();
  /** All that is declared like an accessor. */
  readonly accessorKeys = new Set<string>();

  constructor(folder: string) {
    for (const path of phpFilesIn(folder)) {
      const text = attempt(() => readFileSync(path, 'latin1')) ?? '';
      this.addDeclarers(text);
      for (const [, name = ''] of text.matchAll(ACCESSOR)) this.accessorKeys.add(detached(lower(name)));
    }
  }

  private addDeclarers(text: string): void {
    let prefix = '';
    let className: string | undefined;
    for (const { groups = {} } of text.matchAll(DECLARATION)) {
      const { namespace, owner, method } = groups;
      if (namespace) prefix = `${namespace}\\`;
      if (owner) className = detached(prefix + owner);
      if (method && className) append(this.declarers, detached(lower(method)), className);
    }
  }
}

function* phpFilesIn(root: string): Generator<string> {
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
