import type { Dialect } from '../dialect.js';
import { lower } from '../type-ref.js';
import { readMappings, xmlOf, yamlOf, type Configuration } from './configuration.js';
import { isInert } from './inert-files.js';
import type { References, TextFile } from './references.js';
import { textBefore } from './scanning.js';

/** Reads one file by the readers that its name calls for. */
export function readTextFile(file: TextFile, dialects: readonly Dialect[], references: References): void {
  if (isInert(file, dialects)) return;
  const name = lower(file.path).replace(/\.dist$/, '');
  if (/\.(?:ya?ml|neon)$/.test(name)) readConfiguration(yamlOf(file), dialects, references);
  if (name.endsWith('.xml')) readConfiguration(xmlOf(file), dialects, references);
  if (/\.(?:json|ini)$/.test(name)) readValues(file, references);
  // An ending such as `.html` does not tell the engine, so each likely one reads the file.
  for (const { templates = {} } of dialects) {
    for (const [ending, read] of Object.entries(templates)) if (name.endsWith(ending)) read(file, references);
  }
}

/** A method can be named under any key and inside any expression, so every word like an accessor counts. */
function readConfiguration(configuration: Configuration, dialects: readonly Dialect[], references: References): void {
  const { file, code } = configuration;
  for (const { 0: name, index } of code.matchAll(/\b(?:get|set|is|has)\w+/gi)) {
    const isStatic = dialects.some(({ staticOption }) => staticOption?.test(textBefore(code, index)));
    if (!isStatic) references.addMethod(file, index, name);
  }
  for (const dialect of dialects) {
    dialect.readConfiguration?.(configuration, references);
    for (const reader of dialect.mappings ?? []) readMappings(configuration, reader, references);
  }
}

/** JSON and INI hold much prose, so only a string that is a name or ends in `::name`, `@name` or `.name()` counts. */
function readValues(file: TextFile, references: References): void {
  const values = file.text.matchAll(/(?:["':@.=]|= )((?:get|set|is|has)\w+)(?=["'(\r\n]|$)/gi);
  for (const { 1: name = '', index } of values) references.addMethod(file, index, name);
}
