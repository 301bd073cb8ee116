import { createRequire } from 'node:module';
import type { minVersion } from 'semver';
import { cached } from './maps.js';

/**
 * Composer's version constraints, translated to npm's ranges. A release counts together with its previews and its
 * fourth number, and a branch stands for every version that it may hold.
 */

/** Loads a dependency only in a run that needs it. */
const load = createRequire(import.meta.url);

const OR = /\s*\|\|?\s*/;
/** The code is that of the version before an alias. */
const ALIAS = /\s+as\s+[^\s,]+/g;
const TERM = /(?:([<>=!~^]+)\s*)?([^\s,]+)(?:\s+-\s+([^\s,]+))?/g;
const VERSION = /^v?(\d{1,14}(?:\.\d{1,14}){0,3})(\.[x*])?([-@a-z])?/i;
const NUMBERS = /\d+(?:\.\d+)*/;

interface Version {
  /** As many as are written. A branch such as `dev-main` has none, and neither has `*`. */
  numbers: number[];
  /** As in `1.2.*` and `1.2.x-dev`. */
  isWildcard: boolean;
  /** As in `1.2.3-beta` and `1.2.3@dev`. */
  hasStability: boolean;
}

const overlapping = new Map<string, boolean>();

/** Whether some version meets both. What cannot be read may be any version. */
export function overlap(first: string, second: string): boolean {
  return cached(overlapping, `${first}\n${second}`, () => intersection(rangesOf(first), rangesOf(second)).length > 0);
}

/** The number that a version starts with. A branch such as `dev-main` has none. */
export function majorOf(version: string): number | undefined {
  return versionOf(version).numbers[0];
}

/**
 * The constraint without the versions below the floor, such as `8.4`, and in the same style. One that would be left
 * with no version moves up to the floor.
 */
export function raisedTo(floor: string, constraint: string): string {
  if (!overlap(constraint, `<${floor}`)) return constraint;
  const alternatives = constraint.trim().split(OR);
  const lasting = alternatives.filter((alternative) => overlap(alternative, `>=${floor}`));
  const kept = lasting.length > 0 ? lasting : alternatives.slice(-1);
  const raised = kept.map((alternative) => raisedAlternative(floor, alternative));
  return [...new Set(raised)].join(OR.exec(constraint)?.[0]);
}

function raisedAlternative(floor: string, alternative: string): string {
  const raised = alternative.replace(TERM, (term: string, operator: string | undefined, low: string, high?: string) =>
    overlap(term, `<${floor}`) ? raisedTerm(floor, term, operator ?? '', low, high) : term,
  );
  return overlap(raised, `<${floor}`) ? `>=${floor} ${raised}` : raised;
}

function raisedTerm(floor: string, term: string, operator: string, low: string, high?: string): string {
  const { numbers, isWildcard } = versionOf(low);
  const [major = 0, minor = 0] = versionOf(floor).numbers;
  const reachesFloor = overlap(term, `>=${floor}`);
  if (operator === '!=' || operator === '<>') return term;
  if (operator.startsWith('<')) return reachesFloor ? term : `<${major}.${minor + 1}`;
  if (numbers.length === 0) return `>=${floor}`;
  // A wildcard cannot say "this minor version or a later one".
  if (isWildcard && numbers.length === 1) return `^${floor}`;
  const asManyNumbers = [major, minor, ...numbers.slice(2).fill(0)].join('.');
  const raised = term.replace(/^>(?!=)/, '>=').replace(NUMBERS, asManyNumbers);
  return high === undefined || reachesFloor ? raised : raised.replace(/\S+$/, floor);
}

/** Alternatives, each in npm's notation. */
function rangesOf(constraint: string): string[] {
  const alternatives = constraint.replace(ALIAS, '').split(OR);
  return alternatives.flatMap((alternative) => {
    const terms = Array.from(alternative.matchAll(TERM), ([, operator = '', low = '', high]) =>
      high === undefined ? termRanges(operator, versionOf(low)) : [hyphenRange(versionOf(low), versionOf(high))],
    );
    return terms.reduce(intersection, ['*']);
  });
}

function intersection(firsts: readonly string[], seconds: readonly string[]): string[] {
  const oldestIn = load('semver/ranges/min-version') as typeof minVersion;
  const pairs = firsts.flatMap((first) => seconds.map((second) => `${first} ${second}`));
  return pairs.filter((range) => oldestIn(range) !== null);
}

/** Composer fills a short version with zeros, where npm takes it for a wildcard. */
function termRanges(operator: string, version: Version): string[] {
  const { numbers, isWildcard, hasStability } = version;
  if (numbers.length === 0) return ['*'];
  const [major, minor = 0, patch = 0, build = 0] = numbers;
  const release = `${major}.${minor}.${patch}`;
  const isRelease = build === 0 && !hasStability;
  switch (operator) {
    case '^':
      return [`^${prefixOf(version)}`];
    case '~':
      // Only the last number that is written may rise.
      return [`>=${release} <=${numbers.slice(0, Math.max(numbers.length - 1, 1)).join('.')}`];
    case '>=':
    case '<=':
      return [operator + release];
    case '>':
      return [`${isRelease ? '>' : '>='}${release}`];
    case '<':
      return [`${build === 0 ? '<' : '<='}${release}`];
    case '!=':
    case '<>':
      return isRelease ? [`<${release}`, `>${release}`] : ['*'];
    default:
      return [isWildcard ? prefixOf(version) : release];
  }
}

function hyphenRange(low: Version, high: Version): string {
  return `>=${prefixOf(low)} <=${prefixOf(high)}`;
}

function prefixOf({ numbers }: Version): string {
  return numbers.slice(0, 3).join('.') || '*';
}

function versionOf(text: string): Version {
  const [, numbers, wildcard, stability] = VERSION.exec(text) ?? [];
  return { numbers: numbers?.split('.').map(Number) ?? [], isWildcard: !!wildcard, hasStability: !!stability };
}
