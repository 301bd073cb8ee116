import { dirname, join } from 'node:path';
import { attempt } from '../../base/failure.js';
import { compareText } from '../../base/paths.js';
import { listFolder, readFileSync, realPath, statSync } from '../file-system.js';

const STATEMENT_START = /(?:^|<\?php|[{};])([ \t]*)/;
const MODIFIERS = /(?:(?:#\[[^\]\n]{0,200}\]|abstract|final|readonly)[ \t]+){0,4}/;
const KEYWORD_AND_NAME = /(namespace|class|interface|trait|enum|function)[ \t]+&?([\w\\\x80-\xff]+)/;
const DECLARATION = new RegExp(STATEMENT_START.source + MODIFIERS.source + KEYWORD_AND_NAME.source, 'gim');
const INCLUDE = /\b(?:require|include)(?:_once)?[ (]*(?:__DIR__|dirname\(__FILE__\)) *\. *['"]([^'"$\n]+)['"]/g;

/** Where classes and functions are declared, found without parsing. Keys are full names in lower case. */
export class Declarations {
  readonly classes = new Map<string, string>();
  readonly functions = new Map<string, string>();
  private readonly certain = new Set<string>();
  private readonly seen = new Set<string>();

  scanFolder(folder: string): void {
    if (!this.isNew(folder)) return;
    const entries = attempt(() => listFolder(folder)) ?? [];
    for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? attempt(() => statSync(path)) : entry;
      if (target?.isDirectory() && entry.name !== 'node_modules' && entry.name !== '.git') this.scanFolder(path);
      else if (target?.isFile() && /\.(?:php|inc)$/i.test(entry.name)) this.scanFile(path);
    }
  }

  /** Packages often list a bootstrap file that only includes the real one. */
  scanWithIncludes(file: string): void {
    if (!this.isNew(file)) return;
    for (const [, included = ''] of this.scanFile(file).matchAll(INCLUDE)) {
      this.scanWithIncludes(join(dirname(file), included));
    }
  }

  private scanFile(file: string): string {
    const text = attempt(() => readFileSync(file, 'latin1')) ?? '';
    let namespace = '';
    let pastClass = false;
    for (const [whole, indent, word = '', name = ''] of text.matchAll(DECLARATION)) {
      const keyword = word.toLowerCase();
      const key = namespace + name.toLowerCase();
      if (keyword === 'namespace') namespace = `${name.toLowerCase()}\\`;
      else if (keyword !== 'function') {
        pastClass = true;
        if (!this.classes.has(key)) this.classes.set(key, file);
      } else if (!this.certain.has(key)) {
        // After a class, an indented function may be one of its methods. It stands in until a surer one is found.
        const isCertain = !pastClass || (indent === '' && !whole.startsWith('{'));
        if (isCertain) this.certain.add(key);
        if (isCertain || !this.functions.has(key)) this.functions.set(key, file);
      }
    }
    return text;
  }

  private isNew(path: string): boolean {
    const real = attempt(() => realPath(path));
    if (real === undefined || this.seen.has(real)) return false;
    this.seen.add(real);
    return true;
  }
}
