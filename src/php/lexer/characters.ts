/** PHP's character classes. They differ from JavaScript's: a no-break space (0xa0) is a letter. */
export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const QUOTE = 39;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const STAR = 42;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const COLON = 58;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const QUESTION = 63;
export const UPPER_B = 66;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const BACKTICK = 96;
export const LOWER_B = 98;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

/** The character at `offset`, or 0 past the end, where `charCodeAt` would make V8 drop its fast code. */
export function codeAt(source: string, offset: number): number {
  return offset < source.length ? source.charCodeAt(offset) : 0;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isLabelStart(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code >= 128;
}

const LABEL_PARTS = Uint8Array.from({ length: 128 }, (_, code) => Number(isLabelStart(code) || isDigit(code)));

export function isLabelPart(code: number): boolean {
  return code >= 128 || LABEL_PARTS[code] === 1;
}

export function isLineBreak(code: number): boolean {
  return code === LF || code === CR;
}

export function isWhitespace(code: number): boolean {
  return code === SPACE || code === LF || code === TAB || code === CR;
}

export function labelEnd(source: string, from: number): number {
  let offset = from;
  while (offset < source.length && isLabelPart(source.charCodeAt(offset))) offset++;
  return offset;
}

/** Skips spaces and tabs. */
export function blanksEnd(source: string, from: number): number {
  let offset = from;
  while (codeAt(source, offset) === SPACE || codeAt(source, offset) === TAB) offset++;
  return offset;
}

/** Skips one LF, CR or CRLF, if there is one. */
export function lineBreakEnd(source: string, offset: number): number {
  const code = codeAt(source, offset);
  if (code === CR && codeAt(source, offset + 1) === LF) return offset + 2;
  return isLineBreak(code) ? offset + 1 : offset;
}

export function hasLineBreak(text: string): boolean {
  return text.includes('\n') || text.includes('\r');
}
