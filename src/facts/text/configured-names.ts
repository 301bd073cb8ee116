import { cached } from '../../base/maps.js';
import { stemOf, type TextFile } from './references.js';

/** The keys and the words of a configuration file, whatever its format. */

export const CONFIGURATION_FILE = /\.(?:ya?ml|neon|xml|json|ini|toml|properties|conf|cfg)(?:\.dist)?$/i;

/** `key:`, `"key":`, `key =`, `<key>` and `name="key"`. */
const KEY = /\b(?:name|key)=["']([\w-]{1,80})|\b([A-Za-z_][\w-]{0,80})["']?[ \t]{0,9}[:=]|<([A-Za-z_][\w-]{0,80})/g;
const WORD = /[A-Za-z_][\w\\-]{0,200}/g;

export interface ConfiguredNames {
  /** The first offset of each key, by its stem. */
  keys: Map<string, number>;
  /** The first offset of each word, which may have a namespace. */
  words: Map<string, number>;
}

export function configuredNamesIn({ text }: TextFile): ConfiguredNames {
  const names: ConfiguredNames = { keys: new Map(), words: new Map() };
  const code = text.replace(/^[ \t]*[#;].*/gm, (comment) => ' '.repeat(comment.length));
  for (const { 1: attribute, 2: plain, 3: element = '', index } of code.matchAll(KEY)) {
    cached(names.keys, looseStemOf(attribute ?? plain ?? element), () => index);
  }
  for (const { 0: word, index } of code.matchAll(WORD)) cached(names.words, word.replaceAll('\\\\', '\\'), () => index);
  return names;
}

/** Like `stemOf`, and `first-name` is the same name too. */
export function looseStemOf(name: string): string {
  return stemOf(name.replaceAll('-', ''));
}
