import { cached } from '../base/maps.js';
import { partName } from '../facts/type-ref.js';
import type { Call, SourceFile } from '../project/model.js';
import { callsNamed } from './calls.js';
import { descendantsByName } from './class-traces.js';
import { classNamesIn } from './literals.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';

/** What the project's code shows of the libraries that it uses. None of it needs them installed. */

export interface Library {
  packages: readonly string[];
  /** With its closing backslash. */
  namespace: string;
  /** Where the project itself declares this class, the general guards read the library's source. */
  core: string;
}

export function importsOf({ facts }: SourceFile): string[] {
  return facts.classes[0]?.layout?.names.imports.map(([, name]) => name) ?? [];
}

/** The classes that a file imports, names in an expression or takes as a parameter. */
export function namesIn(file: SourceFile): string[] {
  const parameters = file.functions.flatMap(({ facts }) => facts.parameters);
  const types = parameters.flatMap(({ type }) => type?.ref ?? []).map((part) => partName(part).slice(1));
  return [...importsOf(file), ...classNamesIn(file), ...types];
}

/** A file with imports is taken to import what it uses of a library, which spares reading the rest. */
export function namesUsedIn(file: SourceFile): string[] {
  const imports = importsOf(file);
  return imports.length > 0 ? imports : namesIn(file);
}

const namesInUse = perProject((project) => {
  const names = new Set(descendantsByName(project).keys());
  for (const file of project.hierarchy.files) {
    for (const name of namesUsedIn(file)) names.add(name);
  }
  return names;
});

export function namesClass(project: Project, name: string): boolean {
  return namesInUse(project).has(name);
}

export function declares({ hierarchy }: Project, { namespace, core }: Library): boolean {
  return hierarchy.projectClass(namespace + core) !== undefined;
}

export function dependsOn(project: Project, library: Library): boolean {
  const { packages, namespace } = library;
  if (declares(project, library)) return false;
  if (packages.some((name) => project.input.packages.has(name))) return true;
  return [...namesInUse(project)].some((name) => name.startsWith(namespace));
}

const namesByFile = new WeakMap<SourceFile, string[]>();

/** Whether the receiver is of a class in the namespace, or of an unknown one in a file that names such a class. */
export function isCallInto(namespace: string, { file, facts }: Call, project: Project): boolean {
  const isInside = (name: string): boolean => name.startsWith(namespace);
  const { atoms } = project.typeOf(file, facts.target);
  if (atoms.length === 0) return cached(namesByFile, file, () => namesIn(file)).some(isInside);
  return atoms.some((atom) => [...atom.class.ancestors].some(({ name }) => isInside(name)));
}

/** The calls by these names that go into the namespace. */
export function callsInto(project: Project, namespace: string, ...keys: string[]): Call[] {
  return callsNamed(project, ...keys).filter((call) => isCallInto(namespace, call, project));
}
