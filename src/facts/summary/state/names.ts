import type { Imports, TypeNode } from '../../../php/nodes.js';
import type { DeclaredType, NameContext } from '../../facts.js';
import { lower, shortName, type TypeRef } from '../../type-ref.js';

const KEYWORDS = new Set([
  'int',
  'float',
  'string',
  'bool',
  'true',
  'false',
  'null',
  'void',
  'never',
  'array',
  'iterable',
  'callable',
  'object',
  'mixed',
  'static',
  'self',
  'parent',
]);
const LONGEST_KEYWORD = 8;

/** Resolves names as PHP does within one namespace block. Full names have no leading backslash. */
export class Names {
  readonly context: NameContext;
  private readonly classes = new Map<string, string>();
  private readonly functions = new Map<string, string>();
  private readonly resolved = new Map<string, string>();

  constructor(readonly namespace: string) {
    this.context = { namespace, imports: [] };
  }

  import({ items }: Imports): void {
    if (this.resolved.size > 0) this.resolved.clear();
    for (const { of, name, alias = shortName(name) } of items) {
      if (of === 'function') this.functions.set(lower(alias), name);
      if (of !== 'class') continue;
      this.classes.set(lower(alias), name);
      this.context.imports.push([alias, name]);
    }
  }

  /** Imports the classes that the text after `use` lists, such as `A\B as C, D`. */
  importListed(text: string): void {
    for (const item of text.split(',')) {
      const [name = '', , alias = shortName(name)] = item.trim().replace(/^\\/, '').split(/\s+/);
      this.classes.set(lower(alias), name);
    }
  }

  declared(name: string): string {
    return this.namespace ? `${this.namespace}\\${name}` : name;
  }

  class(written: string): string {
    let name = this.resolved.get(written);
    if (name === undefined) {
      name = this.resolveClass(written);
      this.resolved.set(written, name);
    }
    return name;
  }

  private resolveClass(written: string): string {
    const separator = written.indexOf('\\');
    if (separator === 0) return written.slice(1);
    const head = lower(separator < 0 ? written : written.slice(0, separator));
    const rest = separator < 0 ? '' : written.slice(separator);
    if (head === 'namespace' && rest) return this.declared(rest.slice(1));
    const imported = this.classes.get(head);
    return imported === undefined ? this.declared(written) : imported + rest;
  }

  /** The function that PHP tries first, in lower case. */
  function(written: string): string {
    if (written.includes('\\')) return lower(this.class(written));
    return lower(this.functions.get(lower(written)) ?? this.declared(written));
  }

  /** The function outside any namespace that the name may mean, in lower case. */
  globalFunction(written: string): string | undefined {
    const key = lower(written);
    const name = key.includes('\\') || this.functions.has(key) ? this.function(written) : key;
    return name.includes('\\') ? undefined : name;
  }

  type(node: TypeNode): DeclaredType {
    return { start: node.start, end: node.end, ref: this.typeRef(node) };
  }

  private typeRef(node: TypeNode): TypeRef {
    switch (node.kind) {
      case 'name': {
        const keyword = node.text.length > LONGEST_KEYWORD ? '' : lower(node.text);
        return [KEYWORDS.has(keyword) ? keyword : `\\${this.class(node.text)}`];
      }
      case 'nullableType':
        return [...this.typeRef(node.type), 'null'];
      case 'unionType':
        return node.types.flatMap((type) => this.typeRef(type));
      case 'intersectionType':
        return [['&', ...node.types.map((type) => this.typeRef(type))]];
    }
  }
}
