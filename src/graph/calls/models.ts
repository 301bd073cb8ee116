import { cached } from '../../base/maps.js';
import { shortName } from '../../facts/type-ref.js';
import type { ClassInfo } from '../../project/model.js';
import type { Boundary } from '../boundary.js';
import type { Callee } from '../model.js';
import type { Parts } from '../parts.js';

/** Finds the boundary that stands for a library's class, method or function. */
export class Models {
  private readonly unmodelled = new Map<string, string[]>();
  private readonly matching = new Map<string, Boundary[]>();

  constructor(
    private readonly parts: Parts,
    private readonly boundaries: readonly Boundary[],
  ) {}

  /** Whether a model stands for all the code of the class. */
  isModelled(name: string): boolean {
    return this.boundariesNamed(name).some(({ calls }) => !calls);
  }

  /** The dependencies' classes without a model that have a method of this lower-case name. */
  unmodelledDeclarersOf(key: string): string[] {
    return cached(this.unmodelled, key, () =>
      this.parts.vendor.declarersOf(key).filter((name) => !this.isModelled(name)),
    );
  }

  /** A model of some methods holds for all that implement them. One of a whole class holds for what that declares. */
  boundaryOf(owner: ClassInfo, key: string, declarer: ClassInfo | undefined): Boundary | undefined {
    const fitting = new Set<Boundary>();
    for (const ancestor of owner.ancestors) {
      for (const boundary of ancestor.inProject ? [] : this.boundariesNamed(ancestor.name)) {
        const isDeclarer = !declarer || ancestor === declarer;
        if (boundary.calls ? boundary.calls.test(key) : isDeclarer) fitting.add(boundary);
      }
    }
    const found = fitting.size === 0 ? [] : this.boundaries.filter((boundary) => fitting.has(boundary));
    return found.find(({ calls }) => calls) ?? found[0];
  }

  boundaryOfFunction(name: string): Boundary | undefined {
    const key = `${shortName(name)}()`;
    return this.boundaries.find(({ names, calls }) => (calls ? calls.test(key) : names?.test(name)));
  }

  boundaryByName(key: string): Boundary | undefined {
    return this.boundaries.find(({ calls, isKnownByName }) => isKnownByName && calls?.test(key));
  }

  private boundariesNamed(name: string): Boundary[] {
    return cached(this.matching, name, () => this.boundaries.filter(({ names }) => names?.test(name)));
  }

  /** The class whose model holds for a result of unknown type. */
  libraryOf({ receiver, declaration }: Callee, gives: string | undefined): ClassInfo | undefined {
    if (gives !== undefined) return gives === 'mixed' ? undefined : this.parts.hierarchy.resolve(gives);
    const candidates = [declaration?.owner, ...(receiver?.class?.ancestors ?? [])];
    return candidates.find((owner) => owner && !owner.inProject && this.boundariesNamed(owner.name).length > 0);
  }
}
