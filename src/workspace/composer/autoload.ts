import { join } from 'node:path';
import { attempt } from '../../base/failure.js';
import { readable } from '../../base/latin1.js';
import { listFolder, readFileSync } from '../file-system.js';

const BASE_DIR = /^\$baseDir = ((?:dirname\()*)\$vendorDir\)*(?: ?\. ?'([^']*)')?/m;
const ROW = /^[ \t]*(?:'([^'\n]*)' => )?(?:array\(|\[|\$).*,\r?$/gm;
const PATH = /\$(vendorDir|baseDir) \. '((?:[^'\\]|\\.)*)'/g;

/** Composer's generated autoload tables, read as text. Paths are absolute. */
export class Autoload {
  private readonly classMap: Map<string, string[]>;
  private readonly psr4: Map<string, string[]>;
  private readonly psr0: Map<string, string[]>;
  private readonly listings = new Map<string, string[]>();
  /** What Composer includes on every request. */
  readonly files: string[];

  constructor(vendor: string) {
    this.classMap = readTable(vendor, 'classmap');
    this.psr4 = readTable(vendor, 'psr4');
    this.psr0 = readTable(vendor, 'namespaces');
    this.files = [...readTable(vendor, 'files').values()].flat();
  }

  get isEmpty(): boolean {
    return this.classMap.size + this.psr4.size + this.psr0.size + this.files.length === 0;
  }

  classFile(name: string): string | undefined {
    return this.classFiles(name)[0];
  }

  /** Every file that the tables offer for the class, the one that Composer loads first. */
  classFiles(name: string): string[] {
    const key = name.toLowerCase();
    const candidates: [folders: string[], steps: string[]][] = [];
    const steps = readable(name).split('\\');
    for (let depth = steps.length - 1; depth >= 0; depth--) {
      const prefix = depth === 0 ? '' : `${key.split('\\', depth).join('\\')}\\`;
      candidates.push([this.psr4.get(prefix) ?? [], steps.slice(depth)]);
    }
    for (const [prefix, folders] of this.psr0) {
      if (!key.startsWith(prefix)) continue;
      // PSR-0 also makes a folder of each underscore in the class's own name.
      const classSteps = (steps.at(-1) ?? '').split('_');
      candidates.push([folders, [...steps.slice(0, -1), ...classSteps]]);
    }
    const found = candidates.flatMap(([folders, rest]) => folders.flatMap((folder) => this.locate(folder, rest) ?? []));
    return [...(this.classMap.get(key) ?? []), ...found];
  }

  /** Code may spell a class in another letter case than its file does. */
  private locate(folder: string, [step, ...rest]: string[]): string | undefined {
    const spelt = rest.length === 0 ? `${step}.php` : (step ?? '');
    const names = this.listings.get(folder) ?? attempt(() => listFolder(folder).map(({ name }) => name)) ?? [];
    this.listings.set(folder, names);
    const name = names.includes(spelt) ? spelt : names.find((other) => other.toLowerCase() === spelt.toLowerCase());
    if (name === undefined) return undefined;
    return rest.length === 0 ? join(folder, name) : this.locate(join(folder, name), rest);
  }
}

/** Each row is a line such as `'Acme\\' => array($vendorDir . '/acme/src'),`. Keys come back in lower case. */
function readTable(vendor: string, table: string): Map<string, string[]> {
  const text = attempt(() => readFileSync(join(vendor, 'composer', `autoload_${table}.php`), 'latin1')) ?? '';
  const [, levelsUp = 'dirname(', below = ''] = BASE_DIR.exec(text) ?? [];
  const base = join(vendor, levelsUp.replaceAll('dirname(', '../'), below);
  const rows = new Map<string, string[]>();
  for (const [row, key] of text.matchAll(ROW)) {
    const paths = [...row.matchAll(PATH)].map(([, from, path = '']) =>
      join(from === 'vendorDir' ? vendor : base, readable(unescape(path))),
    );
    rows.set(unescape(key ?? row).toLowerCase(), paths);
  }
  return rows;
}

function unescape(literal: string): string {
  return literal.replace(/\\([\\'])/g, '$1');
}
