import { posix } from 'node:path';
import { append } from '../../base/maps.js';
import { compareText } from '../../base/paths.js';
import { isTestCode } from '../../base/test-code.js';
import { shortName } from '../../facts/type-ref.js';
import type { SummarisedFile } from '../../project/project-input.js';
import { isFixture, isOutside, type Discovery, type SearchedFile } from '../discovery/discovery.js';
import type { Sources } from './sources.js';

/** The files that can run together with the root's own code. */
export interface Program {
  files: SummarisedFile[];
  textFiles: string[];
  searchedFiles: SearchedFile[];
  /** Whether the path lies in a copy of the project, in another application, or among another package's fixtures. */
  excludes(path: string): boolean;
}

/** Settles what discovery could not tell without the facts. `files` are those of `discovery.phpFiles`, in order. */
export function programOf(root: string, files: SummarisedFile[], discovery: Discovery, sources: Sources): Program {
  const { phpFiles, textFiles, searchedFiles } = discovery;
  const fallbacks = new Map(phpFiles.flatMap(({ path, fallback }) => (fallback ? [[path, fallback] as const] : [])));
  if (fallbacks.size === 0) return { files, textFiles, searchedFiles, excludes: isForeignFixture };

  const own = new OwnClasses(files.filter(({ path }) => !fallbacks.has(path)));
  const peripheral = files.filter((_, position) => phpFiles[position]?.peripheral);
  const copies = [...new Set(peripheral.flatMap((file) => own.copyHolding(file) ?? []))];
  const others = copies.filter((folder) => !refersToRoot(folder, root, discovery, sources));
  const isInOther = (path: string): boolean => others.some((folder) => path.startsWith(folder));
  const excludes = (path: string): boolean => isInOther(path) || isForeignFixture(path);

  const searched = searchedFiles.filter(({ path }) => !excludes(path));
  const kept = files.filter((file, position) => {
    const { path, packed } = file;
    const depth = fallbacks.get(path);
    if (depth === undefined) return true;
    if (isInOther(path) || (isForeignFixture(path) && !own.isNamedIn(sources.source(path)))) return false;
    // Outside a plugin or a sibling's own code, a second declaration of a class is a sample or a test's stand-in.
    const mayOverride = phpFiles[position]?.peripheral === true && !isTestCode(path);
    if (!packed.head().error && (mayOverride || !own.isRedeclaredIn(file))) return true;
    if (!isForeignFixture(path)) searched.push({ path, depth });
    return false;
  });
  return {
    files: kept,
    textFiles: textFiles.filter((path) => !excludes(path)),
    searchedFiles: searched.sort((a, b) => compareText(a.path, b.path)),
    excludes,
  };
}

function isForeignFixture(path: string): boolean {
  return isOutside(path) && isFixture(path);
}

/** Whether code beside the root requires its package, or has a path into its folder. */
function refersToRoot(folder: string, root: string, { manifests, phpFiles }: Discovery, sources: Sources): boolean {
  if (!isOutside(folder)) return false;
  const name = manifests[0]?.composer.name;
  const way = `../${posix.relative(posix.resolve(root, folder), root).replace(/^(?:\.\.\/)+/, '')}`;
  const leadsToRoot = (text: string): boolean => ['/', '"', "'"].some((end) => text.includes(way + end));
  const inside = manifests.filter((manifest) => manifest.folder.startsWith(folder));
  if (inside.some(({ packages }) => typeof name === 'string' && packages.has(name))) return true;
  if (inside.some(({ composer }) => leadsToRoot(JSON.stringify(composer)))) return true;
  return phpFiles.some(({ path }) => path.startsWith(folder) && leadsToRoot(sources.source(path)));
}

function classNamesOf({ packed }: SummarisedFile): string[] {
  return packed
    .head()
    .classes.map(({ name }) => name)
    .filter((name) => !name.startsWith('class@'));
}

/** The classes of the root's own code. */
class OwnClasses {
  private readonly paths = new Map<string, string>();
  private readonly namespaces = new Map<string, string[]>();

  constructor(files: readonly SummarisedFile[]) {
    for (const file of files) {
      for (const name of classNamesOf(file)) {
        const short = shortName(name);
        this.paths.set(name, file.path);
        append(this.namespaces, short, name.slice(0, -short.length).replace(/\\$/, ''));
      }
    }
  }

  isRedeclaredIn(file: SummarisedFile): boolean {
    return classNamesOf(file).some((name) => this.paths.has(name));
  }

  /**
   * The folder in which the file has the same path and class as one in the root. PHP cannot load both, so that is
   * a build of the project or another application. A folder above the root is none: it may override a class.
   */
  copyHolding(file: SummarisedFile): string | undefined {
    const originals = classNamesOf(file).flatMap((name) => this.paths.get(name) ?? []);
    const original = originals.find((path) => path.includes('/') && file.path.endsWith(`/${path}`));
    const folder = original === undefined ? undefined : file.path.slice(0, -original.length);
    return folder?.endsWith('../') ? undefined : folder;
  }

  isNamedIn(source: string): boolean {
    const names = new Set(source.match(/\b[A-Za-z_]\w*/g));
    return [...names].some((name) => this.namespaces.get(name)?.some((namespace) => source.includes(namespace)));
  }
}
