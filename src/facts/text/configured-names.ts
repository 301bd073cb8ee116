import { cached } from '../../base/maps.js';
import { shortName } from '../type-ref.js';
import { stemOf, type TextFile } from './references.js';

/** The keys and the words of a configuration file, whatever its format. */

export const CONFIGURATION_FILE = /\.(?:ya?ml|neon|xml|json|ini|toml|properties|conf|cfg)(?:\.dist)?$/i;

/** `key:`, `"key":`, `key =`, `<key>` and `name="key"`. */
const KEY = /\b(?:name|key)=["']([\w-]{1,80})|\b([A-Za-z_][\w-]{0,80})["']?[ \t]{0,9}[:=]|<([A-Za-z_][\w-]{0,80})/g;
const WORD = /[A-Za-z_][\w\\-]{0,200}/g;

/** The first offset of each key, by its stem. */
export function configuredKeysIn(file: TextFile): Map<string, number> {
  const offsets = new Map<string, number>();
  for (const { 1: attribute, 2: plain, 3: element = '', index } of codeOf(file).matchAll(KEY)) {
    const key = attribute ?? plain ?? element;
    if (!offsets.has(key)) offsets.set(key, index);
  }
  const stems = new Map<string, number>();
  for (const [key, offset] of offsets) cached(stems, looseStemOf(key), () => offset);
  return stems;
}

/** The words that end in one of the names. They may have a namespace. */
export function wordsEndingIn(names: Pick<Set<string>, 'has'>, file: TextFile): Set<string> {
  const words: string[] = codeOf(file).match(WORD) ?? [];
  return new Set(words.filter((word) => names.has(shortName(word))).map(unescaped));
}

/** The first offset of each word. */
export function configuredWordsIn(file: TextFile): Map<string, number> {
  const words = new Map<string, number>();
  for (const { 0: word, index } of codeOf(file).matchAll(WORD)) cached(words, unescaped(word), () => index);
  return words;
}

function codeOf({ text }: TextFile): string {
  return text.replace(/^[ \t]*[#;].*/gm, (comment) => ' '.repeat(comment.length));
}

function unescaped(word: string): string {
  return word.replaceAll('\\\\', '\\');
}

/** Like `stemOf`, and `first-name` is the same name too. */
export function looseStemOf(name: string): string {
  return stemOf(name.replaceAll('-', ''));
}
