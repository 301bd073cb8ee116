import { posix, resolve } from 'node:path';
import { append } from '../../base/maps.js';
import { isTestCode } from '../../base/test-code.js';
import type { Manifest } from '../composer/manifest.js';
import { readHead } from '../file-head.js';
import { members } from '../json-file.js';
import { isOutside, type Discovery } from './discovery.js';

/** Finds copies of other people's libraries, by who is said to own them and where they lie. */

const THIRD_PARTY_FOLDER = /^(?:.*?\/)?(?:third[-_]?party|3rd[-_]?party)(?=\/)/;
/** Up to the name of the library's own folder or file. */
const LIBRARY = /^(?:.*?\/)?(?:libs?|librar(?:y|ies)|(?:\w+-)?includes?|inc|externals?|vendors?|deps)\/[^/]+/i;
/** Where a project keeps packages of its own, under any name. */
const PACKAGE_HOME = /(?:^|\/)(?:packages?|modules?|apps?|components?|bundles?|plugins?|themes?|extensions?)\//i;

const HOLDER =
  /(?:copyright|@author)\b(?:[\s\d,:.\xc2\xa9-]|\(c\)|present|copyright|by\b|the\b)*([a-z][\w.-]+(?: [a-z][\w-]+)?)/i;
const OPEN_LICENCE = /\b(?:MIT|L?GPL|BSD|Apache|MPL|General Public|Public Domain|Redistribution and use)\b/i;

/** Folders and files, from the root. */
export function bundledLibraries(root: string, discovery: Discovery): string[] {
  const paths = discovery.phpFiles
    .filter(({ readOnly, path }) => !readOnly && !isTestCode(path))
    .map(({ path }) => path);
  const owner = new Owner(root, discovery);
  const declared = paths.flatMap((path) => THIRD_PARTY_FOLDER.exec(path)?.[0] ?? []);
  return [...new Set([...declared, ...releasedFolders(owner, discovery), ...creditedToOthers(root, owner, paths)])];
}

/** What the root says of itself. */
class Owner {
  readonly composer: Record<string, unknown>;
  readonly vendor?: string;
  /** Its composer.json and licence, in lower case. */
  private readonly credits: string;
  private readonly licences: string[];

  constructor(
    private readonly root: string,
    { manifests, licenceFiles }: Discovery,
  ) {
    this.composer = manifests[0]?.composer ?? {};
    const { name, authors, homepage } = this.composer;
    this.vendor = vendorOf(name);
    this.licences = licenceFiles.filter((path) => !path.includes('/')).map((path) => this.licenceAt(path));
    this.credits = [JSON.stringify([name, authors, homepage]).toLowerCase(), ...this.licences].join('\n');
  }

  get isKnown(): boolean {
    return this.vendor !== undefined || this.licences.length > 0 || this.composer.license !== undefined;
  }

  is(holder: string): boolean {
    const name = holder.toLowerCase();
    return this.credits.includes(name) || name.split(' ').includes(this.vendor ?? '');
  }

  holdsLicence(path: string): boolean {
    const text = this.licenceAt(path);
    const holder = HOLDER.exec(text)?.[1];
    return this.licences.includes(text) || (holder !== undefined && this.is(holder));
  }

  /** Whether composer.json replaces the package, or has its folder as a path repository. */
  develops(folder: string, name: unknown): boolean {
    if (typeof name === 'string' && name in members(this.composer.replace)) return true;
    const repositories: unknown[] = Object.values(this.composer.repositories ?? []);
    return repositories.map(members).some(({ type, url }) => {
      const [fixed = ''] = posix.normalize(`${String(url)}/`).split('*');
      return type === 'path' && `${folder}/`.startsWith(fixed);
    });
  }

  /** Whether composer.json gives the file's folder a namespace. */
  autoloads(path: string): boolean {
    const autoload = members(this.composer.autoload);
    const folders = [autoload['psr-4'], autoload['psr-0']].flatMap((map) => Object.values(members(map)).flat());
    return folders.some((folder) => path.startsWith(posix.normalize(`${String(folder)}/`)));
  }

  private licenceAt(path: string): string {
    return readHead(resolve(this.root, path)).toLowerCase();
  }
}

function vendorOf(name: unknown): string | undefined {
  return typeof name === 'string' ? name.toLowerCase().split('/')[0] : undefined;
}

/** Folders that came with the composer.json or the licence of another owner. */
function releasedFolders(owner: Owner, { manifests, licenceFiles }: Discovery): string[] {
  const licences = new Map(licenceFiles.map((path) => [posix.dirname(path), path]));
  const packages = new Map<string, Manifest>(manifests.map((manifest) => [manifest.folder.slice(0, -1), manifest]));
  return [...licences.keys(), ...packages.keys()].filter((folder) => {
    if (folder === '' || folder === '.' || isOutside(`${folder}/`) || isTestCode(`${folder}/`)) return false;
    const { name, type, version, license } = packages.get(folder)?.composer ?? {};
    if (type === 'project' || owner.develops(folder, name)) return false;
    if (name !== undefined && vendorOf(name) === owner.vendor) return false;
    const isPlaced = LIBRARY.test(folder) || (owner.isKnown && folder.includes('/') && !PACKAGE_HOME.test(folder));
    const licence = licences.get(folder);
    if (!isPlaced || (licence !== undefined && owner.holdsLicence(licence))) return false;
    const hasOtherTerms = license !== undefined && license !== 'proprietary' && license !== owner.composer.license;
    const isOthersRelease = name !== undefined && owner.vendor !== undefined && version !== undefined;
    return licence !== undefined || isOthersRelease || (hasOtherTerms && owner.isKnown);
  });
}

/** In a folder for libraries, what opens with an open-source notice of someone who did not write the rest. */
function creditedToOthers(root: string, owner: Owner, paths: readonly string[]): string[] {
  const libraries = new Map<string, string[]>();
  const elsewhere: string[] = [];
  for (const path of paths) {
    const library = owner.autoloads(path) ? undefined : LIBRARY.exec(path)?.[0];
    if (library === undefined || owner.develops(library, undefined)) elsewhere.push(path);
    else append(libraries, library, path);
  }
  const holderOf = (path: string): string | undefined => creditedHolder(readHead(resolve(root, path)));
  const byHolder = new Map<string, string[]>();
  for (const path of [...libraries.values()].flat()) {
    const holder = holderOf(path);
    if (holder !== undefined && !owner.is(holder)) append(byHolder, holder, path);
  }
  if (byHolder.size === 0) return [];
  for (const path of elsewhere) byHolder.delete(holderOf(path) ?? '');
  const credited = new Set([...byHolder.values()].filter((files) => files.length * 2 <= paths.length).flat());
  return [...libraries].flatMap(([library, files]) => {
    const foreign = files.filter((path) => credited.has(path));
    return foreign.length * 2 >= files.length ? [library] : foreign;
  });
}

function creditedHolder(head: string): string | undefined {
  const [notice = ''] = head.split(/^\s*(?:(?:abstract|final) )?(?:class|interface|trait|function)\s/m, 1);
  return OPEN_LICENCE.test(notice) ? HOLDER.exec(notice)?.[1] : undefined;
}
