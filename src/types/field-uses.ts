import { cached } from '../base/maps.js';
import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { ClassInfo, Field, FunctionInfo, Use } from '../project/model.js';
import { matchesPattern, namePatterns } from '../project/name-patterns.js';
import type { Cell, Solver } from './solver.js';
import type { TermTypes } from './term-types.js';
import { isOpen, mayBe, NOTHING, type Atom } from './type.js';

/** The uses of one name on receivers other than `$this`. */
interface ForeignUses {
  byClass: Map<ClassInfo, Set<Use>>;
  /** Those with an unknown receiver, by the class that they stand in. */
  unknown: Map<ClassInfo | 'anywhere' | 'outside', Set<Use>>;
  signal: Cell;
}

/** Who uses which property. */
export class FieldUses {
  private readonly foreign = new Map<string, ForeignUses>();
  private readonly patterns = new Map<Use, string[]>();

  constructor(
    private readonly types: TermTypes,
    private readonly solver: Solver,
    private readonly hierarchy: Hierarchy,
    private readonly catalogue: Catalogue,
  ) {}

  /** Every use that can reach the field from a scope that may see it, computed names and unknown receivers included. */
  of(field: Field): Use[] {
    const { owner, facts } = field;
    const sees = (use: Use): boolean =>
      !!use.facts.static === !!facts.static && isVisible(field, use.scope) && !this.isShadowed(field, use);
    const unknown: Use[] = [];
    for (const name of ['', facts.name]) {
      const { unknown: byScope } = this.foreignUses(name);
      if (byScope.size === 0) continue;
      for (const scope of facts.visibility === 'public' && name
        ? byScope.keys()
        : ['anywhere' as const, ...owner.relatives]) {
        byScope.get(scope)?.forEach((use) => unknown.push(use));
      }
    }
    const seen = this.seenOn(owner, facts.name);
    return (
      unknown.length === 0 ? seen : [...new Set([...seen, ...unknown.filter((use) => this.mayName(use, facts.name))])]
    ).filter(sees);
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

  /** The declarations that the use reaches when its receiver is this thing. `->name` never reaches a static field. */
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
      this.foreign.set(name, (entry = { byClass: new Map(), unknown: new Map(), signal: this.solver.cell() }));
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
    this.solver.start(
      this.solver.cell(() => {
        const receiver = this.types.of(use.file, use.facts.receiver);
        const rebound = runsInAnyScope(use.scope);
        for (const atom of receiver.atoms) add(byClass, atom.class);
        if (isOpen(receiver) || receiver.atoms.length === 0) {
          add(unknown, rebound && use.facts.name ? 'anywhere' : (use.scope.owner ?? 'outside'));
        }
        return NOTHING;
      }),
    );
  }
}

/** A closure that may be rebound, and a file that uses `$this` because a method includes it. */
export function runsInAnyScope({ facts, file }: FunctionInfo): boolean {
  return facts.form === 'closure'
    ? !!file.facts.bindsClosures
    : facts.form === 'script' && file.uses.some((use) => use.facts.own && use.facts.scope === 0);
}

export function isVisible({ owner, facts }: Field, scope: FunctionInfo): boolean {
  if (facts.visibility === 'public' || runsInAnyScope(scope)) return true;
  return (
    scope.owner !== undefined &&
    (facts.visibility === 'private' ? scope.owner.sharesScopeWith(owner) : scope.owner.overlaps(owner))
  );
}
