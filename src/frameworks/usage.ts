import { cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import { partName } from '../facts/type-ref.js';
import type { Call, ClassInfo, SourceFile } from '../project/model.js';
import type { Project } from '../query/project.js';
import { descendantsByName, perProject } from './marks.js';

/** What the project's code shows of the libraries that it uses. None of it needs them installed. */

export function callsNamed({ catalogue }: Project, ...keys: string[]): Call[] {
  return ([] as Call[]).concat(...keys.map((key) => catalogue.calls(key)));
}

/** The class that a static call or `new` names, or nothing. */
export function classCalled({ file, facts }: Call): string {
  const term = file.term(facts.target);
  return term[0] === 'className' ? term[1] : '';
}

export function stringAt(file: SourceFile, value: Value | undefined): string | undefined {
  const term = file.term(value ?? -1);
  return term[0] === 'string' && !term[1].includes('*') ? term[1] : undefined;
}

/** The file's string values that could be names. */
export function stringsIn(file: SourceFile): string[] {
  return file.termsOf('string').map((term) => term[1]);
}

/** Whether the word stands in quotes in the file. The index does not keep array keys, so this reads the source. */
export function quotes(file: SourceFile, word: string, { input }: Project): boolean {
  const source = input.source(file.path);
  return source.includes(`'${word}'`) || source.includes(`"${word}"`);
}

/** The classes that the file's expressions name, as in `Post::class`. */
export function classNamesIn(file: SourceFile): string[] {
  return file.termsOf('className').map((term) => term[1]);
}

export function projectClassesIn(file: SourceFile, { hierarchy }: Project): ClassInfo[] {
  const quoted = stringsIn(file).filter((text) => /^[A-Z\\]/.test(text));
  return [...classNamesIn(file), ...quoted].flatMap((name) => hierarchy.projectClass(name) ?? []);
}

export function importsOf({ facts }: SourceFile): string[] {
  return facts.classes[0]?.layout?.names.imports.map(([, name]) => name) ?? [];
}

/** The classes that a file imports, names in an expression or takes as a parameter. */
function namesIn(file: SourceFile): string[] {
  const parameters = file.functions.flatMap(({ facts }) => facts.parameters.flatMap(({ type }) => type?.ref ?? []));
  return [...importsOf(file), ...classNamesIn(file), ...parameters.map((part) => partName(part).slice(1))];
}

/** A file with imports is taken to import what it uses of a library, which spares reading the rest. */
const namesInUse = perProject((project) => {
  const names = new Set(descendantsByName(project).keys());
  for (const file of project.hierarchy.files) {
    const imports = importsOf(file);
    for (const name of imports.length > 0 ? imports : namesIn(file)) names.add(name);
  }
  return names;
});

export function namesClass(project: Project, name: string): boolean {
  return namesInUse(project).has(name);
}

export interface Library {
  packages: readonly string[];
  /** With its closing backslash. */
  namespace: string;
  /** Where the project itself declares this class, the general guards read the library's source. */
  core: string;
}

export function declares({ hierarchy }: Project, { namespace, core }: Library): boolean {
  return hierarchy.projectClass(namespace + core) !== undefined;
}

export function dependsOn(project: Project, library: Library): boolean {
  const { packages, namespace } = library;
  if (declares(project, library)) return false;
  return (
    packages.some((name) => project.input.packages.has(name)) ||
    [...namesInUse(project)].some((name) => name.startsWith(namespace))
  );
}

/** Whether the call may go to a dependency, and not only to the project's own code or to PHP. */
export function leavesProject(call: Call, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  return unknown || missing || functions.some(({ file }) => file.origin === 'vendor');
}

const namesByFile = new WeakMap<SourceFile, string[]>();

/** Whether the call's receiver is of a class in the namespace, or of an unknown one in a file that names such a class. */
export function isCallInto(namespace: string, call: Call, project: Project): boolean {
  const { file, facts } = call;
  const { atoms } = project.typeOf(file, facts.target);
  if (atoms.length > 0) {
    return atoms.some((atom) => [...atom.class.ancestors].some(({ name }) => name.startsWith(namespace)));
  }
  return cached(namesByFile, file, () => namesIn(file)).some((name) => name.startsWith(namespace));
}
