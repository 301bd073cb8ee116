import {
  attributeValue,
  describedClass,
  wordsIn,
  xmlElements,
  yamlEntries,
  type Configuration,
  type YamlEntry,
} from '../../facts/text/configuration.js';
import { stemOf, type Mapping, type References } from '../../facts/text/references.js';
import { textBefore } from '../../facts/text/scanning.js';

/** Options whose value is read and written through accessors. */
const PATH_NAME = String.raw`(?<![\w-])(?:property|path)|property[_-]?path|choice_(?:label|value)|group_by`;
const PATH_OPTION = new RegExp(String.raw`(?:${PATH_NAME})["']?[ \t]{0,9}[:=>][ \t]{0,9}["']?([\w.[\]]+)`, 'gi');
/** XML's `<property name="clock">`, and the lines of YAML's `properties:`. */
const ASSIGNMENT = /<property[^<>]{1,80}name=["'](\w+)|\bproperties:((?:\s{0,40}[{,]? ?\w{1,80}:[^,\n]{0,200}){1,20})/g;
const SERIALIZER_KEY =
  /^[ \t]+(?:attributes|discriminator_map|exclusion_policy|operations|itemOperations|serialized_name|expose):/m;
const VALIDATOR_KEY = /^[ \t]+(?:properties|getters|constraints):/m;
const IS_LAZY = /\blazy:[ \t]{0,9}(?!false|[ \t])/;
/** An XML element, or a YAML key with the lines indented below it. */
const CONSTRAINED_FIELDS = /<property\s[^<>]*|^([ \t]+)properties:.*(?:\r?\n(?:\1[ \t].*)?)*/gm;
const CONSTRAINED_GETTERS = /<getter\s[^<>]*|^([ \t]+)getters:.*(?:\r?\n(?:\1[ \t].*)?)*/gm;

export function readSymfonyConfiguration(configuration: Configuration, references: References): void {
  const { file, code } = configuration;
  for (const { 1: path = '', index } of code.matchAll(PATH_OPTION)) {
    references.addPath(file, index, path);
    // A workflow's marking store takes only methods in older versions.
    if (!/marking[_-]store/.test(textBefore(code, index))) continue;
    for (const prefix of ['get', 'set']) references.addMethod(file, index, prefix + stemOf(path));
  }
  for (const { 1: attribute, 2: lines = '', index } of code.matchAll(ASSIGNMENT)) {
    for (const name of (attribute ?? lines).match(/\w+/g) ?? []) references.addAssigned(file, index, name);
  }
  if (configuration.format === 'yaml') readYamlMappings(configuration, references);
  else readXmlMappings(configuration, references);
}

function constraintsIn(body: string): Mapping['members'] {
  return { property: wordsIn(body, CONSTRAINED_FIELDS), getter: wordsIn(body, CONSTRAINED_GETTERS) };
}

function readYamlMappings(configuration: Configuration, references: References): void {
  const { file, code } = configuration;
  if (!/^['"\\]{0,2}[A-Z]|\blazy:|^resources:/m.test(code)) return;
  for (const entry of yamlEntries(configuration)) {
    const { key, offset, body, parent } = entry;
    // API Platform lists its classes under `resources`.
    const isResource = parent?.key === 'resources' && !parent.parent;
    if (isLazy(entry)) references.addMapping(file, offset, serviceClass(entry), 'lazy-service');
    else if (isResource || (!parent && SERIALIZER_KEY.test(body))) {
      references.addMapping(file, offset, key, 'serializer');
    } else if (!parent && VALIDATOR_KEY.test(body)) {
      references.addMapping(file, offset, key, 'validator', constraintsIn(body));
    }
  }
}

function isLazy({ key, line, children }: YamlEntry): boolean {
  if (key !== 'lazy' && IS_LAZY.test(line)) return true;
  return children.some((child) => child.key === 'lazy' && IS_LAZY.test(child.line));
}

function serviceClass({ key, body }: YamlEntry): string {
  return /\bclass:[ \t]{0,9}['"]?([\w\\]+)/.exec(body)?.[1]?.replaceAll('\\\\', '\\') ?? key;
}

function readXmlMappings(configuration: Configuration, references: References): void {
  const { file, code } = configuration;
  if (!/-mapping\b|<serializer\b|api-platform|\blazy=/.test(code)) return;
  const isForValidator = code.includes('<constraint-mapping');
  for (const element of xmlElements(configuration, 'class|resource|service|prototype')) {
    const { name, offset, body } = element;
    const className = describedClass(element);
    if (name === 'service' || name === 'prototype') {
      const lazy = attributeValue(element, 'lazy') ?? 'false';
      if (lazy !== 'false') references.addMapping(file, offset, className, 'lazy-service');
    } else if (isForValidator) references.addMapping(file, offset, className, 'validator', constraintsIn(body));
    else references.addMapping(file, offset, className, 'serializer');
  }
}
