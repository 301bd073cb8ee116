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
    seen.add(key);
    if (seen.size > MOST_STEPS) return ANY;
    const term = file.term(value);
    switch (term[0]) {
      case 'string':
        patterns.add(term[1]);
        break;
      case 'union':
      case 'array':
      case 'tuple': {
        const [kind, ...members] = term;
        for (const member of members) pending.push([file, member, kind === 'union' ? depth : depth - 1]);
        break;
      }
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
        const constant = constantValue(classes, file, term[1], term[2]);
        if (!constant) return ANY;
        pending.push([...constant, depth]);
        break;
      }
      case 'global':
        if (term[1] === 'exposed') return ANY;
        break;
      case 'type':
        if (term[1].length === 1 && term[1][0] === 'int') patterns.add('0');
        else if (term[1][0] !== 'null') return ANY;
        break;
      default:
        return ANY;
    }
  }
  return patterns.size > 0 ? [...patterns] : ANY;
}

function constantValue(
  classes: ClassResolver,
  file: SourceFile,
  className: Value,
  name: string,
): [SourceFile, Value] | undefined {
  const term = file.term(className);
  if (term[0] !== 'className') return undefined;
  const owner = classes.resolve(term[1], file);
  const constant = owner.facts.constants?.find(([other]) => other === name);
  return constant && [owner.file, constant[1]];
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
    middle.every((part) => name.includes(part));
}

const matchers = new Map<string, (name: string) => boolean>();
const MOST_MATCHERS = 1000;

export function matchesPattern(pattern: string, name: string): boolean {
  if (pattern === '*') return true;
  if (!pattern.includes('*')) return name === pattern;
  if (matchers.size > MOST_MATCHERS) matchers.clear();
  const matches = matchers.get(pattern) ?? cached(matchers, pattern, () => matcherFor(pattern));
  return matches(name);
}
