import { digest } from '../base/digest.js';
import { detached } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import {
  CONFIGURATION_FILE,
  configuredKeysIn,
  configuredWordsIn,
  looseStemOf,
  wordsEndingIn,
} from '../facts/text/configured-names.js';
import { isInert } from '../facts/text/inert-files.js';
import { locateText, stemOf, type TextFile } from '../facts/text/references.js';
import { shortName } from '../facts/type-ref.js';
import { locate, type ClassInfo, type Method, type SourceFile } from '../project/model.js';
import { literalsOf, stringAt } from './literals.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';

/**
 * What data says of a class's members. A container makes the classes that data names, and fills them from
 * keys, so no flow leads from such a class to the code that calls its accessors.
 */

const classesByShortName = perProject(({ classes }) => {
  const byName = new Map<string, ClassInfo[]>();
  for (const owner of classes) append(byName, shortName(owner.name), owner);
  return byName;
});

/** Code may put the namespace in front. */
function classesCalled(word: string, project: Project): ClassInfo[] {
  const namesakes = classesByShortName(project).get(shortName(word)) ?? [];
  return namesakes.filter(({ name }) => `\\${name}`.endsWith(word.startsWith('\\') ? word : `\\${word}`));
}

const configurationFiles = perProject(({ input, frameworks }) =>
  input.textFiles.filter((file) => CONFIGURATION_FILE.test(file.path) && !isInert(file, frameworks)),
);

/** By the digest of the classes' short names, which later rounds seldom change. */
const classWords = new WeakMap<TextFile, Map<string, string[]>>();

/** The files that name each class. */
const filesByClass = perProject((project) => {
  const files = new Map<ClassInfo, TextFile[]>();
  const classes = classesByShortName(project);
  const names = digest([...classes.keys()].join());
  for (const file of configurationFiles(project)) {
    const known = cached(classWords, file, () => new Map<string, string[]>());
    const words = cached(known, names, () => [...wordsEndingIn(classes, file)].map(detached));
    for (const owner of new Set(words.flatMap((word) => classesCalled(word, project)))) append(files, owner, file);
  }
  return files;
});

const stemsByFile = new WeakMap<TextFile, Map<string, number>>();
const keysByFile = new WeakMap<TextFile, Map<string, number>>();

function wordOffsets(file: TextFile): Map<string, number> {
  return cached(
    stemsByFile,
    file,
    () => new Map([...configuredWordsIn(file)].map(([word, at]) => [looseStemOf(word), at])),
  );
}

function keyOffsets(file: TextFile): Map<string, number> {
  return cached(keysByFile, file, () => configuredKeysIn(file));
}

function findStem(stem: string, files: readonly TextFile[], offsetsIn: typeof keyOffsets): Location | undefined {
  for (const file of files) {
    const offset = offsetsIn(file).get(stem);
    if (offset !== undefined) return locateText({ file, offset });
  }
  return undefined;
}

/** Whether a configuration file names the class. */
export function isConfigured(owner: ClassInfo, project: Project): boolean {
  return filesByClass(project).has(owner);
}

/** Whether a configuration file that names the method's class has its name too. */
export function isConfiguredWith(method: Method, project: Project): boolean {
  return findInConfiguration(method, stemOf(method.facts.name), false, project) !== undefined;
}

/** A setter may take a key of any file, since settings are merged. A getter is named beside its class. */
function findInConfiguration(method: Method, stem: string, isWritten: boolean, project: Project): Location | undefined {
  const files = [...method.owner.relatives].flatMap((relative) => filesByClass(project).get(relative) ?? []);
  if (files.length === 0) return undefined;
  const word = findStem(stem, files, wordOffsets);
  return word ?? (isWritten ? findStem(stem, configurationFiles(project), keyOffsets) : undefined);
}

/**
 * The names in the defaults and constants of the file's classes, and the keys of its arrays outside instance
 * methods.
 */
function staticNamesIn(file: SourceFile): string[] {
  const isStatic = (position: number): boolean => position === 0 || !!file.functions[position]?.facts.static;
  const keys = literalsOf(file)
    .keys.filter(([, position]) => isStatic(position))
    .map(([key]) => key);
  const defaults = file.classes.flatMap(({ facts }) =>
    facts.fields.filter((field) => field.static).flatMap((field) => field.default?.value ?? []),
  );
  return [...keys, ...defaults.flatMap((value) => listedStrings(file, value))];
}

function listedStrings(file: SourceFile, list: Value): string[] {
  const term = file.term(list);
  if (term[0] !== 'array' && term[0] !== 'tuple') return [];
  const [, ...elements] = term;
  return elements.flatMap((element) => stringAt(file, element) ?? []);
}

const staticStems = new WeakMap<SourceFile, Set<string>>();

function hasStaticStem(file: SourceFile, stem: string): boolean {
  return cached(staticStems, file, () => new Set(staticNamesIn(file).map(stemOf))).has(stem);
}

function hasKey(file: SourceFile, stem: string): boolean {
  return literalsOf(file).keys.some(([key]) => stemOf(key) === stem);
}

/** In the class's own static data, or in the data of a file that has the class's name for a value. */
function findInCode({ owner }: Method, stem: string, isWritten: boolean, { catalogue }: Project): Location | undefined {
  const relatives = [...owner.relatives].filter(({ inProject }) => inProject);
  // A class lists what it wants to be given. Its data names what is read for many other reasons.
  const declaring = isWritten ? relatives.find(({ file }) => hasStaticStem(file, stem)) : undefined;
  if (declaring) return locate(declaring);
  const configures = (file: SourceFile): boolean =>
    !relatives.some((relative) => relative.file === file) &&
    (hasStaticStem(file, stem) || (isWritten && hasKey(file, stem)));
  for (const { name } of owner.family) {
    const mention = catalogue.findMention(name, (_, file) => configures(file));
    if (mention) return mention.location;
  }
  return undefined;
}

/** Where data names the class of the accessor, and has the name from which the accessor's is built. */
export function findConfiguredMember(
  method: Method,
  member: string,
  isWritten: boolean,
  project: Project,
): Location | undefined {
  const stem = stemOf(member);
  return findInConfiguration(method, stem, isWritten, project) ?? findInCode(method, stem, isWritten, project);
}
