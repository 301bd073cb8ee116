import { join } from 'node:path';
import { attempt } from '../../base/failure.js';
import { detached } from '../../base/latin1.js';
import { append } from '../../base/maps.js';
import { Names } from '../../facts/summary/state/names.js';
import { lower } from '../../facts/type-ref.js';
import { ANONYMOUS_IN } from '../../project/project-input.js';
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
export class ClassIndex {
  /** The classes, by the names of their methods. */
  readonly declarers = new Map<string, string[]>();
  /** The same, for the methods that need no argument. */
  readonly getters = new Map<string, string[]>();
  /** The same, for those that take a reference. */
  readonly referenceTakers = new Map<string, string[]>();
  /** The classes that extend, implement or use each name directly. */
  readonly heirs = new Map<string, string[]>();

  /** The global variables that functions name, as they spell them. */
  readonly globals = new Set<string>();

  constructor(folder: string) {
    for (const path of phpFilesIn(folder)) this.scan(attempt(() => readFileSync(path, 'latin1')) ?? '');
  }

  private addHeir(heir: string, heading: string, names: Names): void {
    const parents = heading.match(/[\w\\]+/g)?.filter((word) => !/^(?:extends|implements)$/i.test(word));
    for (const parent of parents ?? []) append(this.heirs, detached(lower(names.class(parent))), heir);
  }

  private scan(text: string): void {
    let names = new Names('');
    let className: string | undefined;
    for (const { groups = {} } of text.matchAll(DECLARATION)) {
      const { namespace, used, owner, heading = '', method, parameters = '', alias, variables, anonymous } = groups;
      for (const variable of variables?.match(/\w+/g) ?? []) this.globals.add(detached(variable));
      if (namespace) [names, className] = [new Names(namespace), undefined];
      if (owner) className = detached(names.declared(owner));
      if (anonymous) this.addHeir(ANONYMOUS_IN + (className ?? ''), anonymous, names);
      if (className === undefined) {
        if (used) names.importListed(used);
        continue;
      }
      this.addHeir(className, used ?? heading, names);
      const key = method ?? alias;
      if (key) append(this.declarers, detached(lower(key)), className);
      if (key && /^(?:\s*\)|[^,)]*(?:=|\.\.\.))/.test(parameters)) {
        append(this.getters, detached(lower(key)), className);
      }
      if (key && /&\s*(?:\.\.\.)?\s*\$/.test(parameters)) append(this.referenceTakers, detached(lower(key)), className);
    }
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
