import { append, cached } from '../base/maps.js';
import { lower } from '../facts/type-ref.js';
import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { ClassInfo } from '../project/model.js';
import { matchesPattern, namePatterns } from '../project/name-patterns.js';

/** The lower-case name patterns of the calls with a computed name that pass arguments. */
export class ComputedCalls {
  private readonly onThis = new Map<ClassInfo, string[]>();
  private readonly onRelatives = new Map<ClassInfo, string[]>();
  private readonly elsewhere: string[];

  constructor(hierarchy: Hierarchy, catalogue: Catalogue) {
    const elsewhere = new Set<string>();
    for (const { file, facts, scope } of catalogue.computedCalls) {
      if (facts.args.length === 0 && facts.named !== 'callable') continue;
      for (const pattern of namePatterns(hierarchy, file, facts.computed ?? 0).map(lower)) {
        if (file.kindOf(facts.target) !== 'this') elsewhere.add(pattern);
        else if (scope.owner) append(this.onThis, scope.owner, pattern);
      }
    }
    elsewhere.delete('*');
    this.elsewhere = [...elsewhere];
  }

  /** Whether one may reach the method: a call on its own class, or one whose name is partly written. */
  mayReach(key: string, owner: ClassInfo): boolean {
    const own = cached(this.onRelatives, owner, () =>
      [...owner.relatives].flatMap((relative) => this.onThis.get(relative) ?? []),
    );
    const matches = (pattern: string): boolean => matchesPattern(pattern, key);
    return own.some(matches) || this.elsewhere.some(matches);
  }
}
