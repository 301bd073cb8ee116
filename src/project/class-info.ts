import type { ClassFacts } from '../facts/facts.js';
import { lower } from '../facts/type-ref.js';
import type { ClassInfo, Field, Method, SourceFile, Use } from './model.js';

/** A class that remembers the look-ups through its hierarchy. */
export class LinkedClass implements ClassInfo {
  readonly methods = new Map<string, Method>();
  readonly fields = new Map<string, Field>();
  linked = false;
  parent: ClassInfo | undefined;
  traits: ClassInfo[] = [];
  interfaces: ClassInfo[] = [];
  readonly ancestors: Set<ClassInfo> = new Set([this]);
  readonly descendants: ClassInfo[] = [];
  twins: ClassInfo[] = [];
  memo: unknown;
  ownUses: Map<string, Use[]> | undefined;
  private found: Map<string, Method | null> | undefined;
  private implemented: Map<string, Method[]> | undefined;
  private members: ClassInfo[] | undefined;
  private lowerName: string | undefined;
  /** The ancestors grow while the class is linked. */
  private ancestorKeys: { count: number; keys: Set<string> } | undefined;
  private related: Set<ClassInfo> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly facts: ClassFacts,
    readonly missing = false,
  ) {
    for (const field of facts.fields) this.fields.set(field.name, { file, facts: field, owner: this });
  }

  get name(): string {
    return this.facts.name.startsWith('class@') ? 'class@anonymous' : this.facts.name;
  }

  get key(): string {
    return (this.lowerName ??= lower(this.facts.name));
  }

  get inProject(): boolean {
    return this.file.origin === 'project';
  }

  get family(): ClassInfo[] {
    return (this.members ??= [this, ...this.descendants]);
  }

  get relatives(): ReadonlySet<ClassInfo> {
    if (this.descendants.length === 0) return this.ancestors;
    if (this.related) return this.related;
    const related = new Set<ClassInfo>();
    for (const member of this.family) {
      const addsOnlyItself =
        member.parent && related.has(member.parent) && member.ancestors.size === member.parent.ancestors.size + 1;
      for (const ancestor of addsOnlyItself ? [member] : member.ancestors) related.add(ancestor);
    }
    return (this.related = related);
  }

  is(ancestor: ClassInfo): boolean {
    return this.ancestors.has(ancestor);
  }

  isA(name: string): boolean {
    if (this.ancestorKeys?.count !== this.ancestors.size) {
      this.ancestorKeys = { count: this.ancestors.size, keys: new Set([...this.ancestors].map(({ key }) => key)) };
    }
    return this.ancestorKeys.keys.has(lower(name));
  }

  overlaps(other: ClassInfo): boolean {
    if (this.is(other) || other.is(this)) return true;
    return this.descendants.length <= other.descendants.length ? this.relatives.has(other) : other.relatives.has(this);
  }

  findMethod(key: string): Method | undefined {
    const own = this.methods.get(key);
    if (own || this.ancestors.size === 1) return own;

    this.found ??= new Map<string, Method | null>();
    const known = this.found.get(key);
    if (known !== undefined) return known ?? undefined;
    const method = this.inheritedMethod(key);
    this.found.set(key, method ?? null);
    return method;
  }

  /** The first with a body, else the first. */
  private inheritedMethod(key: string): Method | undefined {
    const original = this.facts.adapted?.find(([, alias]) => alias === key)?.[0] ?? key;
    let best: Method | undefined;
    for (const trait of this.traits) best = preferred(best, trait.findMethod(original));
    best = preferred(best, this.parent?.findMethod(key));
    for (const type of this.interfaces) best = preferred(best, type.findMethod(key));
    return best;
  }

  implementations(key: string): Method[] {
    this.implemented ??= new Map<string, Method[]>();
    const known = this.implemented.get(key);
    if (known) return known;
    const methods = this.findImplementations(key);
    this.implemented.set(key, methods);
    return methods;
  }

  private findImplementations(key: string): Method[] {
    const own = this.findMethod(key);
    if (this.descendants.length === 0) return own ? [own] : [];
    const methods = new Set<Method | undefined>([own]);
    for (const descendant of this.descendants) {
      const { parent, traits, interfaces } = descendant;
      const onlyInherits = parent?.is(this) && traits.length + interfaces.length === 0 && !descendant.methods.has(key);
      if (!onlyInherits) methods.add(descendant.findMethod(key));
    }
    return [...methods].filter((method) => method !== undefined);
  }

  findField(name: string): Field | undefined {
    let field = this.fields.get(name);
    for (const trait of this.traits) field ??= trait.findField(name);
    field ??= this.parent?.findField(name);
    for (const type of this.interfaces) field ??= type.findField(name);
    return field;
  }

  sharesScopeWith(other: ClassInfo): boolean {
    if (this === other || usesTrait(this, other) || usesTrait(other, this)) return true;
    return (
      this.facts.form === 'trait' &&
      other.facts.form === 'trait' &&
      this.descendants.some((user) => usesTrait(user, this) && usesTrait(user, other))
    );
  }
}

function usesTrait(user: ClassInfo, trait: ClassInfo): boolean {
  return user.traits.some((used) => used === trait || usesTrait(used, trait));
}

function preferred(first: Method | undefined, second: Method | undefined): Method | undefined {
  if (!first || !second) return first ?? second;
  return first.facts.abstract && !second.facts.abstract ? second : first;
}
