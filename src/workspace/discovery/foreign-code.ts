import { listOf } from '../../base/list-of.js';
import { isUnder } from '../../base/paths.js';
import { copiedSourcesOf, lockedPackageTest } from '../composer/installations.js';
import type { Notice } from '../notice.js';
import { bundledLibraries } from './bundled.js';
import { isOutside, type Discovery, type PhpFile } from './discovery.js';

/** Code in the root that is read, but changes only where a path names it. */
export interface ForeignCode {
  /** A folder or a file. */
  path: string;
  origin: keyof typeof ORIGINS;
}

const ORIGINS = {
  installed: 'installed by Composer',
  copied: 'a path repository, of which Composer runs a copy',
  submodule: 'a git submodule',
  bundled: 'third-party code',
};

/** Each holds PHP files, and none lies inside another. */
export function foreignCodeOf(root: string, discovery: Discovery): ForeignCode[] {
  const folders = foldersOf(discovery.phpFiles);
  const candidates: [ForeignCode['origin'], string[]][] = [
    ['installed', [...discovery.installed, ...lockedFolders(folders, discovery)]],
    ['copied', copiedFolders(root, discovery)],
    ['submodule', discovery.submodules],
    ['bundled', bundledLibraries(root, discovery)],
  ];
  const found: ForeignCode[] = [];
  for (const [origin, paths] of candidates) {
    for (const path of paths.sort()) {
      const holdsPhp = folders.has(path) || discovery.phpFiles.some((file) => file.path === path);
      if (holdsPhp && !found.some((outer) => isUnder(outer.path, path))) found.push({ path, origin });
    }
  }
  return found;
}

export function foreignCodeNotices(code: readonly ForeignCode[]): Notice[] {
  return Object.entries(ORIGINS).flatMap(([origin, description]): Notice[] => {
    const paths = code.filter((part) => part.origin === origin).map(({ path }) => path);
    const message = `Left as it is (${description}): ${listOf(paths)}. Name a path to migrate it.`;
    return paths.length > 0 ? [{ kind: 'foreign-code', message }] : [];
  });
}

/** The folders below the root that hold PHP files, at any depth. */
function foldersOf(files: readonly PhpFile[]): Set<string> {
  const folders = new Set<string>();
  for (const { path } of files) {
    for (let end = isOutside(path) ? -1 : path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
      if (folders.has(path.slice(0, end))) break;
      folders.add(path.slice(0, end));
    }
  }
  return folders;
}

function lockedFolders(folders: ReadonlySet<string>, { manifests }: Discovery): string[] {
  const names = new Map(manifests.map(({ folder, composer }) => [folder.slice(0, -1), composer.name]));
  return manifests
    .filter(({ listed }) => listed.length > 0)
    .flatMap((manifest) => {
      const isLocked = lockedPackageTest(manifest);
      return [...folders].filter((folder) => folder.startsWith(manifest.folder) && isLocked(folder, names.get(folder)));
    });
}

/** Where an application lies inside the package that it copies, it is the application that must stay. */
function copiedFolders(root: string, { manifests }: Discovery): string[] {
  return manifests
    .filter(({ folder }) => !isOutside(folder))
    .flatMap((manifest) =>
      copiedSourcesOf(root, manifest).map((source) =>
        isUnder(source, manifest.folder) ? manifest.folder.slice(0, -1) : source,
      ),
    );
}
