import { isUtf8 } from 'node:buffer';
import { asBytes } from './latin1.js';

/**
 * A file's name is any bytes. Where those are not UTF-8, each stands in a path as a character of private use, from
 * U+EF80 to U+EFFF. That is valid text in a report or a journal, and leads back to the same bytes.
 */

const OFFSET = 0xef00;
const STAND_IN = /[\uef80-\uefff]/g;

export function hasRawBytes(path: string): boolean {
  return path.search(STAND_IN) >= 0;
}

export function pathFrom(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (latin1) => {
    const run = Buffer.from(latin1, 'latin1');
    const text = run.toString();
    return isUtf8(run) && !hasRawBytes(text) ? text : String.fromCharCode(...Array.from(run, (byte) => OFFSET + byte));
  });
}

export function bytesOfPath(path: string): Buffer {
  const asLatin1 = (character: string): string =>
    hasRawBytes(character) ? String.fromCharCode(character.charCodeAt(0) - OFFSET) : asBytes(character);
  return Buffer.from(Array.from(path, asLatin1).join(''), 'latin1');
}

/** For a person: `caf\xe9.php`. */
export function withRawBytesShown(text: string): string {
  return text.replace(STAND_IN, (character) => `\\x${bytesOfPath(character).toString('hex')}`);
}
