import type { Docblock } from '../../src/php/docblock.js';
import { trimBlank } from '../../src/php/lines.js';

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
