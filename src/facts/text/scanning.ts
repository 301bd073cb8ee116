/** Scans that the readers share. Each is linear in the text, whatever the text holds. */

const LONGEST_LOOK = 120;

/** A stretch of a template in which the engine looks for no other: a comment, or a block that it leaves as it is. */
export interface Stretch {
  /** Has no capturing group. */
  opener: RegExp;
  closer: string;
  /** Whether this content may still run. */
  mayRun?: (content: string) => boolean;
}

/** Gives a text with its stretches turned to spaces. An opener that is never closed hides nothing. */
export function blanking(stretches: readonly Stretch[]): (text: string) => string {
  const openers = stretches.map(({ opener }) => `(${opener.source})`).join('|');
  return (text) => {
    const search = new RegExp(openers, 'g');
    const unclosed = new Set<Stretch>();
    let result = '';
    let done = 0;
    for (let match = search.exec(text); match; match = search.exec(text)) {
      const { 0: opener, index: start } = match;
      const stretch = stretches[match.indexOf(opener, 1) - 1];
      if (!stretch || unclosed.has(stretch)) continue;
      const closer = text.indexOf(stretch.closer, search.lastIndex);
      if (closer < 0) {
        unclosed.add(stretch);
        continue;
      }
      const content = text.slice(search.lastIndex, closer);
      search.lastIndex = closer + stretch.closer.length;
      if (stretch.mayRun?.(content)) continue;
      result += text.slice(done, start) + ' '.repeat(search.lastIndex - start);
      done = search.lastIndex;
    }
    return result + text.slice(done);
  };
}

function isWordByte(code: number): boolean {
  const isDigit = code >= 0x30 && code <= 0x39;
  const isLetter = (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;
  return isLetter || isDigit || code === 0x5f || code >= 0x80;
}

/** The name that ends just before the offset, past blanks, `?` and `()`. */
export function nameBefore(text: string, offset: number): string {
  const limit = Math.max(0, offset - LONGEST_LOOK);
  let end = offset;
  while (end > limit && ' \t\r\n?()'.includes(text.charAt(end - 1))) end--;
  let start = end;
  while (start > limit && isWordByte(text.charCodeAt(start - 1))) start--;
  return text.slice(start, end);
}

export function textBefore(text: string, offset: number): string {
  return text.slice(Math.max(0, offset - LONGEST_LOOK), offset);
}

export function textAfter(text: string, offset: number): string {
  return text.slice(offset, offset + LONGEST_LOOK);
}

/** `page.getStories` for the `$page->getStories()` that ends just before the offset. */
export function chainBefore(text: string, offset: number): string {
  const before = textBefore(text, offset)
    .replace(/\(\)|\?/g, '')
    .replaceAll('->', '.')
    .trimEnd();
  let start = before.length;
  while (start > 0 && (before[start - 1] === '.' || isWordByte(before.charCodeAt(start - 1)))) start--;
  return before.slice(start);
}
