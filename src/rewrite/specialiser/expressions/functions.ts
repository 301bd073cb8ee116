import { words } from '../../../base/word-tables.js';
import { lower } from '../../../facts/type-ref.js';
import { concatenated, listOf, OtherName, type Known, type KnownArray } from '../values.js';

/** PHP's own functions, for arguments that are all known. */

function upper(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function ucfirst(text: string): string {
  return upper(text.charAt(0)) + text.slice(1);
}

export function lcfirst(text: string): string {
  return lower(text.charAt(0)) + text.slice(1);
}

function position(index: number): number | false {
  return index >= 0 && index;
}

function substring(text: string, start: number, length = Infinity): string {
  return text.slice(start).slice(0, length);
}

function ucwords(text: string, gaps = ' '): string {
  const startsWord = (at: number): boolean => at === 0 || gaps.includes(text.charAt(at - 1));
  return [...text].map((letter, at) => (startsWord(at) ? upper(letter) : letter)).join('');
}

/** Only for a format with one `%s` and no other directive. */
function sprintf(format: string, text: string | OtherName): Known | undefined {
  if (!/^[^%]*%s[^%]*$/.test(format)) return undefined;
  const [prefix, suffix] = format.split('%s');
  return concatenated(concatenated(prefix, text), suffix);
}

function pregMatch(pattern: string, text: string): number | undefined {
  const regex = regexOf(pattern);
  return regex && Number(regex.test(text));
}

function pregReplace(pattern: string, replacement: string, text: string): string | undefined {
  const isSimple = /^(?:[\w-]|[$\\]\d(?!\d))*$/.test(replacement);
  const regex = isSimple ? regexOf(pattern, 'g') : undefined;
  if (!regex) return undefined;
  // The callback's last two arguments are the offset and the whole text.
  return text.replace(regex, (...args: unknown[]) => withGroups(replacement, args.slice(0, -2)));
}

function withGroups(replacement: string, groups: unknown[]): string {
  return replacement.replace(/[$\\](\d)/g, (_, digit: string) => {
    const group = groups[Number(digit)];
    return typeof group === 'string' ? group : '';
  });
}

type Implementation = [parameters: RegExp, run: (...args: never[]) => Known | undefined];

/** Each with a pattern for its arguments: `s` for a string and `n` for a number. */
const ON_STRINGS = new Map<string, Implementation>(
  Object.entries<Implementation>({
    strtolower: [/^s$/, lower],
    strtoupper: [/^s$/, upper],
    ucfirst: [/^s$/, ucfirst],
    lcfirst: [/^s$/, lcfirst],
    ucwords: [/^ss?$/, ucwords],
    strlen: [/^s$/, (text: string) => text.length],
    substr: [/^snn?$/, substring],
    ltrim: [/^ss$/, (text: string, cut: string) => (cut === '_' ? text.replace(/^_+/, '') : undefined)],
    str_replace: [/^sss$/, (from: string, to: string, text: string) => (from ? text.split(from).join(to) : text)],
    str_starts_with: [/^ss$/, (text: string, part: string) => text.startsWith(part)],
    str_ends_with: [/^ss$/, (text: string, part: string) => text.endsWith(part)],
    str_contains: [/^ss$/, (text: string, part: string) => text.includes(part)],
    strpos: [/^ss$/, (text: string, part: string) => position(text.indexOf(part))],
    stripos: [/^ss$/, (text: string, part: string) => position(lower(text).indexOf(lower(part)))],
    sprintf: [/^ss$/, sprintf],
    preg_match: [/^ss$/, pregMatch],
    preg_replace: [/^sss$/, pregReplace],
  }),
);

/** A pattern from the part of PCRE that JavaScript reads the same way. */
export function regexOf(pattern: string, flags = ''): RegExp | undefined {
  const [, , body, modifiers = ''] = /^([/#~])((?:[\w^$|()?+*.[\]:<=!-]|\\[wdbB])+)\1(i?)$/.exec(pattern) ?? [];
  try {
    return body === undefined || /\[[\^]?[\]:]|\(\?<\w/.test(body) ? undefined : new RegExp(body, modifiers + flags);
  } catch {
    return undefined;
  }
}

/** The functions that compare two strings, and whether they ignore case. Only a result of 0 is known exactly. */
export const COMPARISONS: ReadonlyMap<string, boolean> = new Map([
  ['strcmp', false],
  ['strncmp', false],
  ['strcasecmp', true],
  ['strncasecmp', true],
]);

const TYPE_CHECKS = new Map<string, string[]>(
  Object.entries({
    is_null: ['null'],
    is_bool: ['boolean'],
    is_int: ['number'],
    is_integer: ['number'],
    is_float: [],
    is_object: [],
    is_string: ['string'],
    is_array: ['array'],
    is_iterable: ['array'],
    is_scalar: ['boolean', 'number', 'string'],
  }),
);

function typeName(value: Known): string {
  if (value === null) return 'null';
  if (value instanceof Map) return 'array';
  return value instanceof OtherName ? 'string' : typeof value;
}

function typeLetter(value: Known): string {
  if (typeof value === 'string') return 's';
  return typeof value === 'number' ? 'n' : '?';
}

const RESPELLINGS = words('strtolower strtoupper ucfirst lcfirst ucwords substr ltrim str_replace preg_replace');

export function applyFunction(name: string, args: Known[]): Known | undefined {
  const [first, second] = args;
  if (first === undefined) return undefined;
  const accepted = TYPE_CHECKS.get(name);
  if (accepted) return accepted.includes(typeName(first));
  if (name === 'is_numeric' && (first === null || first instanceof Map)) return false;
  if (first instanceof Map) return args.every((arg) => arg instanceof Map) ? onArrays(name, args) : undefined;
  if (name === 'sprintf' && args.length === 2 && typeof first === 'string' && second instanceof OtherName) {
    return sprintf(first, second);
  }
  if (args.some((arg) => arg instanceof OtherName)) {
    return RESPELLINGS.has(name) ? new OtherName('', '', false) : undefined;
  }
  const [parameters, run] = ON_STRINGS.get(name) ?? [];
  const given = args.map(typeLetter).join('');
  return parameters?.test(given) ? run?.(...(args as never[])) : undefined;
}

function onArrays(name: string, arrays: KnownArray[]): Known | undefined {
  const [first] = arrays;
  const isList = arrays.every((array) => [...array.keys()].every((key) => typeof key === 'number'));
  if (name === 'array_merge') return isList ? listOf(arrays.flatMap((array) => [...array.values()])) : undefined;
  if (!first || arrays.length > 1) return undefined;
  if (name === 'count' || name === 'sizeof') return first.size;
  if (name === 'array_keys') return listOf(first.keys());
  if (name === 'array_values') return listOf(first.values());
  return name === 'array_flip' ? flipped(first) : undefined;
}

function flipped(array: KnownArray): KnownArray | undefined {
  const result: KnownArray = new Map();
  for (const [key, value] of array) {
    if (typeof value !== 'string') return undefined;
    result.set(value, key);
  }
  return result;
}
