import { cached } from '../../base/maps.js';
import { configuredWordsIn } from './configured-names.js';
import { parseXml, parseYaml, type Entry } from './outline.js';
import type { Mapping, References, TextFile } from './references.js';
import { blanking } from './scanning.js';

/** Configuration files, and the classes that they describe. */

export interface Configuration {
  file: TextFile;
  /** NEON counts as YAML. */
  format: 'yaml' | 'xml';
  /** The text, with its comments turned to spaces. */
  code: string;
}

export type Described = Pick<Mapping, 'name' | 'offset'> & Partial<Pick<Mapping, 'members'>>;

/** Finds the classes that a file describes in one way. */
export interface MappingReader {
  kind: string;
  /** Whether the text may describe one. Only then is it parsed. */
  mayDescribe(configuration: Configuration): boolean;
  read(outline: Entry, format: Configuration['format']): Described[];
}

const withoutXmlComments = blanking([
  { opener: /<!--/, closer: '-->' },
  { opener: /<!\[CDATA\[/, closer: ']]>', mayRun: () => true },
]);

/** Only a whole line is taken for a comment, since a `#` further on may stand in a string. */
export function yamlOf(file: TextFile): Configuration {
  return { file, format: 'yaml', code: file.text.replace(/^[ \t]*#.*/gm, (comment) => ' '.repeat(comment.length)) };
}

export function xmlOf(file: TextFile): Configuration {
  return { file, format: 'xml', code: withoutXmlComments(file.text) };
}

const outlines = new WeakMap<TextFile, { outline: Entry | undefined }>();

/** Nothing for a file that does not parse. */
export function outlineOf({ file, format }: Configuration): Entry | undefined {
  const parse = format === 'yaml' ? parseYaml : parseXml;
  return cached(outlines, file, () => ({ outline: parse(file.text) })).outline;
}

/** Whether a YAML file's outermost keys may be classes. They are not if each starts its line in lower case. */
export function mayHaveClassKeys({ format, code }: Configuration): boolean {
  return format === 'yaml' && (/^[{?&'"\\A-Z\xef]/m.test(code) || !/^[a-z]/m.test(code));
}

/** A file that does not parse may describe each class that it names, with each of its words for a member. */
export function readMappings(configuration: Configuration, reader: MappingReader, references: References): void {
  if (!reader.mayDescribe(configuration)) return;
  const { file, format } = configuration;
  const { kind } = reader;
  const outline = outlineOf(configuration);
  if (outline) {
    for (const { name, offset, members = {} } of reader.read(outline, format)) {
      references.addMapping({ file, offset, name, kind, members, certainty: 'certain' });
    }
    return;
  }
  const words = configuredWordsIn(file);
  const members = { '*': [...words.keys()] };
  for (const [name, offset] of words) {
    references.addMapping({ file, offset, name, kind, members, certainty: 'possible' });
  }
}
