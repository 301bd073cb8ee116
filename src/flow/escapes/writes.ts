import { append } from '../../base/maps.js';
import { UNKNOWN } from '../../facts/facts.js';
import type { ClassInfo, Use } from '../../project/model.js';
import type { Services } from '../services.js';
import { mayHoldObjects, once, onceFor, Pool, type Escaped } from './pool.js';

/** Values that enter an object by no declared field or parameter of the project's. */

/** All `stdClass` objects have one type, so one may hold whatever is written to any under that name. */
export const writesToPlainObjects = onceFor((services, name: string | undefined): Pool<Escaped> => {
  const writes = foreignWrites(services).get(services.hierarchy.resolve('stdClass')) ?? [];
  const named = writes.filter(({ facts }) => name === undefined || facts.name === name || !facts.name);
  return new Pool(named.map((use) => ({ file: use.file, value: use.facts.value ?? UNKNOWN, passage: use })));
});

/** The writes that the class's `__set` gets. */
export function writesToMagic(services: Services, owner: ClassInfo): Use[] {
  return owner.family.flatMap((member) => {
    const writes = foreignWrites(services).get(member) ?? [];
    return writes.filter(({ facts }) => member.findField(facts.name)?.facts.visibility !== 'public');
  });
}

const foreignWrites = once(({ catalogue, inference }) => {
  const byClass = new Map<ClassInfo, Use[]>();
  for (const use of [...catalogue.foreignUses.values()].flat()) {
    if (use.facts.value === undefined || !mayHoldObjects(use.file, use.facts.value)) continue;
    for (const atom of inference.of(use.file, use.facts.receiver).atoms) append(byClass, atom.class, use);
  }
  return byClass;
});
