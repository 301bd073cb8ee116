import type { Token } from '../tokens.js';

interface Keyword {
  word: string;
  token: Token;
  next: Keyword | undefined;
}

const BUCKETS = 512;

function bucketOf(source: string, start: number, end: number): number {
  const first = source.charCodeAt(start) | 32;
  const last = source.charCodeAt(end - 1) | 32;
  return (first * 31 + last * 7 + (end - start) * 101) % BUCKETS;
}

/** Finds a keyword, in any letter case, without copying or lower-casing the word. */
export class KeywordTable {
  private readonly buckets: (Keyword | undefined)[] = new Array<undefined>(BUCKETS).fill(undefined);

  constructor(keywords: [word: string, token: Token][]) {
    for (const [word, token] of keywords) {
      const bucket = bucketOf(word, 0, word.length);
      this.buckets[bucket] = { word, token, next: this.buckets[bucket] };
    }
  }

  find(source: string, start: number, end: number): Token | undefined {
    const length = end - start;
    for (let keyword = this.buckets[bucketOf(source, start, end)]; keyword !== undefined; keyword = keyword.next) {
      const { word } = keyword;
      if (word.length !== length) continue;
      let same = 0;
      while (same < length && (source.charCodeAt(start + same) | 32) === (word.charCodeAt(same) | 32)) same++;
      if (same === length) return keyword.token;
    }
    return undefined;
  }
}
