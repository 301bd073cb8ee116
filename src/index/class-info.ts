import type { ClassFacts } from './facts.js';
import { cached, type Field, type Method, type SourceFile, type Use } from './model.js';
import { lower } from './type-ref.js';
import type { Type } from './types/type.js';

/** A class, interface, trait or enum in its hierarchy. A trait counts as an ancestor of its users. */
export class ClassInfo {
  readonly methods = new Map<string, Method>();
  readonly fields = new Map<string, Field>();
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
  /** The uses of `$this->name` written in it, kept by the catalogue. */
  ownUses: Map<string, Use[]> | undefined;
  private found: Map<string, Method | undefined> | undefined;
  private implemented: Map<string, Method[]> | undefined;
  private members: ClassInfo[] | undefined;
  private ancestorNames: Set<string> | undefined;
  private related: Set<ClassInfo> | undefined;

  /** `missing` marks a stand-in for a name that nothing declares. */
  constructor(readonly file: SourceFile, readonly facts: ClassFacts, readonly missing = false) {
    for (const field of facts.fields) this.fields.set(field.name, { file, facts: field, owner: this });
  }

  get name(): string {
    return this.facts.name.startsWith('class@') ? 'class@anonymous' : this.facts.name;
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
    return this.descendants.length === 0 ? this.ancestors : (this.related ??= new Set(this.family.flatMap((member) => [...member.ancestors])));
  }

  is(ancestor: ClassInfo): boolean {
    return this.ancestors.has(ancestor);
  }

  /** Whether it is or descends from the class of that full name, found or not. */
  isA(name: string): boolean {
    this.ancestorNames ??= new Set([...this.ancestors].map(({ facts }) => lower(facts.name)));
    return this.ancestorNames.has(lower(name));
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
    return cached((this.found ??= new Map<string, Method | undefined>()), key, () => {
      const original = this.facts.adapted?.find(([, alias]) => alias === key)?.[0] ?? key;
      const candidates = [...this.traits.map((trait) => trait.findMethod(original)), this.parent?.findMethod(key), ...this.interfaces.map((type) => type.findMethod(key))];
      return candidates.find((method) => method && !method.facts.abstract) ?? candidates.find((method) => method);
    });
  }

  /** The methods that the name reaches on this class and on its descendants. */
  implementations(key: string): Method[] {
    return cached((this.implemented ??= new Map<string, Method[]>()), key, () => [...new Set(this.family.map((member) => member.findMethod(key)))].filter((method) => method !== undefined));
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
    return this.facts.form === 'trait' && other.facts.form === 'trait' && this.descendants.some((user) => user.uses(this) && user.uses(other));
  }

  private uses(trait: ClassInfo): boolean {
    return this.traits.some((used) => used === trait || used.uses(trait));
  }
}
