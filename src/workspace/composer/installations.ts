import { posix, resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { fromRoot } from '../../base/paths.js';
import { realPath } from '../file-system.js';
import { members } from '../json-file.js';
import type { Manifest } from './manifest.js';

/** Where Composer puts packages other than the vendor folder. Paths are from the root, with no closing slash. */

export interface Installation {
  folder: string;
  /** It is the platform that the application plugs into, and is read like the vendor folder. */
  isCore: boolean;
}

export function installationsOf(root: string, manifest: Manifest): Installation[] {
  const { listed, packages, vendorFolder } = manifest;
  const entries = new Map(listed.map((entry) => [String(entry.name).toLowerCase(), entry]));
  return [...packages.keys()].flatMap((name) => {
    const entry = entries.get(name) ?? {};
    const type = typeof entry.type === 'string' ? entry.type : undefined;
    const installed = installPathOf(root, manifest, entry);
    const places = installed === undefined ? configuredPlaces(root, manifest, name, type) : [installed];
    const source = sourceOf(root, manifest, entry);
    return places
      .filter((place) => place !== source)
      .map((place) => ({ folder: fromRoot(root, place), isCore: type?.endsWith('-core') ?? false }))
      .filter(({ folder }) => folder !== '' && !folder.startsWith(`${vendorFolder}/`));
  });
}

/** The folders of the path repositories of which Composer installed a copy and not a link. */
export function copiedSourcesOf(root: string, manifest: Manifest): string[] {
  return manifest.listed.flatMap((entry) => {
    const source = sourceOf(root, manifest, entry);
    if (source === undefined) return [];
    const place = installPathOf(root, manifest, entry) ?? resolve(root, manifest.vendorFolder, String(entry.name));
    const [copy, original] = [place, source].map((path) => attempt(() => realPath(path)));
    return copy === undefined || original === undefined || copy === original ? [] : [fromRoot(root, original)];
  });
}

/**
 * Whether the folder holds a locked package of a type that installers place, where installed.json does not say
 * where. It has that package's composer.json, or lies as `plugins/seo` does for `acme/seo` of the type `cms-plugin`.
 */
export function lockedPackageTest({ listed }: Manifest): (folder: string, ownName: unknown) => boolean {
  const located = new Set(listed.filter((entry) => 'install-path' in entry).map(({ name }) => name));
  const packages = listed.flatMap(({ name, type, dist }) => {
    const kind = type === 'composer-plugin' ? undefined : /-(\w+)$/.exec(String(type))?.[1];
    if (typeof name !== 'string' || kind === undefined || located.has(name) || members(dist).type === 'path') return [];
    return [{ name, place: `/${kind}s/${posix.basename(name)}` }];
  });
  return (folder, ownName) => packages.some(({ name, place }) => name === ownName || `/${folder}`.endsWith(place));
}

function installPathOf(root: string, { vendorFolder }: Manifest, entry: Record<string, unknown>): string | undefined {
  const path = entry['install-path'];
  return typeof path === 'string' ? resolve(root, vendorFolder, 'composer', path) : undefined;
}

function sourceOf(root: string, { folder }: Manifest, entry: Record<string, unknown>): string | undefined {
  const { type, url } = members(entry.dist);
  return type === 'path' && typeof url === 'string' ? resolve(root, folder, url) : undefined;
}

/** Without a lock file the type is not known, and any rule that makes a folder of the package's name may apply. */
function configuredPlaces(root: string, { folder, composer }: Manifest, name: string, type?: string): string[] {
  const [vendor = '', shortName] = name.split('/');
  if (shortName === undefined) return [];
  const extra = members(composer.extra);
  const templates = Object.entries(members(extra['installer-paths'])).flatMap(([template, selectors]) => {
    const selects = (selector: unknown): boolean =>
      [name, `vendor:${vendor}`, `type:${type}`].includes(String(selector)) ||
      (type === undefined && String(selector).startsWith('type:') && template.includes('{$name}'));
    return Array.isArray(selectors) && selectors.some(selects) ? [template] : [];
  });
  const coreFolder = type?.endsWith('-core') ? extra[type.replace(/core$/, 'install-dir')] : undefined;
  if (typeof coreFolder === 'string') templates.push(coreFolder);
  return templates.map((template) => {
    const path = template.replaceAll('{$name}', shortName).replaceAll('{$vendor}', vendor);
    return resolve(root, folder, path.replaceAll('{$type}', type ?? ''));
  });
}
