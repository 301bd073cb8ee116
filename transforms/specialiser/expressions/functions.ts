import { lower } from '../../../src/facts/type-ref.js';
import { listOf, OtherName, type Known } from '../values.js';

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

type Implementation = [parameters: RegExp, run: (...args: never[]) => Known | undefined];

/** Each with a pattern for its arguments: `s` for a string and `n` for a number. */
const ON_STRINGS = new Map<string, Implementation>(
  Object.entries<Implementation>({
    strtolower: [/^s$/, lower],
    strtoupper: [/^s$/, upper],
    ucfirst: [/^s$/, ucfirst],
    lcfirst: [/^s$/, lcfirst],
    ucwords: [
      /^ss?$/,
      (text: string, gaps: string = ' ') =>
        [...text]
          .map((letter, at) => (at === 0 || gaps.includes(text.charAt(at - 1)) ? upper(letter) : letter))
          .join(''),
    ],
    strlen: [/^s$/, (text: string) => text.length],
    substr: [/^snn?$/, substring],
    ltrim: [/^ss$/, (text: string, cut: string) => (cut === '_' ? text.replace(/^_+/, '') : undefined)],
    str_replace: [/^sss$/, (from: string, to: string, text: string) => (from ? text.split(from).join(to) : text)],
    str_starts_with: [/^ss$/, (text: string, part: string) => text.startsWith(part)],
    str_ends_with: [/^ss$/, (text: string, part: string) => text.endsWith(part)],
    str_contains: [/^ss$/, (text: string, part: string) => text.includes(part)],
    strpos: [/^ss$/, (text: string, part: string) => position(text.indexOf(part))],
    stripos: [/^ss$/, (text: string, part: string) => position(lower(text).indexOf(lower(part)))],
    sprintf: [
      /^ss$/,
      (format: string, text: string) => (/^[^%]*%s[^%]*$/.test(format) ? format.split('%s').join(text) : undefined),
    ],
    preg_match: [/^ss$/, (pattern: string, text: string) => regexOf(pattern) && Number(regexOf(pattern)?.test(text))],
    preg_replace: [
      /^sss$/,
      (pattern: string, by: string, text: string) => {
        const regex = /^(?:[\w-]|[$\\]\d(?!\d))*$/.test(by) ? regexOf(pattern, 'g') : undefined;
        return (
          regex &&
          text.replace(regex, (...groups: unknown[]) =>
            by.replace(/[$\\](\d)/g, (_, at: string) =>
              Number(at) < groups.length - 2 ? ((groups[Number(at)] as string | undefined) ?? '') : '',
            ),
          )
        );
      },
    ],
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
  return value === null
    ? 'null'
    : value instanceof Map
      ? 'array'
      : value instanceof OtherName
        ? 'string'
        : typeof value;
}

const RESPELLINGS = new Set([
  'strtolower',
  'strtoupper',
  'ucfirst',
  'lcfirst',
  'ucwords',
  'substr',
  'ltrim',
  'str_replace',
  'preg_replace',
]);

export function applyFunction(name: string, args: Known[]): Known | undefined {
  const [first, second] = args;
  if (first === undefined) return undefined;
  const accepted = TYPE_CHECKS.get(name);
  if (accepted) return accepted.includes(typeName(first));
  if (name === 'is_numeric' && (first === null || first instanceof Map)) return false;
  if (first instanceof Map) return args.every((arg) => arg instanceof Map) ? onArrays(name, args) : undefined;
  if (
    name === 'sprintf' &&
    typeof first === 'string' &&
    second instanceof OtherName &&
    args.length === 2 &&
    /^[^%]*%s[^%]*$/.test(first)
  ) {
    const [prefix = '', suffix = ''] = first.split('%s');
    return new OtherName(prefix + second.prefix, second.suffix + suffix, second.exact);
  }
  if (args.some((arg) => arg instanceof OtherName)) {
    return RESPELLINGS.has(name) ? new OtherName('', '', false) : undefined;
  }
  const [parameters, run] = ON_STRINGS.get(name) ?? [];
  const given = args.map((arg) => (typeof arg === 'string' ? 's' : typeof arg === 'number' ? 'n' : '?')).join('');
  return parameters?.test(given) ? run?.(...(args as never[])) : undefined;
}

function onArrays(name: string, arrays: Extract<Known, Map<unknown, unknown>>[]): Known | undefined {
  const [first] = arrays;
  const isList = arrays.every((array) => [...array.keys()].every((key) => typeof key === 'number'));
  if (name === 'array_merge') return isList ? listOf(arrays.flatMap((array) => [...array.values()])) : undefined;
  if (!first || arrays.length > 1) return undefined;
  if (name === 'count' || name === 'sizeof') return first.size;
  if (name === 'array_keys') return listOf(first.keys());
  if (name === 'array_values') return listOf(first.values());
  const isFlippable = name === 'array_flip' && [...first.values()].every((value) => typeof value === 'string');
  return isFlippable ? new Map([...first].map(([key, value]) => [value as string, key])) : undefined;
}
