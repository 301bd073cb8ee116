import {
  classEntries,
  describedClass,
  wordsIn,
  xmlElements,
  type Configuration,
  type XmlElement,
  type YamlEntry,
} from '../../facts/text/configuration.js';
import type { References } from '../../facts/text/references.js';

export const NATIVE_LAZY_OBJECTS = 'enable_native_lazy_objects';

const SWITCHED_ON = /enable[_-]native[_-]lazy[_-]objects[:="' ]{1,9}true/;
const YAML_TYPE = /^[ \t]+type:[ \t]*['"]?(embeddable|entity|mappedSuperclass|document)/m;
const XML_ELEMENTS = 'entity|mapped-superclass|embeddable|document|embedded-document';
/** An XML element, or a YAML key with the lines indented below it. */
const IDENTIFIERS = /<id\s[^<>]*|^([ \t]+)id:.*(?:\r?\n\1[ \t].*)*/gm;

export function readDoctrineConfiguration(configuration: Configuration, references: References): void {
  const { file, code } = configuration;
  if (SWITCHED_ON.test(code)) references.switches.add(NATIVE_LAZY_OBJECTS);
  const add = (name: string, type: string, { offset, body }: YamlEntry | XmlElement): void => {
    const kind = type === 'embeddable' ? type : 'entity';
    references.addMapping(file, offset, name, kind, { identifier: wordsIn(body, IDENTIFIERS) });
  };
  for (const entry of classEntries(configuration)) {
    const type = YAML_TYPE.exec(entry.body)?.[1];
    if (type) add(entry.key, type, entry);
  }
  if (!/-mapping\b/.test(code)) return;
  for (const element of xmlElements(configuration, XML_ELEMENTS)) add(describedClass(element), element.name, element);
}
