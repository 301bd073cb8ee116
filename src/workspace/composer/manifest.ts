import { join, resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { fromRoot } from '../../base/paths.js';
import type { Package } from '../../project/project-input.js';
import { members, readJson, type JsonFile } from '../json-file.js';

type Json = Record<string, unknown>;

/** What Composer's files in one folder say. Paths are from the root. */
export interface Manifest {
  /** Empty for the root, else with a closing slash. */
  folder: string;
  /** The members of composer.json. */
  composer: Json;
  /** The package's name, unless it is an application. */
  publishedAs?: string;
  vendorFolder: string;
  packages: Map<string, Package>;
  /** The entries of composer.lock, then those of installed.json. */
  listed: Json[];
  /** The bytes of composer.json, unless there is none. */
  content?: Buffer;
  isLocked: boolean;
}

/** A fault in the root's files stops the run. One further in may be a test's input, and counts as an empty file. */
export function readManifest(root: string, folder = ''): Manifest {
  const read = (path: string): JsonFile | undefined =>
    folder === '' ? readJson(join(root, path), path) : attempt(() => readJson(join(root, path), path));
  const file = read(`${folder}composer.json`);
  const composer = members(file?.value);
  const vendorFolder = vendorFolderOf(root, folder, composer);
  const [lock, installed] = listsOf({ folder, vendorFolder }).map(read);
  const listed = [lock, installed].flatMap((list) => listedPackages(list?.value));
  return {
    folder,
    composer,
    publishedAs: typeof composer.name === 'string' && composer.type !== 'project' ? composer.name : undefined,
    vendorFolder,
    packages: packagesOf(composer, listed),
    listed,
    content: file?.bytes,
    isLocked: lock !== undefined,
  };
}

/** The files that it is read from. */
export function filesOf(manifest: Manifest): string[] {
  return [`${manifest.folder}composer.json`, ...listsOf(manifest)];
}

function listsOf({ folder, vendorFolder }: Pick<Manifest, 'folder' | 'vendorFolder'>): string[] {
  return [`${folder}composer.lock`, `${vendorFolder}/composer/installed.json`];
}

/** Whether the inner one lies in the folder of the outer one, or is the same. */
export function holds(outer: Manifest, inner: Manifest): boolean {
  return outer.folder.endsWith('../') || inner.folder.startsWith(outer.folder);
}

/** Applications can differ in their versions. What the oldest lacks counts as missing for all. */
export function mergedPackages(manifests: readonly Manifest[]): Map<string, Package> {
  const locked = manifests.filter(({ listed }) => listed.length > 0);
  const merged = new Map<string, Package>();
  const unsettled = new Set<string>();
  for (const manifest of manifests) {
    const isLooseApplication = manifest.publishedAs === undefined && !locked.some((outer) => holds(outer, manifest));
    for (const [name, next] of manifest.packages) {
      const known = merged.get(name);
      const [version] = [known?.version, next.version].filter((text) => text !== undefined).sort(byVersion);
      merged.set(name, { version, constraint: eitherOf(known?.constraint, next.constraint) });
      if (isLooseApplication) unsettled.add(name);
    }
  }
  for (const name of unsettled) {
    const { version, constraint } = merged.get(name) ?? {};
    merged.set(name, { constraint: eitherOf(constraint, version) });
  }
  return merged;
}

function eitherOf(...constraints: (string | undefined)[]): string | undefined {
  const alternatives = constraints.flatMap((text) => text?.split(' || ') ?? []);
  return [...new Set(alternatives)].join(' || ') || undefined;
}

function byVersion(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}

function vendorFolderOf(root: string, folder: string, composer: Json): string {
  const setting = members(composer.config)['vendor-dir'];
  const usual = `${folder}vendor`;
  if (typeof setting !== 'string' || resolve(root, folder, setting) === resolve(root, folder)) return usual;
  return fromRoot(root, resolve(root, folder, setting)) || usual;
}

function packagesOf(composer: Json, listed: readonly Json[]): Map<string, Package> {
  const packages = new Map<string, Package>();
  const required = { ...members(composer['require-dev']), ...members(composer.require) };
  for (const [name, constraint] of Object.entries(required)) {
    if (typeof constraint === 'string') packages.set(name.toLowerCase(), { constraint });
  }
  // The installed version comes last, since it is the one that runs.
  for (const { name, version } of listed) {
    if (typeof name !== 'string' || typeof version !== 'string') continue;
    const key = name.toLowerCase();
    packages.set(key, { ...packages.get(key), version: version.replace(/^v(?=\d)/, '') });
  }
  return packages;
}

/** Composer 1 wrote installed.json as a bare list. */
function listedPackages(value: unknown): Record<string, unknown>[] {
  const lists: unknown[] = [value, members(value).packages, members(value)['packages-dev']];
  return lists.flatMap((list) => (Array.isArray(list) ? list.map(members) : []));
}
