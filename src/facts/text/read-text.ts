import type { Dialect } from '../dialect.js';
import { lower } from '../type-ref.js';
import { xmlOf, yamlOf, type Configuration } from './configuration.js';
import type { References, TextFile } from './references.js';
import { textBefore } from './scanning.js';

/** Files of tools that name methods and never call them. */
const TOOL_FILES = [
  /^\.?(?:phpstan|psalm|phpcs|phpmd|phpdoc|infection|deptrac|rector|phpbench)/,
  /baseline\./,
  /^(?:composer|package|tsconfig|clover|coverage|junit)\.(?:json|xml)$/,
];
const TOOL_FOLDER = /(?:^|\/)\.(?:github|idea|vscode)\//;
const TRANSLATIONS = /(?:^|\/)(?:i18n|l10n|lang|languages|locales?|translations)\/.*\.(?:json|ya?ml|neon|ini|xml)$/;

/** Reads one file by the readers that its name calls for. The text of any other file is not loaded. */
export function readTextFile(file: TextFile, dialects: readonly Dialect[], references: References): void {
  const path = lower(file.path);
  if (isInert(path, dialects)) return;
  const name = path.replace(/\.dist$/, '');
  if (/\.(?:ya?ml|neon)$/.test(name)) readConfiguration(yamlOf(file), dialects, references);
  if (name.endsWith('.xml')) readConfiguration(xmlOf(file), dialects, references);
  if (/\.(?:json|ini)$/.test(name)) readValues(file, references);
  // An ending such as `.html` does not tell the engine, so each likely one reads the file.
  for (const { templates = {} } of dialects) {
    for (const [ending, read] of Object.entries(templates)) if (name.endsWith(ending)) read(file, references);
  }
}

function isInert(path: string, dialects: readonly Dialect[]): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const isToolFile =
    TOOL_FILES.some((pattern) => pattern.test(name)) || dialects.some(({ inertFiles }) => inertFiles?.test(name));
  return isToolFile || TOOL_FOLDER.test(path) || TRANSLATIONS.test(path);
}

/** A method can be named under any key and inside any expression, so every word like an accessor counts. */
function readConfiguration(configuration: Configuration, dialects: readonly Dialect[], references: References): void {
  const { file, code } = configuration;
  for (const { 0: name, index } of code.matchAll(/\b(?:get|set|is|has)\w+/gi)) {
    const isStatic = dialects.some(({ staticOption }) => staticOption?.test(textBefore(code, index)));
    if (!isStatic) references.addMethod(file, index, name);
  }
  for (const dialect of dialects) dialect.readConfiguration?.(configuration, references);
}

/** JSON and INI hold much prose, so only a string that is a name or ends in `::name`, `@name` or `.name()` counts. */
function readValues(file: TextFile, references: References): void {
  const values = file.text.matchAll(/(?:["':@.=]|= )((?:get|set|is|has)\w+)(?=["'(\r\n]|$)/gi);
  for (const { 1: name = '', index } of values) references.addMethod(file, index, name);
}
