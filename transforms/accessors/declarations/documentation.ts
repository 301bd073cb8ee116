import { printDocblock, readDocblock, splitType, type Docblock, type DocTag } from '../../../src/php/docblock.js';
import { trimBlank } from '../../../src/php/lines.js';
import type { Span } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';

/** Moves what accessors say in docblocks and comments onto their property. */

const FILLER = new Set(
  'get gets set sets return returns retrieve retrieves fetch fetches getter setter accessor for the a an of this its current new value property method to'.split(
    ' ',
  ),
);
/** Tags about the method as a method, or that would switch on a framework if they stood on a property. */
const METHOD_TAGS =
  /^(?:(?:psalm-|phpstan-)?(?:param|return|pure|mutation-free|template.*|assert.*)|inherit[dD]oc|access|static|final|abstract|required|inject|codeCoverageIgnore|[A-Z\\].*)$/;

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
  source: (method: Method, span: Span) => string,
): Documentation {
  const merged: Docblock = property.doc ? readDocblock(property.doc) : { prose: '', tags: [] };
  const before = JSON.stringify(merged);
  merged.tags = merged.tags.filter(({ name, text }) => name !== 'access' || text === 'public');
  const says = (text: string): boolean =>
    words([merged.prose, ...merged.tags.map((tag) => tag.text)].join(' '))
      .join(' ')
      .includes(words(text).join(' '));
  for (const accessor of accessors) {
    const { accessor: layout, name } = accessor.facts;
    const { prose, tags } = layout?.doc ? readDocblock(source(accessor, layout.doc)) : { prose: '', tags: [] };
    const names = [property.name, name, accessor.owner.name];
    const isNews = (text: string): boolean => !restatesName(text, names) && !says(text);
    for (const paragraph of prose.split(/\n{2,}/).map((text) => withoutBoilerplate(trimBlank(text), names))) {
      if (!says(paragraph)) merged.prose += `${merged.prose ? '\n\n' : ''}${paragraph}`;
    }
    const valueTag = tags.findLast((tag) => tag.name === (accessor.facts.parameters.length > 0 ? 'param' : 'return'));
    const [taggedType, rest] = splitType(valueTag?.text ?? '');
    const description = trimBlank(rest.replace(/^\$\w+[ \t-]*/, '').replace(/\n[ \t]+/g, '\n'));
    const hasType = property.hasDocType || merged.tags.some((tag) => /^(?:\w+-)?var$/.test(tag.name));
    const type = hasType ? undefined : documentedType(accessor, tags, property, source);
    // What a tag says of the value follows the prose as it did before, or is the prose where there is none.
    const staysOnTag = isNews(description) && merged.prose !== '' && !hasType && taggedType !== '';
    if (isNews(description) && !staysOnTag) {
      merged.prose += `${merged.prose ? '\n\n' : ''}${description.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase())}`;
    }
    if (type ?? staysOnTag) {
      merged.tags.unshift({
        name: 'var',
        text: `${type ?? taggedType}${staysOnTag ? ` ${description.replaceAll('\n', '\n     ')}` : ''}`,
      });
    }
    for (const tag of tags.filter((candidate) => !METHOD_TAGS.test(candidate.name))) {
      if (!merged.tags.some((other) => other.name === tag.name && (other.text === tag.text || tag.name === 'since'))) {
        merged.tags.push(tag);
      }
    }
  }
  const comments = (accessor: Method): Span[] => [
    ...(removed.includes(accessor)
      ? (accessor.facts.accessor?.comments ?? []).filter((span) => !/^(?:\/\/|#) *end\b/i.test(source(accessor, span)))
      : []),
    ...(removed.includes(accessor) && !hooked.includes(accessor)
      ? (accessor.facts.accessor?.body?.comments ?? [])
      : []),
  ];
  const lead = accessors.flatMap((accessor) =>
    comments(accessor).flatMap((span) =>
      source(accessor, span)
        .split('\n')
        .map(trimBlank)
        .map((line) => (line.startsWith('*') ? ` ${line}` : line)),
    ),
  );
  // A docblock among the comments would become the property's own.
  return {
    doc: JSON.stringify(merged) === before ? undefined : printDocblock(merged),
    lead: lead.map((line) => line.replace(/^\/\*\*(?!\/)/, '/*')),
  };
}

/** The accessor's type, where it tells more than the property's declaration. */
function documentedType(
  accessor: Method,
  tags: DocTag[],
  property: DocumentedProperty,
  source: (method: Method, span: Span) => string,
): string | undefined {
  const [parameter] = accessor.facts.parameters;
  const tag = tags.findLast(({ name }) => name.replace(/^(?:psalm|phpstan)-/, '') === (parameter ? 'param' : 'return'));
  const declared = parameter ? parameter.type : accessor.facts.returnType;
  const isUntyped = property.type === undefined || property.type === 'mixed';
  const type = (tag && splitType(tag.text)[0]) || (declared && isUntyped ? source(accessor, declared) : undefined);
  const parts = (text: string): string =>
    text
      .replace(/^\?(.*)/, '$1|null')
      .replace(/\b(bool|int)(?:ean|eger)\b/g, '$1')
      .split('|')
      .filter((part) => part !== 'null')
      .sort()
      .join('|');
  return type &&
    !accessor.facts.templates &&
    type !== '$this' &&
    type !== 'mixed' &&
    parts(type) !== parts(property.type ?? '')
    ? type
    : undefined;
}
