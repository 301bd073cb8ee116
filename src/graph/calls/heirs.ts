import { cached } from '../../base/maps.js';
import type { ClassInfo, Method } from '../../project/model.js';
import { ANONYMOUS_IN } from '../../project/project-input.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import type { Token } from '../core/tokens.js';
import type { Parts } from '../parts.js';
import type { Models } from './models.js';

/** A call that has more implementations in the dependencies than this loses its arguments. */
export const MOST_IMPLEMENTATIONS = 12;

/** Finds the dependencies' classes that may answer a call, by an index, so that few of their files are read. */
export class Heirs {
  private readonly declaringHeirs = new Map<ClassInfo, Map<string, string[]>>();

  constructor(
    private readonly parts: Parts,
    private readonly models: Models,
  ) {}

  /** Whether a subclass of the dependency's class may have a method that the class itself lacks. */
  mayAnswer(owner: ClassInfo, key: string): boolean {
    const { vendor, hierarchy } = this.parts;
    const heirs = vendor.heirsOf(owner.name);
    const isUnimplemented = heirs.length === 0 && (owner.facts.form === 'interface' || !!owner.facts.abstract);
    if (isUnimplemented || heirs.length > MOST_IMPLEMENTATIONS) return true;
    const answers = (heir: ClassInfo): boolean =>
      hasMissingAncestor(heir) || !!(heir.findMethod(key) ?? heir.findMethod('__call'));
    return heirs.some((name) => hierarchy.heirsNamed(name).some(answers));
  }

  /** The dependencies' classes that may answer the call: those of the owner's family, or else any. */
  answerers(key: string, owner: ClassInfo | undefined): string[] {
    const { vendor } = this.parts;
    if (owner) return [owner.name, ...this.heirsWith(owner, key), ...this.heirsWith(owner, '__call')];
    const lists = [this.models.unmodelledDeclarersOf(key), vendor.declarersOf(key), vendor.declarersOf('__call')];
    return lists.find(({ length }) => length > 0) ?? [];
  }

  /** Those below the class that declare the method, or have it from a trait or a class outside the family. */
  private heirsWith(owner: ClassInfo, key: string): string[] {
    const { vendor } = this.parts;
    return cached(
      cached(this.declaringHeirs, owner, () => new Map<string, string[]>()),
      key,
      () => {
        const heirs = owner.facts.final ? [] : vendor.heirsOf(owner.name);
        const family = new Set([...heirs, ...[...owner.ancestors].map(({ name }) => name)]);
        const declarers = heirs.length > 0 ? vendor.declarersOf(key) : [];
        const having = new Set(
          declarers.flatMap((name) => [name, ANONYMOUS_IN + name, ...(family.has(name) ? [] : vendor.heirsOf(name))]),
        );
        return heirs.filter((name) => having.has(name));
      },
    );
  }

  /** Nothing where they are too many to read, or one cannot be found. */
  overridesOf({ class: owner }: Token, key: string): Method[] | undefined {
    const { hierarchy } = this.parts;
    const names = owner ? this.heirsWith(owner, key) : [];
    if (names.length > MOST_IMPLEMENTATIONS) return undefined;
    const classes = names.flatMap((name) => hierarchy.heirsNamed(name));
    if (classes.some(({ missing }) => missing)) return undefined;
    const methods = classes.flatMap((heir) => heir.findMethod(key) ?? []);
    return methods.filter(({ facts, file }) => !facts.abstract && file.origin === 'vendor');
  }
}
