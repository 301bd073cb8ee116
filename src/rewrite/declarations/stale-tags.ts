import { shortName } from '../../facts/type-ref.js';
import { activeAnnotation } from '../../guards/annotations.js';
import { printDocblock, readDocblock, splitType, type Docblock } from '../../php/docblock.js';
import { trimBlank } from '../../php/lines.js';
import type { ClassInfo, Field } from '../../project/model.js';
import { addParagraph, docTypeParts } from './doc-text.js';
import type { PropertySite } from './planned-property.js';
import { capitalised, newsIn } from './prose.js';

/** Tags of a field that its new declaration repeats or contradicts. */

const READONLY_TAG = /^(?:psalm-|phpstan-|phan-)?(?:read-?only(?:-allow-private-mutation)?|allow-private-mutation)$/i;

/** The docblock without them; undefined if it has none. `type` is the declared type as it will be written. */
export function withoutStaleTags(lines: string[], site: PropertySite, type: string | undefined): string[] | undefined {
  const { field, writable, isDeclaredElsewhere } = site;
  // The docblock of a group speaks for all its names.
  if (lines.length === 0 || !field || field.facts.layout?.group || isDeclaredElsewhere) return undefined;
  const doc = readDocblock(lines.join('\n'));
  const count = doc.tags.length;
  if (writable === 'public' && field.facts.visibility !== 'public') {
    doc.tags = doc.tags.filter(({ name }) => !READONLY_TAG.test(name));
  }
  // A framework that reads the field's annotations may read `@var` with them.
  if (type && !field.facts.type && !activeAnnotation(field.facts)) dropNeedlessType(doc, type, field);
  return doc.tags.length === count ? undefined : printDocblock(doc);
}

/** What `@var int The delay` says beyond the type stays, as prose. */
function dropNeedlessType(doc: Docblock, type: string, { facts, owner }: Field): void {
  const [tag, ...others] = doc.tags.filter((candidate) => candidate.name === 'var');
  const [written, rest] = splitType(tag?.text ?? '');
  if (!tag || others.length > 0 || !isNeedless(partsOf(written, owner), partsOf(type, owner))) return;
  doc.tags = doc.tags.filter((other) => other !== tag);
  const description = capitalised(trimBlank(rest.replace(/^\$\w+[ \t-]*/, '').replace(/\n[ \t]+/g, '\n')));
  if (newsIn(description, false, [facts.name, type, doc.prose])) addParagraph(doc, description);
}

function partsOf(type: string, { name }: ClassInfo): string[] {
  const spelt = type.replace(/[\w\\]*\\/g, '').replace(/\bself\b/g, shortName(name));
  return docTypeParts(spelt.replaceAll(' ', ''));
}

const SIMPLE_TYPES = new Set(['array', 'bool', 'float', 'int', 'null', 'string']);

/** The declared type is proven, so a tag that names other simple types is wrong or vaguer. */
function isNeedless(documented: string[], declared: string[]): boolean {
  if (documented.join() === declared.join() || documented.join() === 'mixed') return true;
  const isSimple = [...documented, ...declared].every((part) => SIMPLE_TYPES.has(part));
  return isSimple && documented.some((part) => !declared.includes(part));
}
