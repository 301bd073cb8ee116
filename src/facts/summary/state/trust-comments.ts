import type { Span } from '../../../php/nodes.js';
import type { TrustComment } from '../../facts.js';

export const TRUST_TAG = '@hookshift-trust';

/** The tag starts a line of the comment, so prose that speaks of it is none. */
const TAGGED = /^[ \t*/#]*@hookshift-trust(?![\w-]):?(.*?)(?:\*\/)?$/m;
const OPEN_TAG = /<\?(?:php|=)/;

/** A comment beside code speaks for that line. One on a line of its own speaks for the next line of code. */
export function trustComments(
  source: string,
  comments: readonly Span[],
  lineAt: (offset: number) => number,
): TrustComment[] | undefined {
  if (!source.includes(TRUST_TAG)) return undefined;
  const ends = new Map(comments.map(({ start, end }) => [start, end]));
  const found = comments.flatMap(({ start, end }): TrustComment[] => {
    const match = TAGGED.exec(source.slice(start, end));
    if (!match) return [];
    const why = (match[1] ?? '').trim();
    const line = lineAt(start + match.index);
    if (followsCode(source, start)) return [{ line, first: lineAt(start), last: lineAt(start), why }];
    const code = nextCode(source, end, ends);
    return [{ line, first: lineAt(code), last: lineAt(afterAttributes(source, code, ends)), why }];
  });
  return found.length > 0 ? found : undefined;
}

function followsCode(source: string, offset: number): boolean {
  const lineStart = Math.max(source.lastIndexOf('\n', offset), source.lastIndexOf('\r', offset)) + 1;
  return source.slice(lineStart, offset).replace(OPEN_TAG, '').trim() !== '';
}

/** `ends` gives the end of each comment by its start. */
function nextCode(source: string, start: number, ends: ReadonlyMap<number, number>): number {
  let offset = start;
  while (ends.has(offset) || /\s/.test(source.charAt(offset))) offset = ends.get(offset) ?? offset + 1;
  return offset;
}

/** A declaration's line is the one after its attributes. */
function afterAttributes(source: string, start: number, ends: ReadonlyMap<number, number>): number {
  let offset = start;
  while (source.startsWith('#[', offset)) {
    let depth = 0;
    do {
      offset++;
      depth += Number(source[offset] === '[') - Number(source[offset] === ']');
    } while (depth > 0 && offset < source.length);
    offset = nextCode(source, offset + 1, ends);
  }
  return Math.min(offset, source.length);
}
