import { isAbsolute } from 'node:path';
import { HookshiftError } from '../../base/failure.js';
import { fromRoot, isInside, isUnder } from '../../base/paths.js';
import { isTestCode } from '../../base/test-code.js';
import type { Notice } from '../notice.js';
import type { Settings } from '../settings/settings.js';
import { isOutside, type Discovery } from './discovery.js';
import { foreignCodeNotices, foreignCodeOf, type ForeignCode } from './foreign-code.js';

/** Which files a run may change. */
export interface Scope {
  /** Their classes are candidates. */
  targets: Set<string>;
  /** Their calls may be rewritten. */
  editable: Set<string>;
  /** All that lie under the paths and may change, test code included. */
  selected: Set<string>;
  /** What `exclude` matches. */
  excluded: Set<string>;
  /** The folders and files of third-party code. */
  foreign: string[];
  notices: Notice[];
}

export async function scopeOf(settings: Settings, discovery: Discovery): Promise<Scope> {
  const foreign = foreignCodeOf(settings.root, discovery);
  const isInstalled = (path: string): boolean =>
    foreign.some((code) => code.origin === 'installed' && isUnder(code.path, path));
  const namedPackages = settings.paths.filter(isInstalled);
  for (const [position, path] of settings.paths.entries()) {
    if (!isInstalled(path)) settings.checking('paths', position, () => requireDiscovered(path, discovery));
  }
  const allPaths = [...discovery.phpFiles.map((file) => file.path), ...discovery.templates];
  const notices = settings.paths
    .filter((path) => !allPaths.some((file) => !isOutside(file) && isUnder(path, file)))
    .map((path) => noMatch(`${path || '.'} holds no PHP files.`));

  const excluded = new Set<string>();
  const excludable = [...allPaths, ...discovery.manifests.map(({ folder }) => `${folder}composer.json`)];
  for (const glob of settings.exclude) {
    const isMatch = await globMatcher(settings.root, glob);
    const matches = excludable.filter((path) => isMatch(path));
    for (const path of matches) excluded.add(path);
    if (matches.length === 0) {
      notices.push(noMatch(`The exclusion ${glob} matches no PHP file. Globs start at the root.`));
    }
  }

  const scope: Scope = {
    targets: new Set(),
    editable: new Set(),
    selected: new Set(),
    excluded,
    foreign: foreign.map(({ path }) => path),
    notices,
  };
  const named = new Set(settings.paths);
  const leftAlone = new Set<ForeignCode>();
  const templates = new Set(discovery.templates);
  const templateFiles = discovery.templates.map((path) => ({ path, readOnly: false, peripheral: false }));
  for (const { path, readOnly, peripheral } of [...discovery.phpFiles, ...templateFiles]) {
    // Installed packages are git-ignored as a rule.
    const isReleased = peripheral && path.endsWith('.php') && namedPackages.some((folder) => isUnder(folder, path));
    if ((readOnly && !isReleased) || excluded.has(path)) continue;
    const nearest = nearestNamed(named, path);
    const code = foreign.find((part) => isUnder(part.path, path));
    if (code && (nearest === undefined || !isUnder(code.path, nearest))) {
      if (nearest !== undefined) leftAlone.add(code);
      continue;
    }
    if (nearest !== undefined || settings.callers === 'project') scope.editable.add(path);
    if (nearest === undefined || templates.has(path)) continue;
    scope.selected.add(path);
    if (!isTestCode(path) || isTestCode(`${nearest}/`)) scope.targets.add(path);
  }
  notices.push(...foreignCodeNotices([...leftAlone]));
  return scope;
}

function requireDiscovered(path: string, { passedOver }: Discovery): void {
  if (!passedOver.some((folder) => isUnder(folder, path))) return;
  throw new HookshiftError(
    `${path} is git-ignored or vendor code; to migrate it as a project of its own, give its folder as --root`,
  );
}

function noMatch(message: string): Notice {
  return { kind: 'no-match', message };
}

function nearestNamed(named: ReadonlySet<string>, path: string): string | undefined {
  if (named.has(path)) return path;
  return path === '' ? undefined : nearestNamed(named, path.slice(0, Math.max(path.lastIndexOf('/'), 0)));
}

/** As in .gitignore, a glob also covers what lies below a match, and one without a slash matches at any depth. */
export async function globMatcher(root: string, glob: string): Promise<(path: string) => boolean> {
  const { default: picomatch } = await import('picomatch');
  const rooted = isAbsolute(glob) && isInside(root, glob) ? `/${fromRoot(root, glob)}` : glob;
  const trimmed = rooted.replace(/\/+$/, '');
  const relative = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : `**/${trimmed}`;
  const pattern = relative || '**';
  return picomatch([pattern, `${pattern}/**`], { dot: true });
}
