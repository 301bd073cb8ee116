import { append, cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import type { ClassInfo, SourceFile, Use } from '../../project/model.js';
import type { Inference } from '../../types/inference.js';
import type { Services } from '../services.js';

/** Values that enter an object by no declared field or parameter of the project's. */

const ADDS_ELEMENT = /^(?:push|unshift|enqueue|attach|append|insert|add|offsetset)$/;

/** All `stdClass` objects have one type, so what one holds is taken from the writes in the file at hand. */
export function writesToPlainObjects({ inference }: Services, file: SourceFile, name: string | undefined): Value[] {
  return file.uses.flatMap(({ facts }) => {
    const mayBeNamed = name === undefined || facts.name === name || !facts.name;
    if (facts.value === undefined || facts.own || !mayBeNamed) return [];
    const isPlain = inference.of(file, facts.receiver).atoms.some((atom) => atom.class.facts.name === 'stdClass');
    return isPlain ? [facts.value] : [];
  });
}

/** Likewise for `SplStack` and PHP's other containers. */
export function writesToContainers({ inference }: Services, file: SourceFile, container: ClassInfo): Value[] {
  return file.calls.flatMap(({ facts }) => {
    if (facts.form !== 'method' || !ADDS_ELEMENT.test(facts.name)) return [];
    return inference.of(file, facts.target).atoms.some((atom) => atom.class === container) ? facts.args : [];
  });
}

const foreignWrites = new WeakMap<Inference, Map<ClassInfo, Use[]>>();

/** The writes that the class's `__set` gets. */
export function writesToMagic(services: Services, owner: ClassInfo): Use[] {
  const byClass = cached(foreignWrites, services.inference, () => foreignWritesByClass(services));
  return owner.family.flatMap((member) => {
    const writes = byClass.get(member) ?? [];
    return writes.filter(({ facts }) => member.findField(facts.name)?.facts.visibility !== 'public');
  });
}

function foreignWritesByClass({ catalogue, inference }: Services): Map<ClassInfo, Use[]> {
  const byClass = new Map<ClassInfo, Use[]>();
  for (const use of [...catalogue.foreignUses.values()].flat()) {
    if (use.facts.value === undefined) continue;
    for (const atom of inference.of(use.file, use.facts.receiver).atoms) append(byClass, atom.class, use);
  }
  return byClass;
}
