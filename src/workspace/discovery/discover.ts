import { type Dirent, existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { attempt, describeError } from '../../base/failure.js';
import { compareText, isInside } from '../../base/paths.js';
import type { Notice } from '../notice.js';
import { holdsPhp, kindOf, type FileKind } from './file-kinds.js';
import { inheritedRules, isIgnored, trackedDespiteRules, withIgnoreFile, type IgnoreRules } from './gitignore.js';

const NEVER_ENTERED = new Set(['.git', '.hg', '.svn', '.hookshift', 'node_modules']);

/** One of these makes a nested folder called `vendor` Composer's. */
const COMPOSER_FILES = ['composer.json', 'vendor/composer/autoload_real.php', 'vendor/composer/installed.json'];

/** A larger file without a PHP extension is data. */
const MAX_SCRIPT_BYTES = 2 * 1024 * 1024;

export interface PhpFile {
  path: string;
  readOnly: boolean;
}

/** Paths are from the root, and every list is sorted. */
export interface Discovery {
  phpFiles: PhpFile[];
  textFiles: string[];
  vendorFolders: string[];
  /** The git-ignored and vendor files and folders that were left out. */
  passedOver: string[];
  /** The git-ignored PHP files outside ignored folders. One that the project's code names is read after all. */
  ignoredFiles: string[];
  notices: Notice[];
}

export interface DiscoveryRules {
  root: string;
  extensions: readonly string[];
  /** The paths that the user named. A script among them may change whatever its extension. */
  paths: readonly string[];
  /** Composer's `vendor-dir`. */
  vendorFolder: string;
}

interface Folder {
  /** Empty for the root, else with a closing slash. */
  path: string;
  ignoreRules: IgnoreRules;
  /** It was reached through a link that leaves the root. */
  linked: boolean;
}

export function discover(rules: DiscoveryRules): Discovery {
  const walk = new Walk(rules);
  walk.enter({ path: '', ignoreRules: inheritedRules(rules.root), linked: false });
  const { phpFiles, textFiles, vendorFolders } = walk.found;
  phpFiles.sort((a, b) => compareText(a.path, b.path));
  textFiles.sort();
  const nestedVendors = vendorFolders.filter((folder) => folder !== rules.vendorFolder).sort();
  return { ...walk.found, vendorFolders: [rules.vendorFolder, ...nestedVendors] };
}

class Walk {
  readonly found: Discovery = {
    phpFiles: [],
    textFiles: [],
    vendorFolders: [],
    passedOver: [],
    ignoredFiles: [],
    notices: [],
  };
  private readonly followedLinks: string[] = [];
  private tracked?: Set<string>;

  constructor(private readonly rules: DiscoveryRules) {}

  enter(parent: Folder): void {
    const entries = this.list(parent.path);
    const hasIgnoreFile = entries.some((entry) => entry.name === '.gitignore');
    const folder = hasIgnoreFile
      ? { ...parent, ignoreRules: withIgnoreFile(parent.ignoreRules, this.rules.root, parent.path) }
      : parent;
    for (const entry of entries) {
      if (!NEVER_ENTERED.has(entry.name)) this.visit(folder, entry);
    }
  }

  private visit(folder: Folder, entry: Dirent): void {
    const path = folder.path + entry.name;
    if (!entry.isFile() && this.isVendor(folder, entry.name)) {
      this.found.vendorFolders.push(path);
      this.found.passedOver.push(path);
      return;
    }
    const target = entry.isSymbolicLink() ? this.follow(path) : entry;
    const linked = folder.linked || entry.isSymbolicLink();
    if (target?.isDirectory()) {
      if (!this.ignores(folder, `${path}/`)) this.enter({ ...folder, path: `${path}/`, linked });
    } else if (target?.isFile()) {
      const kind = kindOf(entry.name, this.rules.extensions);
      if (kind && !this.ignores(folder, path)) this.add(path, kind, linked);
      else if (kind === 'php') this.found.ignoredFiles.push(path);
    }
  }

  private list(folder: string): Dirent[] {
    try {
      return readdirSync(this.absolute(folder), { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
    } catch (error) {
      this.found.notices.push({
        kind: 'unreadable',
        message: `${folder || './'} cannot be read (${describeError(error)}), so calls in it are not seen.`,
      });
      return [];
    }
  }

  private add(path: string, kind: FileKind, linked: boolean): void {
    if (kind !== 'php' && kind !== 'unknown') this.found.textFiles.push(path);
    if (kind === 'text') return;
    const dependsOnContent = kind === 'unknown' || kind === 'page';
    if (dependsOnContent && !this.isScript(path)) return;
    const mayChange = kind === 'php' || (kind === 'unknown' && this.rules.paths.includes(path));
    this.found.phpFiles.push({ path, readOnly: linked || !mayChange });
  }

  private isScript(path: string): boolean {
    const absolute = this.absolute(path);
    return attempt(() => statSync(absolute).size <= MAX_SCRIPT_BYTES && holdsPhp(readFileSync(absolute))) ?? false;
  }

  private isVendor(folder: Folder, name: string): boolean {
    if (folder.path + name === this.rules.vendorFolder) return true;
    if (name !== 'vendor') return false;
    return folder.path === '' || COMPOSER_FILES.some((file) => existsSync(this.absolute(folder.path + file)));
  }

  private ignores(folder: Folder, path: string): boolean {
    if (!isIgnored(folder.ignoreRules, path)) return false;
    this.tracked ??= trackedDespiteRules(this.rules.root);
    if (this.tracked.has(path)) return false;
    this.found.passedOver.push(path.replace(/\/$/, ''));
    return true;
  }

  /** A link is followed only to code that the walk reaches in no other way, which also ends every loop. */
  private follow(path: string): Stats | undefined {
    const real = attempt(() => realpathSync.native(this.absolute(path)));
    const { root } = this.rules;
    if (real === undefined || isInside(real, root)) return undefined;
    if ([root, ...this.followedLinks].some((seen) => isInside(seen, real))) return undefined;
    this.followedLinks.push(real);
    return attempt(() => statSync(real));
  }

  private absolute(path: string): string {
    return `${this.rules.root}/${path}`;
  }
}
