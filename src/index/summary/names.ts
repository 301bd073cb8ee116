import type { Imports, TypeNode } from '../../php/nodes.js';
import type { DeclaredType, NameContext } from '../facts.js';
import { lower, shortName, type TypeRef } from '../type-ref.js';

const KEYWORDS = new Set([
  'int', 'float', 'string', 'bool', 'true', 'false', 'null', 'void', 'never',
  'array', 'iterable', 'callable', 'object', 'mixed', 'static', 'self', 'parent',
]);

/** Resolves names as PHP does within one namespace block. Full names have no leading backslash. */
export class Names {
  readonly context: NameContext;
  private readonly classes = new Map<string, string>();
  private readonly functions = new Map<string, string>();

  constructor(readonly namespace: string) {
    this.context = { namespace, imports: [] };
  }

  import({ items }: Imports): void {
    for (const { of, name, alias = shortName(name) } of items) {
      if (of === 'function') this.functions.set(lower(alias), name);
      if (of !== 'class') continue;
      this.classes.set(lower(alias), name);
      this.context.imports.push([alias, name]);
    }
  }

  declared(name: string): string {
    return this.namespace ? `${this.namespace}\\${name}` : name;
  }

  class(written: string): string {
    const separator = written.indexOf('\\');
    if (separator === 0) return written.slice(1);
    const head = lower(separator < 0 ? written : written.slice(0, separator));
    const rest = separator < 0 ? '' : written.slice(separator);
    if (head === 'namespace' && rest) return this.declared(rest.slice(1));
    const imported = this.classes.get(head);
    return imported === undefined ? this.declared(written) : imported + rest;
  }

  /** In lower case. `global` is the name that PHP tries when the first does not exist. */
  function(written: string): { name: string; global?: string } {
    if (written.includes('\\')) {
      const name = lower(this.class(written));
      return name.includes('\\') ? { name } : { name, global: name };
    }
    const key = lower(written);
    const imported = this.functions.get(key);
    return imported === undefined ? { name: lower(this.declared(written)), global: key } : this.function(`\\${imported}`);
  }

  type(node: TypeNode): DeclaredType {
    return { start: node.start, end: node.end, ref: this.typeRef(node) };
  }

  private typeRef(node: TypeNode): TypeRef {
    switch (node.kind) {
      case 'name': return [KEYWORDS.has(lower(node.text)) ? lower(node.text) : `\\${this.class(node.text)}`];
      case 'nullableType': return [...this.typeRef(node.type), 'null'];
      case 'unionType': return node.types.flatMap((type) => this.typeRef(type));
      case 'intersectionType': return [['&', ...node.types.map((type) => this.typeRef(type))]];
    }
  }
}
