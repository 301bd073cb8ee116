import type { ClassInfo, Field, FunctionInfo } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { namesOf } from '../names.js';
import type { Services } from '../services.js';

/**
 * How far a sink looks: at the `value`; into arrays and public properties as `walk` does, or as `json` does; into what
 * is `stored` by `serialize()`; at all that is `public`, the results of methods too; or into `everything`.
 */
export type Traversal = 'value' | 'walk' | 'json' | 'stored' | 'public' | 'everything';

/** The method through which the class decides what the sink gets of it. */
export function chosenState(owner: ClassInfo, traversal: Traversal): FunctionInfo | undefined {
  if (traversal === 'json') return owner.isA('JsonSerializable') ? owner.findMethod('jsonserialize') : undefined;
  const method = traversal === 'stored' ? (owner.findMethod('__serialize') ?? owner.findMethod('__sleep')) : undefined;
  return method?.file.origin === 'builtin' ? undefined : method;
}

/** The fields that a `__sleep` may list. */
export function listedBy({ file, facts }: FunctionInfo, services: Services): (field: Field) => boolean {
  const patterns = refusesSerialisation({ file, facts }) ? [] : namesOf(services, file, facts.returns);
  return (field) => patterns.some((pattern) => matchesPattern(pattern, field.facts.name));
}

/** A `__sleep` or the like that only throws. */
export function refusesSerialisation({ file, facts }: Pick<FunctionInfo, 'file' | 'facts'>): boolean {
  const returned = file.term(facts.returns);
  return !facts.abstract && returned[0] === 'union' && returned.length === 1;
}
