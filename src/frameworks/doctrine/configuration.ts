import { exactly } from '../../base/word-tables.js';
import { mayHaveClassKeys, type Configuration, type MappingReader } from '../../facts/text/configuration.js';
import { childrenNamed, entriesIn, listedIn, nameOf, namesUnder, valueOf } from '../../facts/text/outline.js';
import type { Entry } from '../../facts/text/outline.js';
import type { Mapping, References } from '../../facts/text/references.js';

export const NATIVE_LAZY_OBJECTS = 'enable_native_lazy_objects';

/** The stock types that store no object of the project's, also as the names of their constants. */
export const SCALAR_TYPES =
  /^(?:(?:ascii_)?string|text|guid|(?:small|big)int|integer|bool(?:ean)?|decimal|(?:small)?float|number|binary|blob|enum|simple_array|(?:date|time)\w*)$/i;

const SWITCHED_ON = /enable[_-]native[_-]lazy[_-]objects[:="' ]{1,9}true/;
const FIELDS = /^fields?$/;
const TO_ONE = /^(?:one|many)-?to-?one$/i;
const MAPPED = /^(?:id|fields?|embedded|(?:one|many)-?to-?(?:one|many))$/i;

export function readDoctrineSwitches({ code }: Configuration, references: References): void {
  if (SWITCHED_ON.test(code)) references.switches.add(NATIVE_LAZY_OBJECTS);
}

function mayHoldNull(field: Entry): boolean {
  const isNullable = (valueOf(field, 'nullable') ?? 'false') !== 'false';
  return isNullable || childrenNamed(field, /^column-?definition$/i).length > 0;
}

function membersOf(entity: Entry): Mapping['members'] {
  const fields = listedIn(childrenNamed(entity, FIELDS));
  const columns = fields.filter(mayHoldNull).map(nameOf);
  const overrides = childrenNamed(entity, /^attribute-?overrides?$/i).flatMap(entriesIn);
  return {
    identifier: namesUnder(entity, /^id$/),
    mapped: namesUnder(entity, MAPPED),
    converted: fields.filter((field) => !SCALAR_TYPES.test(valueOf(field, 'type') ?? 'string')).map(nameOf),
    nullable: [...columns, ...namesUnder(entity, TO_ONE), ...overrides.map(nameOf)],
  };
}

/** YAML gives the sort of a class as its `type`, and XML as the name of its element. */
function reader(kind: string, sorts: string): MappingReader {
  const isSort = exactly(sorts);
  const hasSort = new RegExp(String.raw`\b(?:${sorts.replaceAll(' ', '|')})\b`);
  return {
    kind,
    mayDescribe: (configuration) =>
      (mayHaveClassKeys(configuration) || /-mapping\b/.test(configuration.code)) && hasSort.test(configuration.code),
    read: (outline, format) =>
      (format === 'yaml' ? outline.children : entriesIn(outline))
        .filter((entry) => isSort.test(format === 'yaml' ? (valueOf(entry, 'type') ?? '') : entry.name))
        .map((entry) => ({ name: nameOf(entry), offset: entry.offset, members: membersOf(entry) })),
  };
}

export const DOCTRINE_MAPPINGS = [
  reader('entity', 'entity mappedSuperclass mapped-superclass document embedded-document'),
  reader('embeddable', 'embeddable'),
];
