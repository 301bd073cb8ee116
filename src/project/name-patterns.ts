import { cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import type { ClassInfo, SourceFile } from './model.js';

const ANY = ['*'];
const MOST_STEPS = 200;

interface ClassResolver {
  resolve(name: string, file?: SourceFile): ClassInfo;
}

/** The names that a computed member name can be, with `*` for any text. */
export function namePatterns(classes: ClassResolver, origin: SourceFile, name: Value): string[] {
  const patterns = new Set<string>();
  const seen = new Set<string>();
  const pending: [file: SourceFile, value: Value, depth: number][] = [[origin, name, 0]];
  for (const [file, value, depth] of pending) {
    const key = `${file.path} ${value} ${depth}`;
    if (seen.has(key)) continue;
    if (seen.add(key).size > MOST_STEPS) return ANY;
    const term = file.term(value);
    switch (term[0]) {
      case 'string':
        patterns.add(term[1]);
        break;
      case 'union':
      case 'array':
      case 'tuple':
        for (const inner of term.slice(1) as Value[]) {
          pending.push([file, inner, term[0] === 'union' ? depth : depth - 1]);
        }
        break;
      case 'element':
      case 'offset':
      case 'item':
        pending.push([file, term[1], depth + 1]);
        break;
      case 'passed':
      case 'is':
      case 'isNot':
      case 'documented':
        pending.push([file, term[1], depth]);
        break;
      case 'constant': {
        const className = file.term(term[1]);
        const owner = className[0] === 'className' ? classes.resolve(className[1], file) : undefined;
        const constant = owner?.facts.constants?.find(([constantName]) => constantName === term[2]);
        if (!owner || !constant) return ANY;
        pending.push([owner.file, constant[1], depth]);
        break;
      }
      case 'global':
        if (term[1] === 'exposed') return ANY;
        break;
      default:
        if (term[0] === 'type' && term[1].length === 1 && term[1][0] === 'int') patterns.add('0');
        else if (term[0] !== 'type' || term[1][0] !== 'null') return ANY;
    }
  }
  return patterns.size > 0 ? [...patterns] : ANY;
}

/** For a pattern that is held against many names. */
export function matcherFor(pattern: string): (name: string) => boolean {
  const [head = '', ...middle] = pattern.split('*');
  const tail = middle.pop();
  if (tail === undefined) return (name) => name === pattern;
  return (name) =>
    name.length >= head.length + tail.length &&
    name.endsWith(tail) &&
    name.startsWith(head) &&
    middle.every((piece) => name.includes(piece));
}

const matchers = new Map<string, (name: string) => boolean>();
const MOST_MATCHERS = 1000;

export function matchesPattern(pattern: string, name: string): boolean {
  if (pattern === '*' || !pattern.includes('*')) return pattern === '*' || name === pattern;
  if (matchers.size > MOST_MATCHERS) matchers.clear();
  return (matchers.get(pattern) ?? cached(matchers, pattern, () => matcherFor(pattern)))(name);
}
