import { posix } from 'node:path';
import { isUnder } from '../base/paths.js';
import { isTestCode } from '../base/test-code.js';
import { hashOf } from '../facts/packing/keys.js';
import { API_SIGN, PLUGIN_SIGN } from '../facts/summary/state/mentions.js';
import type { ProjectInput, SummarisedFile } from '../project/project-input.js';
import type { Manifest } from './composer/manifest.js';
import { isFixture, type Discovery } from './discovery/discovery.js';
import type { Scope } from './discovery/scope.js';
import { readHead } from './file-head.js';
import type { Notice } from './notice.js';

/** The default policy: which packages show a sign that others use their code. */

export interface Publication {
  packages: ProjectInput['published'];
  /** An application tags some of its code `@api`. */
  protectsTagged: boolean;
  notices: Notice[];
}

interface Package {
  /** Empty for the root, else with a closing slash. */
  folder: string;
  /** Says why it is published. Without one it is an application. */
  sign?: string;
}

const THEME_HEADER = /^[ \t/*#@]*Theme Name:/im;
const ADVICE = 'Pass --accessors remove if nothing outside calls it.';

export function publicationOf(root: string, all: SummarisedFile[], discovery: Discovery, scope: Scope): Publication {
  const files = ownFiles(all, discovery, scope);
  const manifests = discovery.manifests
    .filter(({ folder }) => folder === '' || files.some(({ path }) => path.startsWith(folder)))
    .sort(innermostFirst);
  // A root that says nothing of itself is part of the nearest package around it, whose path is the shortest.
  const around = discovery.manifests.filter(({ folder }) => /^(?:\.\.\/)+$/.test(folder)).sort(innermostFirst);
  const enclosing = around.flatMap(declaredBy).slice(-1);
  const packages = [
    ...files.flatMap((file) => headedBy(file, root)),
    ...manifests.flatMap(declaredBy),
    ...enclosing.map(({ sign }) => ({ folder: '', sign })),
  ].sort(innermostFirst);
  const packageOf = (path: string): Package | undefined => packages.find(({ folder }) => path.startsWith(folder));

  let tagged: string | undefined;
  for (const file of files) {
    const { path } = file;
    const known = packageOf(path);
    if (known?.sign || !mentions(file, API_SIGN)) continue;
    const folder = manifests.find((manifest) => path.startsWith(manifest.folder))?.folder ?? '';
    if (known?.folder === folder) tagged ??= path;
    else packages.push({ folder, sign: `${path} has an @api tag` });
    packages.sort(innermostFirst);
  }

  const targets = [...scope.targets];
  const isNews = (own: Package): boolean => {
    const outer = packages.find(({ folder }) => folder !== own.folder && own.folder.startsWith(folder));
    const holdsTargets = targets.some((path) => path.startsWith(own.folder) && packageOf(path)?.sign);
    return !!own.sign && own === packageOf(own.folder) && !outer?.sign && holdsTargets;
  };
  const messages = packages
    .filter(isNews)
    .map(({ folder, sign }) => `${sign}, so the default${folder && ` in ${folder}`} is --accessors keep.`)
    .sort();
  if (tagged) messages.push(`${tagged} has an @api tag, so what is tagged keeps its accessors.`);
  return {
    packages: [...packages, { folder: '' }].map(({ folder, sign }: Package) => [folder, !!sign]),
    protectsTagged: !!tagged,
    notices: messages.map((message) => ({ kind: 'published', message: `${message} ${ADVICE}` })),
  };
}

/** Tests and third-party code publish nothing, unless they are what is being migrated. */
function ownFiles(files: SummarisedFile[], { phpFiles }: Discovery, { targets, foreign }: Scope): SummarisedFile[] {
  const peripheral = new Set(phpFiles.filter((file) => file.peripheral).map(({ path }) => path));
  const isOthers = (path: string): boolean =>
    peripheral.has(path) || isTestCode(path) || foreign.some((folder) => isUnder(folder, path));
  return files.filter(({ path }) => !isFixture(path) && (targets.has(path) || !isOthers(path)));
}

/** A manifest with neither a name nor a type leaves the matter to the package around it. */
function declaredBy({ folder, composer: { type }, publishedAs }: Manifest): Package[] {
  if (type === 'project') return [{ folder }];
  const file = `${folder}composer.json`;
  if (publishedAs !== undefined) return [{ folder, sign: `${file} describes a published package, ${publishedAs}` }];
  return typeof type === 'string' ? [{ folder, sign: `${file} has the type ${type}` }] : [];
}

/** A plugin's header is in a PHP file at its top, and a theme's in the style sheet beside its functions. */
function headedBy(file: SummarisedFile, root: string): Package[] {
  const { path } = file;
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  if (mentions(file, PLUGIN_SIGN)) return [{ folder, sign: `${path} has a plugin header` }];
  const isTheme = posix.basename(path) === 'functions.php' && THEME_HEADER.test(readHead(`${root}/${folder}style.css`));
  return isTheme ? [{ folder, sign: `${folder}style.css has a theme header` }] : [];
}

/** It unpacks nothing else, since a run with a remembered plan has no other use for the facts. */
function mentions({ packed }: SummarisedFile, word: string): boolean {
  const hash = hashOf(word);
  for (let position = 0; position < packed.mentionCount; position++) {
    if (packed.mentionHash(position) === hash && packed.mention(position)[1] === word) return true;
  }
  return false;
}

function innermostFirst(a: { folder: string }, b: { folder: string }): number {
  return b.folder.length - a.folder.length;
}
