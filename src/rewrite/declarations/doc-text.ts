import type { Docblock } from '../../php/docblock.js';
import { trimBlank } from '../../php/lines.js';

export function addParagraph(doc: Docblock, paragraph: string): void {
  doc.prose += doc.prose ? `\n\n${paragraph}` : paragraph;
}

/** The alternatives of a written type, in one spelling and order. */
export function docTypeParts(type: string): string[] {
  return type
    .replace(/^\?(.*)/, '$1|null')
    .replace(/\b(bool|int)(?:ean|eger)\b/g, '$1')
    .split('|')
    .sort();
}

/** The lines of a comment without their indentation, to be printed elsewhere. */
export function commentLines(comment: string): string[] {
  return comment
    .split('\n')
    .map(trimBlank)
    .map((line) => (line.startsWith('*') ? ` ${line}` : line));
}

/** A docblock of one line, with its frame on lines of its own. */
export function onSeveralLines(doc: string[]): string[] {
  const [only, ...others] = doc;
  return only && others.length === 0 ? ['/**', ` * ${only.slice('/** '.length, -' */'.length)}`, ' */'] : doc;
}

const VAGUE_TYPE = /^(?:array|iterable|callable|string|int|mixed|object|null|mixed\[\]|array<mixed>)$/;

/** Whether the type adds to the other: `list<Track>` to `array` or `Track[]`, `Collection<Track>` to `Collection`. */
export function isSharper(type: string, other: string): boolean {
  if (!/[<[{(-]/.test(type)) return false;
  const plain = type.replaceAll('\\', '');
  return docTypeParts(other.replaceAll('\\', '')).every((part) => {
    const [, element] = /^(\w+)\[\]$/.exec(part) ?? [];
    if (VAGUE_TYPE.test(part)) return true;
    if (element) return new RegExp(`[<, ]${element}>(?:\\|null)?$`).test(plain);
    return /^\w+$/.test(part) && new RegExp(`\\b${part}[<(]`).test(plain);
  });
}
