import type { ClassFacts } from '../facts/facts.js';
import { lower } from '../facts/type-ref.js';
import type { Type } from '../types/type.js';
import type { Field, Method, SourceFile, Use } from './model.js';

/** A class, interface, trait or enum in its hierarchy. A trait counts as an ancestor of its users. */
export class ClassInfo {
  readonly methods = new Map<string, Method>();
  readonly fields = new Map<string, Field>();
  /** Its ancestors have been looked for. */
  linked = false;
  parent: ClassInfo | undefined;
  traits: ClassInfo[] = [];
  interfaces: ClassInfo[] = [];
  /** Itself and all that it extends, implements or uses. */
  readonly ancestors = new Set<ClassInfo>([this]);
  /** The project's classes below it, without itself. */
  readonly descendants: ClassInfo[] = [];
  /** The other declarations of the same name. */
  twins: ClassInfo[] = [];
  /** Its types without arguments, kept by `ofThing`. */
  readonly types: (Type | undefined)[] = [undefined, undefined, undefined, undefined];
  /** The uses of `$this->name` written in it, with computed names under the empty string. The catalogue fills it. */
  ownUses: Map<string, Use[]> | undefined;
  private found: Map<string, Method | null> | undefined;
  private implemented: Map<string, Method[]> | undefined;
  private members: ClassInfo[] | undefined;
  private lowerName: string | undefined;
  private related: Set<ClassInfo> | undefined;

  /** `missing` marks a stand-in for a name that nothing declares. */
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

  /** The full name in lower case. */
  get key(): string {
    return (this.lowerName ??= lower(this.facts.name));
  }

  get inProject(): boolean {
    return this.file.origin === 'project';
  }

  /** Itself and its descendants. */
  get family(): ClassInfo[] {
    return (this.members ??= [this, ...this.descendants]);
  }

  /** The classes that one object can be an instance of together with this one. */
  get relatives(): ReadonlySet<ClassInfo> {
    return this.descendants.length === 0
      ? this.ancestors
      : (this.related ??= new Set(this.family.flatMap((member) => [...member.ancestors])));
  }

  is(ancestor: ClassInfo): boolean {
    return this.ancestors.has(ancestor);
  }

  /** Whether it is or descends from the class of that full name, found or not. */
  isA(name: string): boolean {
    const wanted = lower(name);
    for (const { key } of this.ancestors) if (key === wanted) return true;
    return false;
  }

  overlaps(other: ClassInfo): boolean {
    if (this.is(other) || other.is(this)) return true;
    return this.descendants.length <= other.descendants.length ? this.relatives.has(other) : other.relatives.has(this);
  }

  /** The method that a call by this lower-case name reaches on an instance of exactly this class. */
  findMethod(key: string): Method | undefined {
    const own = this.methods.get(key);
    if (own || this.ancestors.size === 1) return own;
    if (this.parent && this.traits.length + this.interfaces.length === 0) return this.parent.findMethod(key);
    const found = (this.found ??= new Map<string, Method | null>());
    let method = found.get(key);
    if (method === undefined) found.set(key, (method = this.inheritedMethod(key) ?? null));
    return method ?? undefined;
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

  /** The methods that the name reaches on this class and on its descendants. */
  implementations(key: string): Method[] {
    const implemented = (this.implemented ??= new Map<string, Method[]>());
    let methods = implemented.get(key);
    if (!methods) implemented.set(key, (methods = this.findImplementations(key)));
    return methods;
  }

  private findImplementations(key: string): Method[] {
    const own = this.findMethod(key);
    if (this.descendants.length === 0) return own ? [own] : [];
    const methods = new Set<Method | undefined>([own]);
    for (const descendant of this.descendants) methods.add(descendant.findMethod(key));
    return [...methods].filter((method) => method !== undefined);
  }

  /** The nearest declaration of a property, whatever its visibility. */
  findField(name: string): Field | undefined {
    let field = this.fields.get(name);
    for (const trait of this.traits) field ??= trait.findField(name);
    field ??= this.parent?.findField(name);
    for (const type of this.interfaces) field ??= type.findField(name);
    return field;
  }

  /** Whether code in this class shares the private scope of the other: it is that class, or they are a trait and its user. */
  sharesScopeWith(other: ClassInfo): boolean {
    if (this === other || this.uses(other) || other.uses(this)) return true;
    return (
      this.facts.form === 'trait' &&
      other.facts.form === 'trait' &&
      this.descendants.some((user) => user.uses(this) && user.uses(other))
    );
  }

  private uses(trait: ClassInfo): boolean {
    return this.traits.some((used) => used === trait || used.uses(trait));
  }
}

function preferred(first: Method | undefined, second: Method | undefined): Method | undefined {
  return !first || (first.facts.abstract && second && !second.facts.abstract) ? second : first;
}
