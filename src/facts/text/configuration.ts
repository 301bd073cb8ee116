import { readXmlMappings, readYamlMappings } from './mappings.js';
import { stemOf, type References, type TextFile } from './references.js';
import { textBefore, withoutComments } from './scanning.js';

/**
 * Reads configuration. A method can be named under any key and inside any expression
 * (`calls:`, `factory:`, `setup:`, `@=service('a').getB()`), so every word like an accessor counts.
 */

const ACCESSOR = /\b(?:get|set|is|has)\w+/gi;
/** The container calls these statically, so they name no accessor. */
const STATIC_OPTION = /default[_-](?:priority|index)[_-]method["':= ]+$/;
/** Options whose value a framework reads and writes through accessors. */
const PATH_OPTION =
  /(?:(?<![\w-])(?:property|path)|property[_-]?path|choice_(?:label|value)|group_by)["']?[ \t]{0,9}[:=>][ \t]{0,9}["']?([\w.[\]]+)/gi;

/** XML's `<property name="clock">`, NEON's `- $clock = ...`, and the lines of YAML's `properties:`. */
const ASSIGNMENT =
  /<property[^<>]{1,80}name=["'](\w+)|- \$(\w+) ?=|\bproperties:((?:\s{0,40}[{,]? ?\w{1,80}:[^,\n]{0,200}){1,20})/g;

function readWords(file: TextFile, code: string, references: References): void {
  for (const { 0: name, index } of code.matchAll(ACCESSOR)) {
    if (!STATIC_OPTION.test(textBefore(code, index))) references.addMethod(file, index, name);
  }
  for (const { 1: path = '', index } of code.matchAll(PATH_OPTION)) {
    references.addPath(file, index, path);
    // A workflow's marking store takes only methods in older versions.
    if (/marking[_-]store/.test(textBefore(code, index))) {
      for (const prefix of ['get', 'set']) references.addMethod(file, index, prefix + stemOf(path));
    }
  }
  for (const { 1: attribute, 2: variable, 3: lines = '', index } of code.matchAll(ASSIGNMENT)) {
    for (const name of (attribute ?? variable ?? lines).split(/\W+/).filter(Boolean)) {
      references.assigned.set(name, { file, offset: index, name });
    }
  }
  if (/enable[_-]native[_-]lazy[_-]objects[:="' ]{1,9}true/.test(code)) references.nativeLazyObjects = true;
}

/** YAML and NEON. Only a whole line is taken for a comment, since a `#` further on may stand in a string. */
export function readYaml(file: TextFile, references: References): void {
  const code = file.text.replace(/^[ \t]*#.*/gm, (comment) => ' '.repeat(comment.length));
  readWords(file, code, references);
  readYamlMappings(file, code, references);
}

export function readXml(file: TextFile, references: References): void {
  const code = withoutComments(file.text, '<!--', '-->');
  readWords(file, code, references);
  readXmlMappings(file, code, references);
}

/** JSON and INI hold much prose, so only a string that is a name or ends in `::name`, `@name` or `.name()` counts. */
export function readValues(file: TextFile, references: References): void {
  const values = file.text.matchAll(/(?:["':@.=]|= )((?:get|set|is|has)\w+)(?=["'(\r\n]|$)/gi);
  for (const { 1: name = '', index } of values) references.addMethod(file, index, name);
}
