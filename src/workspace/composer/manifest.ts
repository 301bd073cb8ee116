import { join, resolve } from 'node:path';
import type { Notice } from '../../apply/migration.js';
import { fromRoot } from '../../base/paths.js';
import type { Package } from '../../project/project-input.js';
import { lineAt, members, readJson } from '../json-file.js';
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
  const vendorSetting = members(composer.config)['vendor-dir'];
  const vendorFolder = (typeof vendorSetting === 'string' && fromRoot(root, resolve(root, vendorSetting))) || 'vendor';

  const packages = new Map<string, Package>();
  for (const [name, constraint] of Object.entries({
    ...members(composer['require-dev']),
    ...members(composer.require),
  })) {
    if (typeof constraint === 'string') packages.set(name.toLowerCase(), { constraint });
  }
  // The installed version comes last, since it is the one that runs.
  for (const list of ['composer.lock', `${vendorFolder}/composer/installed.json`]) {
    for (const { name, version } of listedPackages(readJson(join(root, list), list)?.value)) {
      if (typeof name !== 'string' || typeof version !== 'string') continue;
      packages.set(name.toLowerCase(), {
        ...packages.get(name.toLowerCase()),
        version: version.replace(/^v(?=\d)/, ''),
      });
    }
  }
  return {
    publishedAs: typeof composer.name === 'string' && composer.type !== 'project' ? composer.name : undefined,
    vendorFolder,
    packages,
    notices: file ? phpVersionNotices(file.text, members(composer.require).php) : [],
  };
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
  const message = `allows PHP older than 8.4, which cannot run the migrated code. Change "php": "${constraint}" to "php": "^8.4".`;
  return [{ kind: 'php-version', message, location: { path: 'composer.json', line } }];
}
