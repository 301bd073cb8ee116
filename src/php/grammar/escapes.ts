import { SyntaxFault } from '../syntax-fault.js';

const ESCAPE = /\\(?:[nrtvef\\$"`]|([0-7]{1,3})|[xX]([0-9A-Fa-f]{1,2})|u\{([0-9A-Fa-f]+)\})/g;
const CONTROL: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', v: '\v', e: '\x1b', f: '\f' };

export function unescapeSingleQuoted(text: string): string {
  return text.includes('\\') ? text.replace(/\\([\\'])/g, '$1') : text;
}

/** Only the string's own delimiter can be escaped, and a heredoc has none. `offset` places an error. */
export function unescapeInterpolated(text: string, delimiter: string, offset: number): string {
  if (!text.includes('\\')) return text;
  return text.replace(ESCAPE, (whole, octal?: string, hex?: string, unicode?: string): string => {
    if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8) & 0xff);
    if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
    if (unicode !== undefined) return utf8(parseInt(unicode, 16), offset);
    const letter = whole.charAt(1);
    if (letter === '"' || letter === '`') return letter === delimiter ? letter : whole;
    return CONTROL[letter] ?? letter;
  });
}

/** PHP encodes a surrogate like any other code point, which `Buffer` would replace. */
function utf8(point: number, offset: number): string {
  if (point > 0x10ffff) throw new SyntaxFault('code point too large in a \\u escape', offset);
  const tail = (shift: number): number => 0x80 | ((point >> shift) & 0x3f);
  if (point < 0x80) return String.fromCharCode(point);
  if (point < 0x800) return String.fromCharCode(0xc0 | (point >> 6), tail(0));
  if (point < 0x10000) return String.fromCharCode(0xe0 | (point >> 12), tail(6), tail(0));
  return String.fromCharCode(0xf0 | (point >> 18), tail(12), tail(6), tail(0));
}
