import { readDocblock, splitType, type DocTag } from '../../../php/docblock.js';
import type { Span } from '../../../php/nodes.js';
import type { Setting } from '../../facts.js';
import type { TypeRef } from '../../type-ref.js';
import { recordAnnotationOptions } from '../state/literals.js';
import { mentionAccessorsIn } from '../state/mentions.js';
import { isPlainName } from '../state/providers.js';
import type { Surroundings } from '../state/scope.js';
import { parseDocType } from './doc-types.js';
import { docblockSettings } from './settings.js';

/** What a docblock tells the index. */
export interface Docs {
  /** By variable name; a `@var` without one is under the empty string. */
  variables: Map<string, TypeRef>;
  returns?: TypeRef;
  templates: string[];
  extended: TypeRef;
  tagged: [member: string, type: TypeRef][];
  annotations: string[];
  settings: Setting[];
  /** What each tag that names a provider says. */
  providers: string[];
}

/** Tags that only people and static analysers read, so a method named in one need not stay. */
const DESCRIPTIVE = new Set([
  'author',
  'category',
  'copyright',
  'covers',
  'deprecated',
  'example',
  'group',
  'inheritdoc',
  'inheritDoc',
  'internal',
  'license',
  'link',
  'note',
  'package',
  'see',
  'since',
  'subpackage',
  'testdox',
  'throws',
  'ticket',
  'todo',
  'uses',
  'version',
  'warning',
]);
const TELLING_TAG = /(?:^|[^{\w])@(?!author\b|throws\b|see\b|inheritdoc\b)/i;
const NO_DOCS = emptyDocs();

function emptyDocs(): Docs {
  return {
    variables: new Map(),
    returns: undefined,
    templates: [],
    extended: [],
    tagged: [],
    annotations: [],
    settings: [],
    providers: [],
  };
}

export function readDocs(around: Surroundings, doc: Span | undefined, outerTemplates = around.templates): Docs {
  const { recorder, names } = around;
  const comment = doc ? recorder.text(doc) : '';
  if (!doc || !TELLING_TAG.test(comment)) return NO_DOCS;
  const docs = emptyDocs();
  const { tags } = readDocblock(comment);
  for (const { name, text } of tags) {
    if (name.includes('template') && /^(?:\w+-)?template(?:-covariant|-contravariant)?$/.test(name)) {
      docs.templates = [...new Set([...docs.templates, splitType(text)[0]])];
    }
  }
  const isTemplate = (name: string): boolean => docs.templates.includes(name) || outerTemplates.includes(name);
  const parse = (text: string): TypeRef =>
    parseDocType(text, (name) => (isTemplate(name) ? `#${name}` : `\\${names.class(name)}`));

  for (const { name, text } of analysersLast(tags)) {
    const [type, rest] = splitType(text);
    const variable = /^&?(?:\.\.\.)?\$([\w\x80-\xff]+)/.exec(rest);
    switch (name.replace(/^(?:psalm|phpstan|template)-/, '')) {
      case 'var':
      case 'param':
      case 'global': {
        // Some editors wrote the variable first: `@var $cart Cart`.
        const written = type || splitType(rest.replace(/^[^ \t]*[ \t]*/, ''))[0];
        if (written && (variable || name.endsWith('var'))) docs.variables.set(variable?.[1] ?? '', parse(written));
        break;
      }
      case 'return':
        if (type) docs.returns = parse(type);
        break;
      case 'extends':
      case 'implements':
      case 'use':
        docs.extended.push(...parse(type));
        break;
      case 'template':
      case 'covariant': {
        const bound = splitType(/^(?:of|as)\s+(.*)/.exec(rest)?.[1] ?? '')[0];
        if (bound) docs.extended.push([`#${type}`, parse(bound)]);
        break;
      }
      case 'property':
      case 'property-read':
      case 'property-write':
        if (variable?.[1] && type) docs.tagged.push([variable[1], parse(type)]);
        break;
      case 'method': {
        const method = /^(\w+)[ \t]*\(/.exec(rest);
        if (method?.[1]) docs.tagged.push([`${method[1].toLowerCase()}()`, parse(type)]);
        break;
      }
      default:
        readAnnotation(around, docs, name, text, doc.start);
    }
  }
  return docs;
}

/** A tag that gives no type. A framework may read it, and call the methods that it names. */
function readAnnotation(around: Surroundings, docs: Docs, name: string, text: string, offset: number): void {
  const isDescriptive = DESCRIPTIVE.has(name);
  if (/^[A-Z\\]/.test(name)) docs.annotations.push(around.names.class(name));
  else if (!isDescriptive || name === 'deprecated' || name === 'internal') docs.annotations.push(`@${name}`);
  if (isDescriptive) return;
  if (/^[A-Z\\]/.test(name)) docs.settings.push(...docblockSettings(around, around.names.class(name), text));
  if (around.vocabulary.namesProvider(`@${name}`)) {
    const provider = text.trim().replace(/\(\)$/, '');
    docs.providers.push(provider);
    if (isPlainName(provider)) return around.recorder.mention('provider', provider, offset);
  }
  mentionAccessorsIn(around.recorder, text, offset);
  recordAnnotationOptions(around, text, offset);
}

/** A `@psalm-` or `@phpstan-` tag is more exact than the plain one, so it is read last and wins. */
function analysersLast(tags: DocTag[]): DocTag[] {
  const rank = ({ name }: DocTag): number => Number(name.startsWith('psalm-') || name.startsWith('phpstan-'));
  return tags.sort((a, b) => rank(a) - rank(b));
}
