import { createRequire } from 'node:module';
import type * as Xml from 'htmlparser2';
import type * as Yaml from 'yaml';

/** YAML and XML as one kind of tree. Few files need it, so the parsers are loaded on first use. */

/** A key or an item of YAML, or an element or an attribute of XML. */
export interface Entry {
  /** Empty for an item of a list. An element's has no prefix. */
  name: string;
  offset: number;
  value?: string;
  /** What an element describes: the value of an attribute such as `name`. */
  subject?: string;
  /** An alias shares those of its anchor. */
  children: Entry[];
}

const load = createRequire(import.meta.url);
const SUBJECTS = ['name', 'class', 'id', 'field', 'property', 'namespace'];
/** Old readers in PHP took a bare `@service` or `%parameter%` and a lone backslash, and the parser reads past them. */
const TOLERATED: Yaml.ErrorCode[] = ['BAD_SCALAR_START', 'BAD_DQ_ESCAPE'];

/** Nothing for a text that does not parse. */
export function parseYaml(text: string): Entry | undefined {
  const yaml = load('yaml') as typeof Yaml;
  const anchors = new Map<string, Pick<Entry, 'value' | 'children'>>();
  const entryOf = (name: string, offset: number, node: unknown): Entry => {
    if (yaml.isAlias(node)) return { children: [], ...anchors.get(node.source), name, offset };
    const items = yaml.isCollection(node) ? node.items.flatMap((item) => entriesOf(item, offset)) : [];
    const entry = { name, offset, value: yaml.isScalar(node) ? node.source : undefined, children: [...new Set(items)] };
    if (yaml.isNode(node) && node.anchor) anchors.set(node.anchor, entry);
    return entry;
  };
  const entriesOf = (item: unknown, outer: number): Entry[] => {
    if (!yaml.isPair(item)) return [entryOf('', outer, item)];
    const { value: name = '' } = entryOf('', outer, item.key);
    const entry = entryOf(name, (yaml.isNode(item.key) ? item.key.range?.[0] : undefined) ?? outer, item.value);
    return name === '<<' ? entry.children.flatMap((merged) => (merged.name ? merged : merged.children)) : [entry];
  };

  // Offsets must hold. NEON indents with tabs.
  const source = text.replace(/^\xef\xbb\xbf/, '\n\n\n').replace(/^\t+/gm, (tabs) => ' '.repeat(tabs.length));
  try {
    const documents = yaml.parseAllDocuments(source, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
    if (documents.some(({ errors }) => errors.some(({ code }) => !TOLERATED.includes(code)))) return undefined;
    return { name: '', offset: 0, children: documents.flatMap(({ contents }) => entryOf('', 0, contents).children) };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Nothing for a text that leaves an element open. */
export function parseXml(text: string): Entry | undefined {
  const { Parser } = load('htmlparser2') as typeof Xml;
  const open: Entry[] = [{ name: '', offset: 0, children: [] }];
  const onopentag = (tag: string, attributes: Record<string, string>): void => {
    const offset = parser.startIndex;
    const children = Object.entries(attributes).map(([name, value]) => ({ name, offset, value, children: [] }));
    const subject = SUBJECTS.map((name) => attributes[name]).find(Boolean);
    const entry = { name: tag.slice(tag.indexOf(':') + 1), offset, subject, children };
    open.at(-1)?.children.push(entry);
    open.push(entry);
  };
  const parser = new Parser({ onopentag, onclosetag: () => open.pop() }, { xmlMode: true });
  parser.write(text);
  return open.length === 1 ? open[0] : undefined;
}

export function childrenNamed({ children }: Entry, names: RegExp): Entry[] {
  return children.filter(({ name }) => names.test(name));
}

export function valueOf({ children }: Entry, name: string): string | undefined {
  return children.find((child) => child.name === name)?.value;
}

/** At any depth, and each once. */
export function entriesIn({ children }: Entry): Entry[] {
  const entries = new Set(children);
  for (const entry of entries) for (const child of entry.children) entries.add(child);
  return [...entries];
}

/** What sections list: the keys below a key such as `fields`, or elements such as `<field name="title">`. */
export function listedIn(sections: Entry[]): Entry[] {
  return sections.flatMap((section) => (section.subject === undefined ? section.children : section));
}

export function nameOf({ subject, name }: Entry): string {
  return subject ?? name;
}

/** The names that the entry's sections list. */
export function namesUnder(entry: Entry, sections: RegExp): string[] {
  return listedIn(childrenNamed(entry, sections)).map(nameOf);
}
