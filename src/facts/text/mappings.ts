import type { MappingKind, References, TextFile } from './references.js';

/** Finds the classes that mapping and service files describe, without parsing the files in full. */

const CLASS_NAME = /^\\?[A-Z][\w\\]*$/;

/** What the keys below a class's name show it to be; the first match counts. */
const YAML_KINDS: [kind: MappingKind, sign: RegExp][] = [
  ['embeddable', /^[ \t]+type:[ \t]*['"]?embeddable/m],
  ['entity', /^[ \t]+type:[ \t]*['"]?(?:entity|mappedSuperclass|document)/m],
  [
    'serializer',
    /^[ \t]+(?:attributes|discriminator_map|exclusion_policy|operations|itemOperations|serialized_name|expose):/m,
  ],
  ['validator', /^[ \t]+(?:properties|getters|constraints):/m],
];

interface Entry {
  key: string;
  indent: number;
  offset: number;
  lazy?: true;
}

export function readYamlMappings(file: TextFile, code: string, references: References): void {
  if (!/^['"\\]{0,2}[A-Z]|\blazy:|^resources:/m.test(code)) return;
  const open: Entry[] = [];
  const close = (indent: number, end: number): void => {
    for (let entry = open.at(-1); entry && entry.indent >= indent; entry = open.at(-1)) {
      open.pop();
      // Only entries near the top describe a class, which also bounds how often a line is read.
      if (open.length <= 3) describe(entry, open, code.slice(entry.offset, end), file, references);
    }
  };
  for (const { 0: line, 1: blanks = '', 2: key = '', index } of code.matchAll(/^([ \t]*)['"]?([\w\\.@-]+)['"]?:.*/gm)) {
    close(blanks.length, index);
    const entry: Entry = { key: key.replaceAll('\\\\', '\\'), indent: blanks.length, offset: index };
    const service = key === 'lazy' ? open.at(-1) : entry;
    if (service && /\blazy:[ \t]{0,9}(?!false|[ \t])/.test(line)) service.lazy = true;
    open.push(entry);
  }
  close(0, code.length);
}

function describe(
  { key, offset, lazy }: Entry,
  parents: Entry[],
  body: string,
  file: TextFile,
  { mappings }: References,
): void {
  const add = (kind: MappingKind, name: string): void => {
    if (CLASS_NAME.test(name)) mappings.push({ file, offset, name: name.replace(/^\\/, ''), kind, body });
  };
  if (lazy) add('lazy-service', /\bclass:[ \t]{0,9}['"]?([\w\\]+)/.exec(body)?.[1]?.replaceAll('\\\\', '\\') ?? key);
  else if (parents.length === 0) add(YAML_KINDS.find(([, sign]) => sign.test(body))?.[0] ?? 'fixture', key);
  // API Platform lists its classes under `resources`.
  else if (parents.length === 1 && parents[0]?.key === 'resources') add('serializer', key);
}

const XML_ELEMENT =
  /<(?:\w{1,20}:)?(entity|mapped-superclass|embeddable|document|embedded-document|class|resource|service|prototype)\s([^<>]*)>/g;

function attribute(attributes: string, names: string): string | undefined {
  return new RegExp(String.raw`(?:^|\s)(?:${names})=["']([^"']*)`).exec(attributes)?.[1];
}

export function readXmlMappings(file: TextFile, code: string, { mappings }: References): void {
  if (!/-mapping\b|<serializer\b|api-platform|\blazy=/.test(code)) return;
  const ofClass = code.includes('<constraint-mapping') ? 'validator' : 'serializer';
  const elements = [...code.matchAll(XML_ELEMENT)];
  elements.forEach(({ 1: element, 2: attributes = '', index: offset }, position) => {
    const isService = element === 'service' || element === 'prototype';
    if (isService && (attribute(attributes, 'lazy') ?? 'false') === 'false') return;
    const kind = isService
      ? 'lazy-service'
      : element === 'class' || element === 'resource'
        ? ofClass
        : element === 'embeddable'
          ? element
          : 'entity';
    const name = attribute(attributes, 'class') ?? attribute(attributes, 'name|id|namespace') ?? '';
    const body = code.slice(offset, elements[position + 1]?.index);
    if (CLASS_NAME.test(name)) mappings.push({ file, offset, name: name.replace(/^\\/, ''), kind, body });
  });
}
