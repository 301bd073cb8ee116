import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { digest } from '../../base/digest.js';
import { attempt } from '../../base/failure.js';
import { detached } from '../../base/latin1.js';
import { append } from '../../base/maps.js';
import { Names } from '../../facts/summary/state/names.js';
import { lower } from '../../facts/type-ref.js';
import { ANONYMOUS_IN } from '../../project/project-input.js';
import type { Cache } from '../analysis/cache.js';
import { listFolder, readFileSync, realPath, statSync } from '../file-system.js';

const DECLARATION = new RegExp(
  [
    String.raw`\bnamespace\s+(?<namespace>[\w\\]+)\s*[;{]`,
    String.raw`(?:^|<\?php|(?<=[;{}]))[ \t]*use\s+(?<used>[\w\\, \t]+)[;{]`,
    String.raw`(?:^|<\?php|(?<=[;{}]))[ \t]*(?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum)\s+(?<owner>\w+)(?<heading>[\s\w\\,:]*)`,
    String.raw`\bnew\s+(?:readonly\s+)?class\b(?:\s*\([^{;]{0,2000}\))?(?<anonymous>[\s\w\\,]*)`,
    String.raw`\bfunction\s+&?\s*(?<method>\w+)\s*\((?=(?<parameters>[^{;]{0,2000}))`,
    String.raw`\bas\s+(?:public\s+)?(?<alias>\w+)\s*;`,
    String.raw`(?:\bglobal\s+(?=\$)|\$GLOBALS\[\s*['"])(?<variables>[$\w\s,]+)`,
  ].join('|'),
  'gim',
);

/** What the PHP files of a folder declare, found without parsing. Keys are in lower case. */
export interface ClassIndex {
  /** The classes, by the names of their methods. */
  declarers: Map<string, string[]>;
  /** The same, for the methods that need no argument. */
  getters: Map<string, string[]>;
  /** The same, for those that take a reference. */
  referenceTakers: Map<string, string[]>;
  /** The classes that extend, implement or use each name directly. */
  heirs: Map<string, string[]>;
  /** The global variables that functions name, as they spell them. */
  globals: Set<string>;
}

/** It is kept while no file has another size or time of change. */
export function indexOf(folder: string, cache: Cache): ClassIndex {
  const paths = [...phpFilesIn(folder)];
  const key = `index:${digest(cache.isStored ? paths.map(stampOf).join('\n') : folder)}`;
  const stored = cache.get(key);
  if (stored) return deserialize(stored) as ClassIndex;
  const index: ClassIndex = {
    declarers: new Map(),
    getters: new Map(),
    referenceTakers: new Map(),
    heirs: new Map(),
    globals: new Set(),
  };
  for (const path of paths) scan(attempt(() => readFileSync(path, 'latin1')) ?? '', index);
  if (cache.isStored) cache.set(key, serialize(index));
  return index;
}

function stampOf(path: string): string {
  const status = attempt(() => statSync(path));
  return `${path} ${status?.size} ${status?.ctimeMs}`;
}

function addHeir(index: ClassIndex, heir: string, heading: string, names: Names): void {
  const parents = heading.match(/[\w\\]+/g)?.filter((word) => !/^(?:extends|implements)$/i.test(word));
  for (const parent of parents ?? []) append(index.heirs, detached(lower(names.class(parent))), heir);
}

function scan(text: string, index: ClassIndex): void {
  let names = new Names('');
  let className: string | undefined;
  for (const { groups = {} } of text.matchAll(DECLARATION)) {
    const { namespace, used, owner, heading = '', method, parameters = '', alias, variables, anonymous } = groups;
    for (const variable of variables?.match(/\w+/g) ?? []) index.globals.add(detached(variable));
    if (namespace) [names, className] = [new Names(namespace), undefined];
    if (owner) className = detached(names.declared(owner));
    if (anonymous) addHeir(index, ANONYMOUS_IN + (className ?? ''), anonymous, names);
    if (className === undefined) {
      if (used) names.importListed(used);
      continue;
    }
    addHeir(index, className, used ?? heading, names);
    const key = method ?? alias;
    if (key) append(index.declarers, detached(lower(key)), className);
    if (key && /^(?:\s*\)|[^,)]*(?:=|\.\.\.))/.test(parameters)) {
      append(index.getters, detached(lower(key)), className);
    }
    if (key && /&\s*(?:\.\.\.)?\s*\$/.test(parameters)) append(index.referenceTakers, detached(lower(key)), className);
  }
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
