import { printDocblock, readDocblock, splitType, type Docblock, type DocTag } from '../../../src/php/docblock.js';
import { trimBlank } from '../../../src/php/lines.js';
import type { Span } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';
import { addParagraph, commentLines, docTypeParts } from '../../declarations/doc-text.js';

/** Moves what accessors say in docblocks and comments onto their property. */

const FILLER = new Set([
  ...'get gets set sets return returns retrieve retrieves fetch fetches getter setter accessor'.split(' '),
  ...'for the a an of this its current new value property method to'.split(' '),
]);
/** Tags about the method as a method, or that would switch on a framework if they stood on a property. */
const METHOD_TAGS = [
  /^(?:psalm-|phpstan-)?(?:param|return|pure|mutation-free|template.*|assert.*)$/,
  /^(?:inherit[dD]oc|access|static|final|abstract|required|inject|codeCoverageIgnore|[A-Z\\].*)$/,
];

type SourceText = (method: Method, span: Span) => string;

function words(text: string): string[] {
  return text
    .replace(/([a-z0-9])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z0-9\x80-\xff]+/)
    .filter(Boolean);
}

/** "Returns the name." says nothing that `$name` does not. */
function restatesName(text: string, names: string[]): boolean {
  const known = new Set(names.flatMap((name) => [name.toLowerCase(), ...words(name)]));
  return /^\{?@inheritdoc\}?$/i.test(text) || words(text).every((word) => FILLER.has(word) || known.has(word));
}

/** Drops an opening such as "Sets the name." */
function withoutBoilerplate(paragraph: string, names: string[]): string {
  const opening = /^(?:\{?@|(?:[gs]et(?:s|ter)?|returns?|retrieves?|fetch(?:es)?)\b)[^.]*(?:\.[ \n]+|\.?$)/i.exec(
    paragraph,
  )?.[0];
  return opening !== undefined && restatesName(trimBlank(opening), names) ? paragraph.slice(opening.length) : paragraph;
}

export interface Documentation {
  /** Absent when the property's own docblock already says it all. */
  doc?: string[];
  /** Comments that go above it. */
  lead: string[];
}

export interface DocumentedProperty {
  name: string;
  /** Its docblock today. */
  doc?: string;
  /** Its declared type as it will be written. */
  type?: string;
  /** Its constructor's docblock gives its type. */
  hasDocType: boolean;
}

/** `removed` are the accessors whose comments would be lost; the docblocks of all are merged, once. */
export function document(
  property: DocumentedProperty,
  accessors: Method[],
  removed: Method[],
  hooked: Method[],
  source: SourceText,
): Documentation {
  const merged: Docblock = property.doc ? readDocblock(property.doc) : { prose: '', tags: [] };
  const before = JSON.stringify(merged);
  merged.tags = merged.tags.filter(({ name, text }) => name !== 'access' || text === 'public');
  for (const accessor of accessors) mergeDocblock(merged, accessor, property, source);
  const lead = accessors
    .filter((accessor) => removed.includes(accessor))
    .flatMap((accessor) => lostComments(accessor, hooked.includes(accessor), source))
    .flatMap(commentLines);
  // A docblock among the comments would become the property's own.
  return {
    doc: JSON.stringify(merged) === before ? undefined : printDocblock(merged),
    lead: lead.map((line) => line.replace(/^\/\*\*(?!\/)/, '/*')),
  };
}

/** The comments that would go with a removed accessor. Those in its body move with it where it becomes a hook. */
function lostComments(method: Method, isHooked: boolean, source: SourceText): string[] {
  const { comments = [], body } = method.facts.accessor ?? {};
  const around = comments.map((span) => source(method, span)).filter((text) => !/^(?:\/\/|#) *end\b/i.test(text));
  const within = isHooked || !body ? [] : body.comments.map((span) => source(method, span));
  return [...around, ...within];
}

function says({ prose, tags }: Docblock, text: string): boolean {
  const all = [prose, ...tags.map((tag) => tag.text)].join(' ');
  return words(all).join(' ').includes(words(text).join(' '));
}

function capitalised(sentence: string): string {
  return sentence.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}

/** Adds to `merged` what the accessor's docblock says beyond it. */
function mergeDocblock(merged: Docblock, accessor: Method, property: DocumentedProperty, source: SourceText): void {
  const { accessor: layout, name, parameters } = accessor.facts;
  const { prose, tags } = layout?.doc ? readDocblock(source(accessor, layout.doc)) : { prose: '', tags: [] };
  const names = [property.name, name, accessor.owner.name];
  for (const text of prose.split(/\n{2,}/)) {
    const paragraph = withoutBoilerplate(trimBlank(text), names);
    if (!says(merged, paragraph)) addParagraph(merged, paragraph);
  }

  const valueTag = tags.findLast((tag) => tag.name === (parameters.length > 0 ? 'param' : 'return'));
  const [taggedType, rest] = splitType(valueTag?.text ?? '');
  const description = trimBlank(rest.replace(/^\$\w+[ \t-]*/, '').replace(/\n[ \t]+/g, '\n'));
  const hasType = property.hasDocType || merged.tags.some((tag) => /^(?:\w+-)?var$/.test(tag.name));
  const type = hasType ? undefined : documentedType(accessor, tags, property, source);
  const isNews = !restatesName(description, names) && !says(merged, description);
  // What a tag says of the value follows the prose as it did before, or is the prose where there is none.
  const staysOnTag = isNews && merged.prose !== '' && !hasType && taggedType !== '';
  if (isNews && !staysOnTag) addParagraph(merged, capitalised(description));
  if (type ?? staysOnTag) {
    const remark = staysOnTag ? ` ${description.replaceAll('\n', '\n     ')}` : '';
    merged.tags.unshift({ name: 'var', text: `${type ?? taggedType}${remark}` });
  }

  for (const tag of tags) {
    const isThere = merged.tags.some(
      (other) => other.name === tag.name && (other.text === tag.text || tag.name === 'since'),
    );
    if (!isThere && !METHOD_TAGS.some((pattern) => pattern.test(tag.name))) merged.tags.push(tag);
  }
}

/** The accessor's type, where it tells more than the property's declaration. */
function documentedType(
  accessor: Method,
  tags: DocTag[],
  property: DocumentedProperty,
  source: SourceText,
): string | undefined {
  const [parameter] = accessor.facts.parameters;
  const tag = tags.findLast(({ name }) => name.replace(/^(?:psalm|phpstan)-/, '') === (parameter ? 'param' : 'return'));
  const declared = parameter ? parameter.type : accessor.facts.returnType;
  const isUntyped = property.type === undefined || property.type === 'mixed';
  const type = (tag && splitType(tag.text)[0]) || (declared && isUntyped ? source(accessor, declared) : undefined);
  if (!type || accessor.facts.templates || type === '$this' || type === 'mixed') return undefined;
  const parts = (text: string): string =>
    docTypeParts(text)
      .filter((part) => part !== 'null')
      .join('|');
  return parts(type) === parts(property.type ?? '') ? undefined : type;
}
