import { listOf } from '../../base/list-of.js';
import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import { attempt, describeError } from '../../base/failure.js';
import { cached } from '../../base/maps.js';
import { compareText, fromRoot, isInside } from '../../base/paths.js';
import { installationsOf } from '../composer/installations.js';
import { readManifest, type Manifest } from '../composer/manifest.js';
import { existsSync, listFolder, realPath, statSync, type FolderEntry } from '../file-system.js';
import { isBuildFolder, isToolState, mayHoldBuildProducts } from './build-products.js';
import { Collector, type FileRules, type Standing } from './collector.js';
import type { Discovery } from './discovery.js';
import {
  inheritedRules,
  isIgnored,
  rulesInside,
  trackedDespiteRules,
  withIgnoreFile,
  type IgnoreRules,
} from './gitignore.js';
import { outermostFolder, submodulesOf } from './surroundings.js';

const NEVER_ENTERED = new Set(['.git', '.hg', '.svn', '.hookshift', 'node_modules']);

/** One of these makes a folder Composer's, whatever it is called. */
const VENDOR_FILES = ['composer/autoload_real.php', 'composer/installed.json'];

/** How much is read of what is git-ignored or outside the root, which can be of any size. */
const PERIPHERY = { entries: 300_000, files: 40_000, bytes: 256 * 1024 * 1024 };
/** A git-ignored folder with more entries holds uploads or sessions, so only its PHP files are read. */
const CROWDED = 2000;

export interface DiscoveryRules extends FileRules {
  cwd: string;
  standalone: boolean;
}

interface Folder extends Standing {
  /** Empty for the root, else with a closing slash. */
  path: string;
  ignoreRules: IgnoreRules;
  /** The absolute path of the nearest repository, or of the folder at which the walk began. */
  repository: string;
}

export function discover(rules: DiscoveryRules, manifest: Manifest): Discovery {
  const found = new Walk(rules, manifest).run();
  const byPath = (a: { path: string }, b: { path: string }): number => compareText(a.path, b.path);
  found.phpFiles.sort(byPath);
  found.searchedFiles.sort(byPath);
  found.textFiles.sort();
  return found;
}

/** Walks the root, then what is git-ignored or around it, the shallowest first and as far as the limits allow. */
class Walk {
  private readonly found: Discovery;
  private readonly collector: Collector;
  private readonly top: string;
  private readonly periphery: Folder[] = [];
  private peripheralEntries = 0;
  /** The vendor folders that the manifests name. */
  private readonly dependencies = new Set<string>();
  private readonly followedLinks: string[] = [];
  /** By repository. */
  private readonly tracked = new Map<string, Set<string>>();

  constructor(
    private readonly rules: DiscoveryRules,
    manifest: Manifest,
  ) {
    this.top = rules.standalone ? rules.root : outermostFolder(rules.root, rules.cwd);
    this.found = {
      phpFiles: [],
      textFiles: [],
      templates: [],
      searchedFiles: [],
      documentation: [],
      manifests: [],
      vendorFolders: [manifest.vendorFolder],
      installed: [],
      submodules: [],
      licenceFiles: [],
      buildProducts: [],
      passedOver: [],
      top: fromRoot(rules.root, this.top),
      notices: [],
    };
    this.collector = new Collector(rules, this.found);
    this.addManifest(manifest);
  }

  run(): Discovery {
    const { root } = this.rules;
    const plain = { ignored: false, outside: false, linked: false, inBuildFolder: false, repository: root };
    if (this.top !== root) {
      const path = `${this.found.top}/`;
      this.periphery.push({
        ...plain,
        path,
        outside: true,
        repository: this.top,
        ignoreRules: inheritedRules(root, this.top),
      });
    }
    this.enter({ ...plain, path: '', ignoreRules: inheritedRules(root, root) });
    const unread: string[] = [];
    for (const folder of this.periphery) {
      if (this.isExhausted()) unread.push(folder.path);
      else this.enter(folder);
    }
    if (unread.length > 0) {
      const message = `Too much is git-ignored or lies outside the root, so calls in ${listOf(unread)} are not seen.`;
      this.found.notices.push({ kind: 'unreadable', message });
    }
    return this.found;
  }

  private isExhausted(): boolean {
    const { files, bytes } = this.collector.periphery;
    return this.peripheralEntries > PERIPHERY.entries || files > PERIPHERY.files || bytes > PERIPHERY.bytes;
  }

  private enter(parent: Folder): void {
    const { root } = this.rules;
    const { path, ignored, outside } = parent;
    const entries = this.list(path);
    const names = new Set(entries.map((entry) => entry.name));
    if (path !== '' && this.isComposerFolder(path, names)) {
      this.addVendor(path.slice(0, -1));
      return;
    }
    if (path !== '' && names.has('composer.json')) this.addManifest(readManifest(root, path));
    if (names.has('.gitmodules')) {
      this.found.submodules.push(...submodulesOf(this.absolute(path)).map((folder) => fromRoot(root, folder)));
    }
    // The patterns of one repository do not reach into another.
    const repository = names.has('.git') ? this.absolute(path) : parent.repository;
    const inherited = repository === parent.repository ? parent.ignoreRules : inheritedRules(root, repository);
    const ignoreRules = names.has('.gitignore') && !ignored ? withIgnoreFile(inherited, root, path) : inherited;
    const folder = { ...parent, ignoreRules, repository };
    const isCrowded = ignored && entries.length > CROWDED;
    if (ignored || outside) this.peripheralEntries += isCrowded ? CROWDED : entries.length;
    for (const entry of entries) {
      const isData = isCrowded && entry.isFile() && !entry.name.endsWith('.php');
      if (!isData && !NEVER_ENTERED.has(entry.name)) this.visit(folder, entry, names);
    }
  }

  private visit(folder: Folder, entry: FolderEntry, siblings: ReadonlySet<string>): void {
    const path = this.pathOf(folder, entry.name);
    if (path === '') return;
    const isUsualVendor = entry.name === 'vendor' && (folder.path === '' || siblings.has('composer.json'));
    if (!entry.isFile() && (isUsualVendor || this.dependencies.has(path))) {
      this.addVendor(path);
      return;
    }
    const target = entry.isSymbolicLink() ? this.follow(path) : entry;
    const linked = folder.linked || entry.isSymbolicLink();
    if (target?.isDirectory()) this.visitFolder({ ...folder, path: `${path}/`, linked });
    else if (target?.isFile()) this.collector.add(path, { ...folder, linked, ignored: this.ignores(folder, path) });
  }

  /** The folder still has the standing and the rules of its parent. */
  private visitFolder(child: Folder): void {
    const { path, outside } = child;
    const ignored = this.ignores(child, path);
    const isBuilt = isBuildFolder(path);
    if (ignored && isBuilt) this.found.buildProducts.push(path.slice(0, -1));
    if (ignored && (isBuilt || isToolState(path))) return;
    const ignoreRules = ignored ? [] : rulesInside(child.ignoreRules, path);
    const folder = { ...child, ignored, ignoreRules, inBuildFolder: child.inBuildFolder || mayHoldBuildProducts(path) };
    if (ignored || outside) this.periphery.push(folder);
    else this.enter(folder);
  }

  /** On the way down from above, a folder may lead back towards the root. */
  private pathOf({ path, outside }: Folder, name: string): string {
    return outside && path.endsWith('../') ? fromRoot(this.rules.root, this.absolute(path + name)) : path + name;
  }

  private list(path: string): FolderEntry[] {
    try {
      return listFolder(this.absolute(path)).sort((a, b) => compareText(a.name, b.name));
    } catch (error) {
      this.found.notices.push({
        kind: 'unreadable',
        message: `${path || './'} cannot be read (${describeError(error)}), so calls in it are not seen.`,
      });
      return [];
    }
  }

  private addManifest(manifest: Manifest): void {
    this.found.manifests.push(manifest);
    this.dependencies.add(manifest.vendorFolder);
    for (const { folder, isCore } of installationsOf(this.rules.root, manifest)) {
      const isNamed = this.rules.paths.some((path) => `${path}/`.startsWith(`${folder}/`));
      if (isCore && !isNamed) this.dependencies.add(folder);
      else this.found.installed.push(folder);
    }
  }

  private addVendor(path: string): void {
    if (!this.found.vendorFolders.includes(path)) this.found.vendorFolders.push(path);
    this.found.passedOver.push(path);
  }

  private isComposerFolder(path: string, names: ReadonlySet<string>): boolean {
    if (!names.has('composer') || path.endsWith('../')) return false;
    return VENDOR_FILES.some((file) => existsSync(this.absolute(path + file)));
  }

  private ignores(folder: Folder, path: string): boolean {
    if (folder.ignored) return true;
    if (path.endsWith('../') || !isIgnored(folder.ignoreRules, path)) return false;
    if (folder.outside) return true;
    const { repository } = folder;
    const name = path.replace(/\/$/, '');
    const tracked = cached(this.tracked, repository, () => trackedDespiteRules(this.rules.root, repository));
    if (tracked.has(name)) return false;
    this.found.passedOver.push(name);
    return true;
  }

  /** A link is followed only to code that the walk reaches in no other way, which also ends every loop. */
  private follow(path: string): Stats | undefined {
    const real = attempt(() => realPath(this.absolute(path)));
    if (real === undefined || isInside(real, this.top)) return undefined;
    if ([this.top, ...this.followedLinks].some((seen) => isInside(seen, real))) return undefined;
    this.followedLinks.push(real);
    return attempt(() => statSync(real));
  }

  private absolute(path: string): string {
    return resolve(this.rules.root, path);
  }
}
