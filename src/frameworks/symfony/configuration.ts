import { exactly } from '../../base/word-tables.js';
import {
  mayHaveClassKeys,
  outlineOf,
  type Configuration,
  type Described,
  type MappingReader,
} from '../../facts/text/configuration.js';
import { configuredWordsIn } from '../../facts/text/configured-names.js';
import {
  childrenNamed,
  entriesIn,
  listedIn,
  nameOf,
  namesUnder,
  valueOf,
  type Entry,
} from '../../facts/text/outline.js';
import type { References } from '../../facts/text/references.js';
import { textBefore } from '../../facts/text/scanning.js';

/** Messenger then stores its messages through the serializer. */
export const SERIALIZED_MESSAGES = 'messenger.transport.symfony_serializer';

/** The property in which a workflow keeps its state follows this. */
export const MARKING_STORE = 'marking_store ';

/** Options whose value is read and written through accessors. */
const PATH_NAME = String.raw`(?<![\w-])(?:property|path)|property[_-]?path|choice_(?:label|value)|group_by`;
const PATH_OPTION = new RegExp(String.raw`(?:${PATH_NAME})["']?[ \t]{0,9}[:=>][ \t]{0,9}["']?([\w.[\]]+)`, 'gi');
const PROPERTIES = /^propert(?:y|ies)$/;
const SERIALIZER_KEYS = 'attributes discriminator_map exclusion_policy operations itemOperations';
const VALIDATOR_KEYS = 'properties getters constraints';

export function readSymfonyConfiguration(configuration: Configuration, references: References): void {
  const { file, code } = configuration;
  if (code.includes(SERIALIZED_MESSAGES)) references.switches.add(SERIALIZED_MESSAGES);
  for (const { 1: path = '', index } of code.matchAll(PATH_OPTION)) {
    references.addPath(file, index, path);
    if (/marking[_-]store/.test(textBefore(code, index))) references.switches.add(MARKING_STORE + path);
  }
  for (const [name, offset] of assignedIn(configuration)) references.addAssigned(file, offset, name);
}

/** The `properties` of a service. Silverstripe's injector has them too, under its class. */
function assignedIn(configuration: Configuration): Iterable<[name: string, offset: number]> {
  const { file, code } = configuration;
  const mayBeWiring = /\bservices["']?:|[<:]service\b/.test(code) || mayHaveClassKeys(configuration);
  if (!mayBeWiring || !/\bproperties["']? ?:|[<:]property\s/.test(code)) return [];
  const outline = outlineOf(configuration);
  if (!outline) return configuredWordsIn(file);
  return listedAnywhere(outline, PROPERTIES).map((entry) => [nameOf(entry), entry.offset]);
}

function listedAnywhere(outline: Entry, sections: RegExp): Entry[] {
  return listedIn(entriesIn(outline).filter(({ name }) => sections.test(name)));
}

function described(entry: Entry): Described {
  return { name: valueOf(entry, 'class') ?? valueOf(entry, 'namespace') ?? nameOf(entry), offset: entry.offset };
}

function mayHaveKeys(configuration: Configuration, keys: string): boolean {
  return mayHaveClassKeys(configuration) && keys.split(' ').some((key) => configuration.code.includes(key));
}

function classesWithKeys({ children }: Entry, keys: string): Entry[] {
  const names = exactly(keys);
  return children.filter((entry) => childrenNamed(entry, names).length > 0);
}

const lazyServices: MappingReader = {
  kind: 'lazy-service',
  mayDescribe: ({ code }) => /\blazy["']? ?[:=]/.test(code),
  read: (outline) =>
    entriesIn(outline)
      .filter((entry) => (valueOf(entry, 'lazy') ?? 'false') !== 'false')
      .map(described),
};

const serialized: MappingReader = {
  kind: 'serializer',
  mayDescribe(configuration): boolean {
    const { format, code } = configuration;
    if (format === 'xml') return /(?<!constraint)-mapping\b|<serializer\b|api-platform/.test(code);
    return mayHaveKeys(configuration, SERIALIZER_KEYS) || /^resources:/m.test(code);
  },
  read(outline, format): Described[] {
    if (format === 'xml') return listedAnywhere(outline, /^(?:class|resource)$/).map(described);
    // API Platform lists its classes under `resources`.
    const resources = listedIn(childrenNamed(outline, /^resources$/));
    return [...resources, ...classesWithKeys(outline, SERIALIZER_KEYS)].map(({ name, offset }) => ({ name, offset }));
  },
};

function withConstraints(entry: Entry): Described {
  // A constraint is an element, an item of a list, or the key of one.
  const constraints = childrenNamed(entry, /^constraints?$/).flatMap((section) => [section, ...entriesIn(section)]);
  const members = {
    property: namesUnder(entry, PROPERTIES),
    getter: namesUnder(entry, /^getters?$/),
    constraint: constraints.map((constraint) => nameOf(constraint) || (constraint.value ?? '')),
  };
  return { name: nameOf(entry), offset: entry.offset, members };
}

const validated: MappingReader = {
  kind: 'validator',
  mayDescribe: (configuration) =>
    mayHaveKeys(configuration, VALIDATOR_KEYS) || configuration.code.includes('constraint-mapping'),
  read: (outline, format) =>
    (format === 'xml' ? listedAnywhere(outline, /^class$/) : classesWithKeys(outline, VALIDATOR_KEYS)).map(
      withConstraints,
    ),
};

/** The namespaces, which may end in a pattern, in which the validator infers constraints from types. */
const autoValidated: MappingReader = {
  kind: 'auto-validated',
  mayDescribe: ({ code }) => /auto[_-]mapping/.test(code) && code.includes('validation'),
  read: (outline) =>
    listedAnywhere(outline, /^auto[_-]mapping$/).map((entry) => ({
      name: nameOf(entry).replace(/\w*[*{].*/, ''),
      offset: entry.offset,
    })),
};

export const SYMFONY_MAPPINGS = [lazyServices, serialized, validated, autoValidated];
