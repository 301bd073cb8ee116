import { join } from 'node:path';
import { attempt } from '../../base/failure.js';
import { detached } from '../../base/latin1.js';
import { append } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import { listFolder, readFileSync, realPath, statSync } from '../file-system.js';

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

/** The methods of all PHP files in a folder, found without parsing and on first use. Keys are in lower case. */
export class DeclaredMethods {
  private classes?: Map<string, string[]>;
  private accessors?: Set<string>;

  constructor(private readonly folder: string) {}

  /** The classes, by the names of their methods that need no argument. */
  get declarers(): ReadonlyMap<string, string[]> {
    if (this.classes) return this.classes;
    this.classes = new Map();
    for (const text of textsIn(this.folder)) addDeclarers(this.classes, text);
    return this.classes;
  }

  /** All that is declared like an accessor. */
  get accessorKeys(): ReadonlySet<string> {
    if (this.accessors) return this.accessors;
    this.accessors = new Set();
    for (const text of textsIn(this.folder)) {
      for (const [, name = ''] of text.matchAll(ACCESSOR)) this.accessors.add(detached(lower(name)));
    }
    return this.accessors;
  }
}

function addDeclarers(declarers: Map<string, string[]>, text: string): void {
  let prefix = '';
  let className: string | undefined;
  for (const { groups = {} } of text.matchAll(DECLARATION)) {
    const { namespace, owner, method } = groups;
    if (namespace) prefix = `${namespace}\\`;
    if (owner) className = detached(prefix + owner);
    if (method && className) append(declarers, detached(lower(method)), className);
  }
}

function* textsIn(folder: string): Generator<string> {
  for (const path of phpFilesIn(folder)) yield attempt(() => readFileSync(path, 'latin1')) ?? '';
}

function* phpFilesIn(root: string): Generator<string> {
  const folders = new Set([root]);
  for (const folder of folders) {
    for (const entry of attempt(() => listFolder(folder)) ?? []) {
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? attempt(() => statSync(path)) : entry;
      if (kind?.isDirectory()) folders.add(attempt(() => realPath(path)) ?? root);
      else if (kind?.isFile() && /\.(?:php|inc)$/.test(entry.name)) yield path;
    }
  }
}
