import type { ClassInfo } from '../../index/class-info.js';
import type { Value } from '../../index/facts.js';
import { type Call, type SourceFile } from '../../index/model.js';
import type { Project } from '../../index/project.js';
import { perProject } from './marks.js';

/** What the project's code shows of the libraries that it uses. None of it needs them installed. */

export function callsNamed({ catalogue }: Project, ...keys: string[]): Call[] {
  return ([] as Call[]).concat(...keys.map((key) => catalogue.calls.get(key) ?? []));
}

/** The class that a static call or `new` names, or nothing. */
export function classCalled({ file, facts }: Call): string {
  const term = file.facts.terms[facts.target];
  return term?.[0] === 'className' ? term[1] : '';
}

export function stringAt(file: SourceFile, value: Value | undefined): string | undefined {
  const term = file.facts.terms[value ?? -1];
  return term?.[0] === 'string' && !term[1].includes('*') ? term[1] : undefined;
}

/** The file's string values that could be names. */
export function stringsIn({ facts }: SourceFile): string[] {
  return facts.terms.flatMap((term) => (term[0] === 'string' ? [term[1]] : []));
}

/** Whether the word stands in quotes in the file. The index does not keep array keys, so this reads the source. */
export function quotes(file: SourceFile, word: string, { input }: Project): boolean {
  const source = input.source(file.path);
  return source.includes(`'${word}'`) || source.includes(`"${word}"`);
}

/** The classes that the file's expressions name, as in `Post::class`. */
export function classNamesIn({ facts }: SourceFile): string[] {
  return facts.terms.flatMap((term) => (term[0] === 'className' ? [term[1]] : []));
}

export function projectClassesIn(file: SourceFile, { hierarchy }: Project): ClassInfo[] {
  const quoted = stringsIn(file).filter((text) => text.includes('\\'));
  return [...classNamesIn(file), ...quoted].flatMap((name) => hierarchy.projectClass(name) ?? []);
}

export function importsOf({ facts }: SourceFile): string[] {
  return facts.classes[0]?.layout?.names.imports.map(([, name]) => name) ?? [];
}

const namesInUse = perProject(({ hierarchy }) => (
  new Set(hierarchy.files.flatMap((file) => (importsOf(file).length > 0 ? importsOf(file) : classNamesIn(file))))));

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

export function dependsOn(project: Project, { packages, namespace, core }: Library): boolean {
  if (project.hierarchy.projectClass(namespace + core)) return false;
  return packages.some((name) => project.input.packages.has(name)) || [...namesInUse(project)].some((name) => name.startsWith(namespace));
}

/** Whether the call may go to a dependency, and not only to the project's own code or to PHP. */
export function leavesProject(call: Call, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  return unknown || missing || functions.some(({ file }) => file.origin === 'vendor');
}

/** Whether the call's receiver is of a class in the namespace, or of an unknown one in a file that names such a class. */
export function isCallInto(namespace: string, call: Call, project: Project): boolean {
  const { file, facts } = call;
  const { things } = project.typeOf(file, facts.target);
  if (things.length > 0) return things.some((thing) => [...thing.class.ancestors].some(({ name }) => name.startsWith(namespace)));
  return [...importsOf(file), ...classNamesIn(file)].some((name) => name.startsWith(namespace));
}
