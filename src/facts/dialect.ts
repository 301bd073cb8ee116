import { firstOf } from '../base/lazy-search.js';
import { detached } from '../base/latin1.js';
import { anyOf } from '../base/word-tables.js';
import type { FieldFacts } from './facts.js';
import { PHP_CALL_RULES } from './summary/calls/php-rules.js';
import type { Names } from './summary/state/names.js';
import type { ArgumentReader, CallRule, MethodReader, Vocabulary } from './summary/state/scope.js';
import type { Configuration, MappingReader } from './text/configuration.js';
import type { References, TextFile } from './text/references.js';
import type { TypeRef } from './type-ref.js';

export type TextReader = (file: TextFile, references: References) => void;

export interface BuildProducts {
  /** Matches the end of the path of a folder that it writes to, with slashes before and after. */
  folders?: RegExp;
  /** Matches the paths of the files that it may write in any folder. */
  files?: RegExp;
  /** Matches the first lines of a PHP file that it wrote. */
  content?: RegExp;
}

/**
 * What a framework adds to the reading of single files. Facts are cached by content, so none of it may look
 * further.
 */
export interface Dialect {
  callRules?: readonly CallRule[];
  /** Matches the names of the options whose values its guards need. */
  options?: RegExp;
  /** Matches the attributes and annotations whose arguments its guards need. */
  settings?: RegExp;
  /** What those say that a field holds, where its docblock does not tell. */
  mappedType?(field: FieldFacts, names: Names): TypeRef | undefined;
  readArgument?: ArgumentReader;
  readMethod?: MethodReader;
  /** Matches the tags, with their `@`, and the attributes that name a method which gives a test its arguments. */
  providers?: RegExp;
  /** Matches those that give a test arguments in any other way. */
  otherArguments?: RegExp;
  /** The readers of its templates, by the ending of a file's name, such as `.html`. */
  templates?: Readonly<Record<string, TextReader>>;
  /** The ending of the templates that are surely its own, and in which it offers calls to be rewritten. */
  rewrites?: string;
  /** Records what YAML, NEON and XML files mean to it. */
  readConfiguration?(configuration: Configuration, references: References): void;
  /** The ways in which those files describe classes. */
  mappings?: readonly MappingReader[];
  /** Matches the text before a name in configuration that is called statically, and so is no accessor. */
  staticOption?: RegExp;
  /** Matches the names of its own files, which name methods and never call them. */
  inertFiles?: RegExp;
  /** What it compiles from the project's sources, and compiles anew after a migration. */
  buildProducts?: BuildProducts;
}

const NO_RULES: readonly CallRule[] = [];
const MOST_KEPT_NAMES = 20_000;

export function vocabularyOf(dialects: readonly Dialect[]): Vocabulary {
  const rules = [...PHP_CALL_RULES, ...dialects.flatMap(({ callRules = [] }) => callRules)];
  // One test rules out nearly all calls.
  const known = anyOf(rules.map(({ names }) => names));
  const options = anyOf(dialects.flatMap((dialect) => dialect.options ?? []));
  const settings = anyOf(dialects.flatMap((dialect) => dialect.settings ?? []));
  const methodReaders = dialects.flatMap((dialect) => dialect.readMethod ?? []);
  const providers = anyOf(dialects.flatMap((dialect) => dialect.providers ?? []));
  const otherArguments = anyOf(dialects.flatMap((dialect) => dialect.otherArguments ?? []));
  const byName = new Map<string, readonly CallRule[]>();
  const findRules = (name: string): readonly CallRule[] => {
    if (byName.size >= MOST_KEPT_NAMES) byName.clear();
    const found = known.test(name) ? rules.filter(({ names }) => names.test(name)) : NO_RULES;
    byName.set(detached(name), found);
    return found;
  };
  return {
    rulesFor: (name) => byName.get(name) ?? findRules(name),
    isOption: (name) => options.test(name),
    hasSettings: (annotation) => settings.test(annotation),
    mappedType: (field, names) => firstOf(dialects, (dialect) => dialect.mappedType?.(field, names)),
    readArgument: (...args) => dialects.some((dialect) => dialect.readArgument?.(...args)),
    readMethod: (scope, node) => methodReaders.forEach((read) => read(scope, node)),
    namesProvider: (annotation) => providers.test(annotation),
    givesOtherArguments: (annotation) => otherArguments.test(annotation),
  };
}
