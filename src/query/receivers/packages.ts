import { append, cached } from '../../base/maps.js';
import { readRequirements, type Requirements } from '../../facts/text/requirements.js';
import type { SourceFile } from '../../project/model.js';
import { namesUsedIn } from '../libraries.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';

/** The packages of a repository that holds several, and which of them build on which. */

const MANIFEST = 'composer.json';

export interface InnerPackage extends Requirements {
  files: SourceFile[];
}

interface Packages {
  byName: Map<string, InnerPackage[]>;
  byFile: Map<SourceFile, InnerPackage>;
  dependencies: Map<InnerPackage, Dependencies>;
}

interface Dependencies {
  /** The package itself, and those that it lists or whose classes it imports. */
  directly: Set<InnerPackage>;
  /** With all that these require. */
  indirectly: Set<InnerPackage>;
}

const packagesOf = perProject(({ input, hierarchy }): Packages => {
  const packages: Packages = { byName: new Map(), byFile: new Map(), dependencies: new Map() };
  const byFolder = new Map<string, InnerPackage>();
  for (const manifest of input.textFiles.filter(({ path }) => path.endsWith(`/${MANIFEST}`))) {
    const requirements = readRequirements(manifest);
    if (!requirements) continue;
    const inner = { ...requirements, files: [] };
    byFolder.set(folderOf(manifest.path), inner);
    append(packages.byName, inner.name, inner);
  }
  for (const file of byFolder.size > 0 ? hierarchy.files : []) {
    const inner = nearestAbove(file.path, byFolder);
    if (!inner) continue;
    inner.files.push(file);
    packages.byFile.set(file, inner);
  }
  return packages;
});

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

function nearestAbove(path: string, byFolder: Map<string, InnerPackage>): InnerPackage | undefined {
  const folder = folderOf(path);
  // The root lies among the folders above it, and its files belong to none of their packages.
  if (folder === '' || folder.endsWith('..')) return undefined;
  return byFolder.get(folder) ?? nearestAbove(folder, byFolder);
}

/** Nothing for a file of the root's own package. */
export function packageOf(file: SourceFile, project: Project): InnerPackage | undefined {
  return packagesOf(project).byFile.get(file);
}

/** Whether its composer.json lists another package of the repository. One that lists none may just not keep a list. */
export function listsSiblings({ required, optional }: InnerPackage, project: Project): boolean {
  return [...required, ...optional].some((name) => packagesOf(project).byName.has(name));
}

/** Whether code in the one file may build on code in the other. Any may on the root's, and the root's on any. */
export function mayDependOn(
  user: SourceFile,
  used: SourceFile,
  project: Project,
  how: keyof Dependencies = 'indirectly',
): boolean {
  const from = packageOf(user, project);
  const to = packageOf(used, project);
  return !from || !to || dependenciesOf(from, project)[how].has(to);
}

function dependenciesOf(inner: InnerPackage, project: Project): Dependencies {
  const { byName, byFile, dependencies } = packagesOf(project);
  const named = (name: string): InnerPackage[] => byName.get(name) ?? [];
  return cached(dependencies, inner, () => {
    const listed = [...inner.required, ...inner.optional].flatMap(named);
    const classes = inner.files.flatMap(namesUsedIn).flatMap((name) => project.hierarchy.projectClass(name) ?? []);
    const directly = new Set([inner, ...listed, ...classes.flatMap(({ file }) => byFile.get(file) ?? [])]);
    const indirectly = new Set(directly);
    for (const { required } of indirectly) {
      for (const dependency of required.flatMap(named)) indirectly.add(dependency);
    }
    return { directly, indirectly };
  });
}
