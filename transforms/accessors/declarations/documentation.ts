import { shortName } from '../../../src/facts/type-ref.js';
import { hasTag, RETIRING_TAGS } from '../../../src/guards/annotations.js';
import { printDocblock, readDocblock, splitType, type Docblock, type DocTag } from '../../../src/php/docblock.js';
import { trimBlank } from '../../../src/php/lines.js';
import type { Span } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';
import { addParagraph, commentLines, docTypeParts, isSharper } from '../../../src/rewrite/declarations/doc-text.js';
import { capitalised, isNews, newsIn, onlyRestates, paragraphsOf } from '../../../src/rewrite/declarations/prose.js';

/** Moves what accessors say in docblocks and comments onto their property. */

/** Tags about the method as a method, or that would switch on a framework if they stood on a property. */
const METHOD_TAGS = [
  /^(?:psalm|phpstan|phan)-(?!internal$)/,
  /^(?:params?|param-.*|returns?|throws?|exception|pure|impure|mutation-free|template.*|assert.*|no-named-arguments)$/,
  /^(?:inherit[dD]oc|override|access|static|final|abstract|public|required|inject|var|uses|covers|[A-Z\\].*)$/,
  /^(?:codeCoverageIgnore.*|noinspection|infection-.*|phpcs.*|suppress.*)$/,
];

/** A comment that only silences an analyser is about the method's lines. */
const SUPPRESSION = /^\W*@(?:phpstan-ignore|psalm-suppress|phan-suppress)/;

/** Some docblocks describe the keys of an array between braces, in `@type` lines. */
const KEY_LIST = /^\{\n([^]*)\n[ \t]*\}$/;
/** A tag that is indented within another must not become a tag itself. */
const WRAPPED_LINE = /\n[ \t]+(?![ \t@])/g;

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
  /** The text of the constructor's `@param` tag, if it is promoted. */
  parameterTag?: string;
  /** It overrides a property that is documented as `float`. */
  inheritsFloat: boolean;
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
  const paragraphs: string[] = [];
  for (const accessor of accessors) {
    addProse(paragraphs, merged, accessor, property, source);
    addTags(merged, accessor, accessors, property, source);
  }
  for (const paragraph of paragraphs) addParagraph(merged, paragraph);
  const lead = accessors
    .filter((accessor) => removed.includes(accessor))
    .flatMap((accessor) => {
      const known = knownOf(merged, accessor, property);
      return lostComments(accessor, hooked.includes(accessor), source).filter((text) => !onlyRestates(text, known));
    })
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
  return [...around, ...within].filter((text) => !SUPPRESSION.test(text));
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

function docblockOf(accessor: Method, source: SourceText): Docblock {
  const doc = accessor.facts.accessor?.doc;
  return doc ? readDocblock(source(accessor, doc)) : { prose: '', tags: [] };
}

/** The texts that a reader of the property has before them anyway. */
function knownOf({ prose, tags }: Docblock, { facts, owner }: Method, property: DocumentedProperty): string[] {
  return [
    property.name,
    facts.name,
    shortName(owner.name),
    property.type ?? '',
    property.parameterTag ?? '',
    prose,
    ...tags.map(({ text }) => text),
  ];
}

/** Adds to `paragraphs` what the accessor's docblock says beyond them and the property's own. */
function addProse(
  paragraphs: string[],
  own: Docblock,
  accessor: Method,
  property: DocumentedProperty,
  source: SourceText,
): void {
  const { prose, tags } = docblockOf(accessor, source);
  const known = knownOf(own, accessor, property);
  const valueTag = tags.findLast(({ name }) => name === (accessor.facts.parameters.length > 0 ? 'param' : 'return'));
  const [, rest] = splitType(valueTag?.text ?? '');
  const unnamed = rest.replace(/^\$\w+[ \t-]*/, '');
  const description = trimBlank(unnamed.replace(KEY_LIST, '$1').replace(WRAPPED_LINE, '\n'));
  const add = (text: string, isSummary: boolean): void => {
    const news = newsIn(text, isSummary, [...known, ...paragraphs]);
    if (!news) return;
    // "The delay in seconds" takes the place of "The delay."
    const covered = paragraphs.findIndex((earlier) => !isNews(earlier, [...known, news]));
    if (covered < 0) paragraphs.push(news);
    else paragraphs[covered] = news;
  };
  paragraphsOf(prose).forEach((text, position) => add(text, position === 0));
  add(capitalised(description), true);
}

/** Tags of which a property has one, whatever each accessor says in it. */
const SINGLE_TAGS = ['since', 'deprecated', 'internal', 'api'];

function addTags(
  merged: Docblock,
  accessor: Method,
  accessors: Method[],
  property: DocumentedProperty,
  source: SourceText,
): void {
  const { tags } = docblockOf(accessor, source);
  const type = documentedType(accessor, tags, property, source);
  if (type) mergeType(merged, type, accessor.facts.parameters.length === 0, property);
  for (const tag of tags.filter((candidate) => suitsProperty(candidate, accessors))) {
    const isSingle = SINGLE_TAGS.includes(tag.name);
    const twin = merged.tags.find(({ name, text }) => name === tag.name && (isSingle || text === tag.text));
    if (!twin) merged.tags.push(tag);
    else if (tag.name !== 'since' && isNews(tag.text, [twin.text, property.name])) {
      twin.text = isNews(twin.text, [tag.text, property.name])
        ? `${twin.text.replace(/\.$/, '')}; ${tag.text}`
        : tag.text;
    }
  }
}

/** The property gets one `@var`. What a getter promised its callers wins over a vaguer type. */
function mergeType({ tags }: Docblock, type: string, isResult: boolean, { parameterTag }: DocumentedProperty): void {
  const [tag, ...others] = tags.filter(({ name }) => /^(?:\w+-)?var$/.test(name));
  const [written] = splitType(tag?.text ?? parameterTag ?? '');
  if ((tag ?? written) && (others.length > 0 || !isResult || !isSharper(type, written))) return;
  if (tag) tag.text = type + tag.text.slice(written.length);
  else tags.unshift({ name: 'var', text: type });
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
  // An `int` passes for a `float` as a method's result, and not as a property's type.
  if (property.inheritsFloat && /^int(?:eger)?$/.test(type)) return undefined;
  const parts = (text: string): string =>
    docTypeParts(text)
      .filter((part) => part !== 'null')
      .join('|');
  return parts(type) === parts(property.type ?? '') ? undefined : type;
}
