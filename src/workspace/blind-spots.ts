import { listOf } from '../base/list-of.js';
import { resolve } from 'node:path';
import type { Location } from '../base/location.js';
import { append } from '../base/maps.js';
import { fromRoot, isUnder } from '../base/paths.js';
import { isTestCode } from '../base/test-code.js';
import { extensionOf, fileNameOf } from '../facts/text/file-roles.js';
import { holds, type Manifest } from './composer/manifest.js';
import { isOutside, type Discovery } from './discovery/discovery.js';
import { rootNotices } from './discovery/root.js';
import { existsSync } from './file-system.js';
import type { Notice } from './notice.js';
import type { Settings } from './settings/settings.js';

/** Notices on what a run could not see, or may not change. */

/** `uses` are the places that hold a finding back. */
export function surroundingNotices(
  { root, cwd }: Settings,
  isRootGiven: boolean,
  { top }: Discovery,
  uses: readonly Location[],
): Notice[] {
  const unmarked = isRootGiven ? [] : rootNotices(cwd, root);
  if (top === '') return unmarked;
  if (unmarked.length === 0 && !uses.some(({ path }) => isOutside(path))) return [];
  const wider = fromRoot(cwd, resolve(root, top)) || '.';
  const message =
    'Code outside the root is read but not changed, so the methods that it calls stay. ' +
    `To rewrite those calls too, pass --root ${wider} --callers project.`;
  return [{ kind: 'narrow-root', message }];
}

/** `paths` are the files in which the last search found something like code. */
export function notUnderstoodNotices(paths: readonly string[]): Notice[] {
  const byKind = new Map<string, string[]>();
  for (const path of paths) {
    const extension = extensionOf(path);
    append(byKind, extension === '' ? fileNameOf(path) : `.${extension}`, path);
  }
  if (byKind.size === 0) return [];
  const kinds = [...byKind]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([kind, files]) => `${kind} (${listOf(files, 1)})`);
  const listed = listOf(kinds);
  const message = `These files may hold code that is not understood, and were only searched for names: ${listed}.`;
  return [{ kind: 'not-understood', message }];
}

export function buildProductNotices({ buildProducts }: Discovery): Notice[] {
  const outermost: string[] = [];
  for (const folder of [...new Set(buildProducts)].sort()) {
    if (!outermost.some((outer) => isUnder(outer, folder))) outermost.push(folder);
  }
  if (outermost.length === 0) return [];
  const folders = listOf(outermost);
  const message = `Clear or rebuild the compiled files in ${folders} afterwards: they may call removed methods.`;
  return [{ kind: 'build-products', message }];
}

/** A package inside an application is served by that application's vendor folder. */
export function vendorNotices(root: string, manifests: readonly Manifest[]): Notice[] {
  const isInstalled = ({ vendorFolder }: Manifest): boolean => existsSync(resolve(root, vendorFolder));
  const needy = manifests.filter(({ folder, packages }) => {
    return !isOutside(folder) && !isTestCode(folder) && [...packages.keys()].some((name) => name.includes('/'));
  });
  const missing = needy
    .filter((inner) => !manifests.some((outer) => holds(outer, inner) && isInstalled(outer)))
    .filter((inner) => !needy.some((outer) => outer !== inner && holds(outer, inner)))
    .map(({ vendorFolder }) => `${vendorFolder}/`);
  if (missing.length === 0) return [];
  const message =
    `${listOf(missing)} ${missing.length > 1 ? 'are' : 'is'} missing, so what dependencies declare and call ` +
    'is not seen. Run composer install first.';
  return [{ kind: 'no-vendor', message }];
}
