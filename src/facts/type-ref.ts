/**
 * A declared or documented type, as a union. A part is a keyword (`int`), a class with its leading
 * backslash (`\App\Cart`), a template (`#T`), or a name with arguments: `['array', element]`,
 * `['\Collection', key, value]`, `['class-string', class]`, `['callable', result]`, `['&', a, b]`.
 */
export type TypeRef = TypePart[];
export type TypePart = string | [name: string, ...args: TypeRef[]];

export function partName(part: TypePart): string {
  return typeof part === 'string' ? part : part[0];
}

export function partArguments(part: TypePart): TypeRef[] {
  return typeof part === 'string' ? [] : (part.slice(1) as TypeRef[]);
}

/** PHP folds the case of ASCII letters only. */
export function lower(name: string): string {
  const folded = name.toLowerCase();
  if (folded === name || !/[\x80-\xff]/.test(name)) return folded;
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

const BACKSLASH = 0x5c;

/** V8 leaves compiled code for `lastIndexOf`, which takes longer than this loop. */
export function shortName(name: string): string {
  let start = name.length;
  while (start > 0 && name.charCodeAt(start - 1) !== BACKSLASH) start--;
  return name.slice(start);
}

export const ACCESSOR_PREFIX = /^(?:get|set|is|has)(?=.)/i;

const LETTER_G = 0x67;
const LETTER_I = 0x69;
const LETTER_S = 0x73;

/** Most names are ruled out by their first letter. */
export function hasAccessorPrefix(name: string): boolean {
  const first = name.length > 2 ? name.charCodeAt(0) | 32 : 0;
  return (first === LETTER_S || (first >= LETTER_G && first <= LETTER_I)) && ACCESSOR_PREFIX.test(name);
}

const NAME = /^\\?[A-Za-z_\x80-\xff][\w\\\x80-\xff]*$/;
const LONGEST_NAME = 200;

/** Whether the text could be the name of a class, a function or a member. */
export function isName(text: string): boolean {
  return text.length <= LONGEST_NAME && NAME.test(text);
}
