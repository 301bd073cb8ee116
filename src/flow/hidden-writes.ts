import { append } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import type { ClassInfo, SourceFile, Use } from '../project/model.js';
import type { Services } from './reach.js';

/** Values that enter an object by no declared field or parameter of the project's. */

const ADDS_ELEMENT = /^(?:push|unshift|enqueue|attach|append|insert|add|offsetset)$/;

export class HiddenWrites {
  private byClass: Map<ClassInfo, Use[]> | undefined;

  constructor(private readonly services: Services) {}

  /** All `stdClass` objects have one type, so what one holds is taken from the writes in the file at hand. */
  toPlainObjects(file: SourceFile, name: string | undefined): Value[] {
    return file.uses.flatMap(({ facts }) => {
      const isCandidate =
        facts.value !== undefined && !facts.own && (name === undefined || facts.name === name || !facts.name);
      return isCandidate && this.isOf(file, facts.receiver, (owner) => owner.facts.name === 'stdClass')
        ? [facts.value ?? 0]
        : [];
    });
  }

  /** Likewise for `SplStack` and PHP's other containers. */
  toContainers(file: SourceFile, container: ClassInfo): Value[] {
    return file.calls.flatMap(({ facts }) =>
      facts.form === 'method' &&
      ADDS_ELEMENT.test(facts.name) &&
      this.isOf(file, facts.target, (owner) => owner === container)
        ? facts.args
        : [],
    );
  }

  /** The writes that the class's `__set` gets. */
  toMagic(owner: ClassInfo): Use[] {
    if (!this.byClass) {
      this.byClass = new Map();
      for (const use of [...this.services.catalogue.foreignUses.values()]
        .flat()
        .filter(({ facts }) => facts.value !== undefined)) {
        for (const atom of this.services.inference.of(use.file, use.facts.receiver).atoms) {
          append(this.byClass, atom.class, use);
        }
      }
    }
    return owner.family.flatMap(
      (member) =>
        this.byClass?.get(member)?.filter(({ facts }) => member.findField(facts.name)?.facts.visibility !== 'public') ??
        [],
    );
  }

  private isOf(file: SourceFile, value: Value, test: (owner: ClassInfo) => boolean): boolean {
    return this.services.inference.of(file, value).atoms.some((atom) => test(atom.class));
  }
}
