import type { Term, Value } from '../facts/facts.js';
import { partName, type TypeRef } from '../facts/type-ref.js';
import type { SourceFile } from '../project/model.js';

/** Whether a term is the value being followed. */
export type Origin = (term: Term) => boolean;

const DEEPEST = 2;

/** The depths within the origin at which the value lies. A negative one means that the value is an array around it. */
export function depthsOf(file: SourceFile, start: Value, origin: Origin): number[] {
  const depths = new Set<number>();
  const seen = new Set<number>();
  const pending: [value: Value, depth: number][] = [[start, 0]];
  for (const [value, depth] of pending) {
    const key = value * 8 + depth;
    if (Math.abs(depth) > DEEPEST || seen.has(key)) continue;
    seen.add(key);
    const term = file.term(value);
    if (origin(term)) depths.add(depth);
    switch (term[0]) {
      case 'union':
      case 'array':
      case 'tuple': {
        const [kind, ...operands] = term;
        for (const inner of operands) pending.push([inner, kind === 'union' ? depth : depth - 1]);
        break;
      }
      case 'element':
      case 'offset':
      case 'item':
        pending.push([term[1], depth + 1]);
        break;
      case 'is':
        if (leavesOpen(term[2], depth)) pending.push([term[1], depth]);
        break;
      case 'passed':
      case 'copy':
      case 'isNot':
      case 'documented':
      case 'classOf':
      case 'reflector':
      case 'reflected':
        pending.push([term[1], depth]);
        break;
      default:
    }
  }
  return [...depths];
}

/** A value that has passed for a class is used through that class's contract, and a scalar is no object. */
function leavesOpen(check: TypeRef, depth: number): boolean {
  return check
    .map(partName)
    .some((name) => name === 'object' || (depth > 0 && (name === 'array' || name === 'iterable')));
}
