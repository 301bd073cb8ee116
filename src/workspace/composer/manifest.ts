import { join, resolve } from 'node:path';
import { fromRoot } from '../../base/paths.js';
import type { Package } from '../../project/project-input.js';
import { lineAt, members, readJson } from '../json-file.js';
import type { Notice } from '../notice.js';
import { allowsOlderPhp } from './php-constraint.js';

/** What Composer's files say of the project. */
export interface Manifest {
  /** The package's name, unless it is an application. */
  publishedAs?: string;
  /** From the root. */
  vendorFolder: string;
  packages: Map<string, Package>;
  notices: Notice[];
}

export function readManifest(root: string): Manifest {
  const file = readJson(join(root, 'composer.json'), 'composer.json');
  const composer = members(file?.value);
  const vendorFolder = vendorFolderOf(root, composer);
  return {
    publishedAs: typeof composer.name === 'string' && composer.type !== 'project' ? composer.name : undefined,
    vendorFolder,
    packages: readPackages(root, composer, vendorFolder),
    notices: file ? phpVersionNotices(file.text, members(composer.require).php) : [],
  };
}

function vendorFolderOf(root: string, composer: Record<string, unknown>): string {
  const setting = members(composer.config)['vendor-dir'];
  if (typeof setting !== 'string') return 'vendor';
  return fromRoot(root, resolve(root, setting)) || 'vendor';
}

function readPackages(root: string, composer: Record<string, unknown>, vendorFolder: string): Map<string, Package> {
  const packages = new Map<string, Package>();
  const required = { ...members(composer['require-dev']), ...members(composer.require) };
  for (const [name, constraint] of Object.entries(required)) {
    if (typeof constraint === 'string') packages.set(name.toLowerCase(), { constraint });
  }
  // The installed version comes last, since it is the one that runs.
  for (const list of ['composer.lock', `${vendorFolder}/composer/installed.json`]) {
    for (const { name, version } of listedPackages(readJson(join(root, list), list)?.value)) {
      if (typeof name !== 'string' || typeof version !== 'string') continue;
      const key = name.toLowerCase();
      packages.set(key, { ...packages.get(key), version: version.replace(/^v(?=\d)/, '') });
    }
  }
  return packages;
}

/** Composer 1 wrote installed.json as a bare list. */
function listedPackages(value: unknown): Record<string, unknown>[] {
  const lists: unknown[] = [value, members(value).packages, members(value)['packages-dev']];
  return lists.flatMap((list) => (Array.isArray(list) ? list.map(members) : []));
}

function phpVersionNotices(text: string, constraint: unknown): Notice[] {
  if (typeof constraint !== 'string' || !allowsOlderPhp(constraint)) return [];
  const section = Math.max(text.search(/"require"\s*:/), 0);
  const line = lineAt(text, section + Math.max(text.slice(section).search(/"php"\s*:/), 0));
  const message =
    'allows PHP older than 8.4, which cannot run the migrated code. ' +
    `Change "php": "${constraint}" to "php": "^8.4".`;
  return [{ kind: 'php-version', message, location: { path: 'composer.json', line } }];
}
