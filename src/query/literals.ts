import { cached } from '../base/maps.js';
import { UNKNOWN, type Annotated, type DeclaredType, type LiteralFacts, type Value } from '../facts/facts.js';
import type { TextFile } from '../facts/text/references.js';
import { partName } from '../facts/type-ref.js';
import type { ClassInfo, SourceFile } from '../project/model.js';
import type { Project } from './project.js';

/** The names that a file spells out. */

export function literalsOf(file: SourceFile): LiteralFacts {
  return file.packed.literals();
}

/** The name that the value is, where it is one string. */
export function stringAt(file: SourceFile, value: Value | undefined): string | undefined {
  const term = file.term(value ?? UNKNOWN);
  return term[0] === 'string' && !term[1].includes('*') ? term[1] : undefined;
}

/** The file's string values that could be names. */
export function stringsIn(file: SourceFile): string[] {
  return file.termsOf('string').map((term) => term[1]);
}

const quotedNames = new WeakMap<SourceFile, Set<string>>();

/** Whether the name is a string or an array key in the file. */
export function quotes(file: SourceFile, name: string): boolean {
  const names = cached(quotedNames, file, () => {
    const keys = literalsOf(file).keys.map(([key]) => key);
    const mentioned = file.mentions.filter(([kind]) => kind === 'string').map(([, word]) => word);
    return new Set([...keys, ...mentioned, ...stringsIn(file)]);
  });
  return names.has(name);
}

/** The values that the file gives to matching options. A framework's `options` must match them too. */
export function optionValues(file: SourceFile, names: RegExp): string[] {
  return literalsOf(file)
    .options.filter(([name]) => names.test(name))
    .map(([, value]) => value);
}

/** The file's strings that hold the sign, each as a text that starts on its line, for the reader of a template. */
export function stringsAsTexts(file: SourceFile, sign: string): TextFile[] {
  const strings = literalsOf(file).strings.filter(([text]) => text.includes(sign));
  return strings.map(([text, line]) => ({ path: file.path, text: '\n'.repeat(line - 1) + text }));
}

/** The classes that the file's expressions name, as in `Post::class`. */
export function classNamesIn(file: SourceFile): string[] {
  return file.termsOf('className').map((term) => term[1]);
}

export function projectClassesIn(file: SourceFile, { hierarchy }: Project): ClassInfo[] {
  const quoted = stringsIn(file).filter((text) => /^[A-Z\\]/.test(text));
  return [...classNamesIn(file), ...quoted].flatMap((name) => hierarchy.projectClass(name) ?? []);
}

/** The project's classes that stand in a text, such as `array<App\Post>`. */
export function projectClassesInText(text: string, { hierarchy }: Project): ClassInfo[] {
  return [...text.matchAll(/[A-Za-z_][\w\\]*/g)].flatMap(([name]) => hierarchy.projectClass(name) ?? []);
}

export function projectClassesInType(type: DeclaredType | undefined, { hierarchy }: Project): ClassInfo[] {
  return type?.ref.flatMap((part) => hierarchy.projectClass(partName(part)) ?? []) ?? [];
}

/** What the matching attributes and annotations of a class or a member give to matching options. */
export function settingsOf({ settings = [] }: Annotated, annotations: RegExp, options: RegExp): string[] {
  return settings
    .filter(([annotation, option]) => annotations.test(annotation) && options.test(option))
    .map(([, , value]) => value);
}
