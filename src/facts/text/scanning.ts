/** Scans that the readers share. Each is linear in the text, whatever the text holds. */

const LONGEST_LOOK = 120;
const LONGEST_CHAIN = 4;

/**
 * The text with each stretch from an opener to its closer turned to spaces. An opener that is never closed hides
 * nothing.
 */
export function withoutComments(text: string, opener: string, closer: string): string {
  let result = '';
  let done = 0;
  for (let start = text.indexOf(opener); start >= 0; start = text.indexOf(opener, done)) {
    const end = text.indexOf(closer, start + opener.length);
    if (end < 0) break;
    result += text.slice(done, start) + ' '.repeat(end + closer.length - start);
    done = end + closer.length;
  }
  return result + text.slice(done);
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

/** The last name of a chain such as `$page->getStories()` or `page.stories`, with a dot in front if it is a member. */
export function lastStep(chain: string): string {
  const names = chain.split(/\W+/).filter(Boolean);
  return `${names.length > 1 ? '.' : ''}${names.at(-1) ?? ''}`;
}

/** The same for the chain that ends just before the offset. */
export function stepBefore(text: string, offset: number): string {
  const name = nameBefore(text, offset);
  const before = textBefore(text, offset);
  const isMember = /[.>]/.test(before.charAt(before.lastIndexOf(name) - 1));
  return isMember ? `.${name}` : name;
}

/** The name, then each name that loops and assignments take it from. */
export function originsOf(name: string, aliases: ReadonlyMap<string, string>): string[] {
  const origins: string[] = [];
  for (let next: string | undefined = name; next && origins.length < LONGEST_CHAIN; next = aliases.get(next)) {
    origins.push(next);
  }
  return origins;
}
