import { append, cached } from '../base/maps.js';
import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { ClassInfo, Field, FunctionInfo, Use } from '../project/model.js';
import { matchesPattern, namePatterns } from '../project/name-patterns.js';
import type { Cell, Solver } from './solver.js';
import type { TermTypes } from './term-types.js';
import { isOpen, mayBe, NOTHING, type Atom } from './type.js';

/** Where a use stands: in a class, outside any, or in code that can run in the scope of any. */
type Scope = ClassInfo | 'outside' | 'anywhere';

/** The uses of one name on receivers other than `$this`. */
interface ForeignUses {
  byClass: Map<ClassInfo, Set<Use>>;
  /** Those with an unknown receiver, by the class that they stand in. */
  unknown: Map<Scope, Set<Use>>;
  signal: Cell;
}

/** Who uses which property. */
export class FieldUses {
  private readonly foreign = new Map<string, ForeignUses>();
  private readonly patterns = new Map<Use, string[]>();
  private stray: Map<string, Use[]> | undefined;

  constructor(
    private readonly types: TermTypes,
    private readonly solver: Solver,
    private readonly hierarchy: Hierarchy,
    private readonly catalogue: Catalogue,
  ) {}

  /** Every use that can reach the field from a scope that may see it, computed names and unknown receivers included. */
  of(field: Field): Use[] {
    const { owner, facts } = field;
    const unknown = this.onUnknownReceivers(field);
    const seen = this.seenOn(owner, facts.name);
    const named = unknown.filter((use) => this.mayName(use, facts.name));
    const uses = named.length === 0 ? seen : [...new Set([...seen, ...named])];
    return uses.filter((use) => this.sees(use, field));
  }

  private onUnknownReceivers({ owner, facts }: Field): Use[] {
    const uses: Use[] = [...(this.strayOwnUses().get(facts.name) ?? [])];
    for (const name of ['', facts.name]) {
      const byScope = this.foreignUses(name).unknown;
      if (byScope.size === 0) continue;
      const inAnyScope = facts.visibility === 'public' && name !== '';
      const scopes: Iterable<Scope> = inAnyScope ? byScope.keys() : ['anywhere', ...owner.relatives];
      for (const scope of scopes) byScope.get(scope)?.forEach((use) => uses.push(use));
    }
    return uses;
  }

  /** The uses of `$this->name` that show their closure to be meant for an object of another class. */
  private strayOwnUses(): Map<string, Use[]> {
    if (this.stray) return this.stray;
    this.stray = new Map();
    for (const { ownUses } of this.hierarchy.classes) {
      for (const [name, uses] of ownUses ?? []) {
        for (const use of uses) if (isMeantForAnother(use)) append(this.stray, name, use);
      }
    }
    return this.stray;
  }

  private sees(use: Use, field: Field): boolean {
    const isInSight = isVisible(field, use.scope) || isMeantForAnother(use);
    return !use.facts.static === !field.facts.static && isInSight && !this.isShadowed(field, use);
  }

  /** The uses of a name, computed or not, whose receiver is seen to be able to be an instance of the class. */
  seenOn(owner: ClassInfo, name: string): Use[] {
    const uses = new Set<Use>();
    for (const key of [name, '']) {
      const { byClass } = this.foreignUses(key);
      for (const relative of owner.relatives) {
        const own = relative.ownUses?.get(key);
        if (own) for (const use of own) if (this.mayName(use, name)) uses.add(use);
        const foreign = byClass.size > 0 ? byClass.get(relative) : undefined;
        if (foreign) for (const use of foreign) if (this.mayName(use, name) && this.mayBeOn(owner, use)) uses.add(use);
      }
    }
    return [...uses];
  }

  private mayBeOn(owner: ClassInfo, { file, facts }: Use): boolean {
    return this.types.of(file, facts.receiver).atoms.some((atom) => mayBe(atom, owner));
  }

  /** The declarations that the use reaches when its receiver is this atom. `->name` never reaches a static field. */
  fieldsOn(atom: Atom, use: Use): Field[] {
    return this.namesakesOn(atom, use).filter(({ facts }) => !facts.static === !use.facts.static);
  }

  private namesakesOn(atom: Atom, { facts: { name }, scope }: Use): Field[] {
    const own = scope.owner?.findField(name);
    if (own?.facts.visibility === 'private' && scope.owner?.sharesScopeWith(own.owner) && atom.class.is(own.owner)) {
      return [own];
    }
    const nearest = atom.class.findField(name);
    const fields = nearest && isVisible(nearest, scope) ? [nearest] : [];
    for (const descendant of atom.exact ? [] : atom.class.descendants) {
      const field = nearest ? descendant.fields.get(name) : descendant.findField(name);
      if (field && isVisible(field, scope) && !fields.includes(field)) fields.push(field);
    }
    return fields;
  }

  patternsOf(use: Use): string[] {
    return use.facts.name
      ? [use.facts.name]
      : cached(this.patterns, use, () => namePatterns(this.hierarchy, use.file, use.facts.computed ?? 0));
  }

  mayName(use: Use, name: string): boolean {
    return use.facts.name === name || this.patternsOf(use).some((pattern) => matchesPattern(pattern, name));
  }

  /** In its own class, a private property hides any other of its name. */
  private isShadowed(field: Field, { facts, scope: { owner } }: Use): boolean {
    const own = facts.own ? owner?.fields.get(field.facts.name) : undefined;
    return own !== undefined && own.facts.visibility === 'private' && !own.owner.sharesScopeWith(field.owner);
  }

  private foreignUses(name: string): ForeignUses {
    let entry = this.foreign.get(name);
    if (!entry) {
      entry = { byClass: new Map(), unknown: new Map(), signal: this.solver.cell() };
      this.foreign.set(name, entry);
      for (const use of this.catalogue.foreignUses.get(name) ?? []) this.watch(use, entry);
    }
    this.solver.read(entry.signal);
    return entry;
  }

  private watch(use: Use, { byClass, unknown, signal }: ForeignUses): void {
    const add = <K>(lists: Map<K, Set<Use>>, key: K): void => {
      const list = cached(lists, key, () => new Set<Use>());
      if (list.has(use)) return;
      list.add(use);
      this.solver.changed(signal);
    };
    const cell = this.solver.cell(() => {
      const receiver = this.types.of(use.file, use.facts.receiver);
      for (const atom of receiver.atoms) add(byClass, atom.class);
      if (isOpen(receiver) || receiver.atoms.length === 0) add(unknown, scopeOf(use));
      return NOTHING;
    });
    this.solver.start(cell);
  }
}

function scopeOf({ facts, scope }: Use): Scope {
  if (facts.name && (facts.own || runsInAnyScope(scope))) return 'anywhere';
  return scope.owner ?? 'outside';
}

/** A closure that may be rebound, and a file that uses `$this` because a method includes it. */
export function runsInAnyScope({ facts, file }: FunctionInfo): boolean {
  if (facts.form === 'closure') return !!file.facts.bindsClosures;
  return facts.form === 'script' && file.uses.some((use) => use.facts.own && use.facts.scope === 0);
}

/** A closure that uses a property of `$this` which no class around it has must be rebound before it runs. */
export function isMeantForAnother({ facts: { own, name }, scope: { facts, owner } }: Use): boolean {
  if (!own || !name || facts.form !== 'closure') return false;
  const mayAnswer = (relative: ClassInfo): boolean =>
    relative.missing || relative.fields.has(name) || !!relative.ownUses?.get(name)?.some(isOutsideClosures);
  return !owner || ![...owner.relatives].some(mayAnswer);
}

function isOutsideClosures({ scope }: Use): boolean {
  return scope.facts.form !== 'closure';
}

export function isVisible({ owner, facts }: Field, scope: FunctionInfo): boolean {
  if (facts.visibility === 'public') return true;
  const { boundTo } = scope.facts;
  if (boundTo !== undefined) return owner.family.some((member) => member.isA(boundTo));
  if (runsInAnyScope(scope)) return true;
  if (!scope.owner) return false;
  return facts.visibility === 'private' ? scope.owner.sharesScopeWith(owner) : scope.owner.overlaps(owner);
}
