import type { TextFile } from './references.js';
import { blanking } from './scanning.js';

const withoutXmlComments = blanking([{ opener: /<!--/, closer: '-->' }]);

/** Outlines configuration files, without parsing them in full. */

export interface Configuration {
  file: TextFile;
  /** NEON counts as YAML. */
  format: 'yaml' | 'xml';
  /** The text, with its comments turned to spaces. */
  code: string;
}

/** A key of a YAML file. */
export interface YamlEntry {
  key: string;
  offset: number;
  indent: number;
  /** Its first line. */
  line: string;
  /** With all the lines below it. */
  body: string;
  parent: YamlEntry | undefined;
  children: YamlEntry[];
}

export interface XmlElement {
  name: string;
  offset: number;
  /** The text of its attributes. */
  attributes: string;
  /** Up to the next element that was asked for. */
  body: string;
}

/** Only entries near the top describe a class, which also bounds how often a line is read. */
const DEEPEST_ENTRY = 3;
const YAML_KEY = /^([ \t]*)['"]?([\w\\.@-]+)['"]?:.*/gm;

/** Only a whole line is taken for a comment, since a `#` further on may stand in a string. */
export function yamlOf(file: TextFile): Configuration {
  return { file, format: 'yaml', code: file.text.replace(/^[ \t]*#.*/gm, (comment) => ' '.repeat(comment.length)) };
}

export function xmlOf(file: TextFile): Configuration {
  return { file, format: 'xml', code: withoutXmlComments(file.text) };
}

/** The entries near the top, each after those within it. */
export function yamlEntries({ code }: Configuration): YamlEntry[] {
  const entries: YamlEntry[] = [];
  const open: YamlEntry[] = [];
  const close = (indent: number, end: number): void => {
    for (let entry = open.at(-1); entry && entry.indent >= indent; entry = open.at(-1)) {
      open.pop();
      entry.body = code.slice(entry.offset, end);
      if (open.length <= DEEPEST_ENTRY) entries.push(entry);
    }
  };
  for (const { 0: line, 1: blanks = '', 2: written = '', index: offset } of code.matchAll(YAML_KEY)) {
    close(blanks.length, offset);
    const key = written.replaceAll('\\\\', '\\');
    const entry: YamlEntry = { key, offset, indent: blanks.length, line, body: '', parent: open.at(-1), children: [] };
    entry.parent?.children.push(entry);
    open.push(entry);
  }
  close(0, code.length);
  return entries;
}

/** The outermost entries whose key is a class's name. */
export function classEntries(configuration: Configuration): YamlEntry[] {
  if (configuration.format !== 'yaml' || !/^['"\\]{0,2}[A-Z]/m.test(configuration.code)) return [];
  return yamlEntries(configuration).filter(({ parent }) => !parent);
}

/** The elements by these names, which are given as `one|other`. */
export function xmlElements({ format, code }: Configuration, names: string): XmlElement[] {
  if (format !== 'xml') return [];
  const matches = [...code.matchAll(new RegExp(String.raw`<(?:\w{1,20}:)?(${names})\s([^<>]*)>`, 'g'))];
  return matches.map(({ 1: name = '', 2: attributes = '', index: offset }, position) => {
    return { name, offset, attributes, body: code.slice(offset, matches[position + 1]?.index) };
  });
}

export function attributeValue({ attributes }: XmlElement, names: string): string | undefined {
  return new RegExp(String.raw`(?:^|\s)(?:${names})=["']([^"']*)`).exec(attributes)?.[1];
}

/** The class that an element describes. */
export function describedClass(element: XmlElement): string {
  return attributeValue(element, 'class') ?? attributeValue(element, 'name|id|namespace') ?? '';
}

/** The words in the parts of a text that match. */
export function wordsIn(text: string, parts: RegExp): string[] {
  return [...text.matchAll(parts)].flatMap(([part]) => part.split(/\W+/));
}
