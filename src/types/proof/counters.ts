import { SMALL_INT, type Term, type Value } from '../../facts/facts.js';
import { isWrite, usesIn, type SourceFile, type Use } from '../../project/model.js';
import type { TermTypes } from '../term-types.js';
import { constantsOn } from '../type.js';

/**
 * Whether the operation moves a count by a small step, which no program does often enough to overflow. An argument,
 * a result or another field is no count: it may be `PHP_INT_MAX`.
 */
export function isCounting(types: TermTypes, file: SourceFile, term: Extract<Term, { 0: 'arithmetic' }>): boolean {
  const [, operator, left, right] = term;
  const steps = (from: Value, by: Value): boolean => isSmall(by, false) && isSmall(from, true);
  return operator === '++' || (isSum(operator) && (steps(left, right) || steps(right, left)));

  /** For a count, the field itself or an earlier sum will do, whose own proof says whether it is an integer. */
  function isSmall(value: Value, isCount: boolean, seen = new Set<Value>()): boolean {
    if (value === SMALL_INT) return true;
    // A step that depends on itself may double each time.
    if (seen.has(value)) return isCount;
    seen.add(value);
    const part = file.term(value);
    const all = (...values: Value[]): boolean => values.every((inner) => isSmall(inner, isCount, seen));
    switch (part[0]) {
      case 'union':
        return all(...(part.slice(1) as Value[]));
      case 'passed':
      case 'is':
      case 'isNot':
      case 'documented':
        return all(part[1]);
      case 'constant':
        return types
          .of(file, part[1])
          .atoms.flatMap((atom) => constantsOn(atom, part[2]))
          .every(([, constant]) => constant === SMALL_INT);
      case 'arithmetic':
        return isCount || (isSum(part[1]) && all(part[2], part[3]));
      case 'property':
        return isCount && isStoredBack(file.uses[part[1]] as Use);
      default:
        return false;
    }
  }
}

/** As in `$this->depth += 1` and `$this->depth = $parent->depth + 1`. */
function isStoredBack({ facts, scope }: Use): boolean {
  return usesIn(scope).some((other) => other.facts.name === facts.name && isWrite(other));
}

function isSum(operator: string): boolean {
  return operator === '+' || operator === '-';
}
