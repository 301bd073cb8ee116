import type { DeclaredType } from '../../facts/facts.js';
import { partName, type TypeRef } from '../../facts/type-ref.js';
import type { Hierarchy } from '../../project/hierarchy.js';
import type { ClassInfo } from '../../project/model.js';
import { checked, type Demand } from './demand.js';

/** Whether a value can have passed and failed the type checks that lie between it and the sink. */

const MOST_CHECKS = 4;
const PASSED_BY_ARRAYS = ['array', 'iterable'];
/** A check for one of these may pass for an array, and may as well fail. */
const OPEN_TO_ARRAYS = ['mixed', 'callable'];
const OPEN_TO_OBJECTS = ['mixed', 'self', 'static', '&'];

export function admitsArray({ checks }: Demand): boolean {
  const passes = (name: string, passed: boolean): boolean =>
    PASSED_BY_ARRAYS.includes(name) || (passed && OPEN_TO_ARRAYS.includes(name));
  return !checks || checks.every(([passed, type]) => passed === type.some((part) => passes(partName(part), passed)));
}

export function admitsInstance(owner: ClassInfo, { checks }: Demand, hierarchy: Hierarchy): boolean {
  if (owner.facts.form === 'interface') return false;
  const passes = (name: string, passed: boolean): boolean => {
    if (name.startsWith('\\')) return owner.is(hierarchy.named(name));
    if (name === 'object') return true;
    if (name === 'iterable') return owner.isA('Traversable');
    if (name === 'callable') return passed && owner.findMethod('__invoke') !== undefined;
    return passed && OPEN_TO_OBJECTS.includes(name);
  };
  return !checks || checks.every(([passed, type]) => passed === type.some((part) => passes(partName(part), passed)));
}

/** What is demanded of a value before it passed or failed a check. */
export function behindCheck(demand: Demand, passed: boolean, type: TypeRef): Demand {
  const isNullCheck = !passed && type[0] === 'null';
  const hasRoom = (demand.checks?.length ?? 0) < MOST_CHECKS;
  const tells = demand.depth === 0 && demand.form === 'object' && hasRoom && !isNullCheck;
  return tells ? checked(demand, passed, type) : demand;
}

/** A search goes on behind a declared class only where that has too many subclasses to tell, and it still holds. */
export function withinClasses(demand: Demand, declared: DeclaredType | undefined): Demand {
  const namesClasses = declared?.ref.every((part) => part === 'null' || partName(part).startsWith('\\'));
  return declared && namesClasses && !demand.checks ? behindCheck(demand, true, declared.ref) : demand;
}
