import { shortName } from '../../../src/facts/type-ref.js';
import { hasTag, RETIRING_TAGS } from '../../../src/guards/annotations.js';
import { printDocblock, readDocblock, splitType, type Docblock, type DocTag } from '../../../src/php/docblock.js';
import { trimBlank } from '../../../src/php/lines.js';
import type { Span } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';
import { addParagraph, commentLines, docTypeParts } from '../../declarations/doc-text.js';
import { capitalised, newsIn, paragraphsOf } from './prose.js';

/** Moves what accessors say in docblocks and comments onto their property. */

/** Tags about the method as a method, or that would switch on a framework if they stood on a property. */
const METHOD_TAGS = [
  /^(?:psalm|phpstan|phan)-(?!internal$)/,
  /^(?:params?|param-.*|returns?|throws?|exception|pure|impure|mutation-free|template.*|assert.*|no-named-arguments)$/,
  /^(?:inherit[dD]oc|override|access|static|final|abstract|public|required|inject|var|uses|covers|[A-Z\\].*)$/,
  /^(?:codeCoverageIgnore.*|noinspection|infection-.*|phpcs.*|suppress.*)$/,
];

const VAGUE_TYPES = new Set(['array', 'iterable', 'callable', 'string', 'int', 'mixed', 'null']);

type SourceText = (method: Method, span: Span) => string;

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
  for (const tag of merged.tags) tag.text = tag.text.replace(`$_${property.name}`, () => `$${property.name}`);
  for (const accessor of accessors) mergeDocblock(merged, accessor, accessors, property, source);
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

function suitsProperty({ name, text }: DocTag, accessors: Method[]): boolean {
  if (RETIRING_TAGS.includes(`@${name}`)) {
    return accessors.every((accessor) => hasTag(accessor, `@${name}`) || accessor.facts.visibility !== 'public');
  }
  // A getter and a setter that refer to each other would have the property refer to itself.
  const target = /^(?:(?:self|static|\$this)(?:::|->))?(\w+)(?:\(\))?$/.exec(text)?.[1];
  const isOwn = ({ facts, owner }: Method): boolean =>
    facts.name === target || text.replace('()', '') === `${shortName(owner.name)}::${facts.name}`;
  if (name === 'see' && accessors.some(isOwn)) return false;
  return !METHOD_TAGS.some((pattern) => pattern.test(name));
}

/** Adds to `merged` what the accessor's docblock says beyond it. */
function mergeDocblock(
  merged: Docblock,
  accessor: Method,
  accessors: Method[],
  property: DocumentedProperty,
  source: SourceText,
): void {
  const { accessor: layout, name, parameters } = accessor.facts;
  const { prose, tags } = layout?.doc ? readDocblock(source(accessor, layout.doc)) : { prose: '', tags: [] };
  const names = [property.name, name, shortName(accessor.owner.name), property.type ?? ''];
  const known = (): string[] => [...names, merged.prose, ...merged.tags.map((tag) => tag.text)];
  paragraphsOf(prose).forEach((text, position) => {
    const paragraph = newsIn(text, position === 0, known());
    if (paragraph) addParagraph(merged, paragraph);
  });

  const valueTag = tags.findLast((tag) => tag.name === (parameters.length > 0 ? 'param' : 'return'));
  const [, rest] = splitType(valueTag?.text ?? '');
  const description = trimBlank(rest.replace(/^\$\w+[ \t-]*/, '').replace(/\n[ \t]+/g, '\n'));
  const hasType = property.hasDocType || merged.tags.some((tag) => /^(?:\w+-)?var$/.test(tag.name));
  const type = hasType ? undefined : documentedType(accessor, tags, property, source);
  const remark = newsIn(capitalised(description), true, known());
  if (remark) addParagraph(merged, remark);
  if (type) merged.tags.unshift({ name: 'var', text: type });
  if (hasType && parameters.length === 0) sharpenVar(merged, documentedType(accessor, tags, property, source));

  for (const tag of tags) {
    const isThere = merged.tags.some(
      (other) => other.name === tag.name && (other.text === tag.text || tag.name === 'since'),
    );
    if (!isThere && suitsProperty(tag, accessors)) merged.tags.push(tag);
  }
}

/** `@var array` gives way to a getter's `list<Track>`. */
function sharpenVar({ tags }: Docblock, returned: string | undefined): void {
  const [tag, ...others] = tags.filter(({ name }) => /^(?:\w+-)?var$/.test(name));
  if (!tag || others.length > 0 || !returned || !/[<[{(-]/.test(returned)) return;
  const [written] = splitType(tag.text);
  const isVague = docTypeParts(written).every((part) => VAGUE_TYPES.has(part));
  if (isVague) tag.text = returned + tag.text.slice(written.length);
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
