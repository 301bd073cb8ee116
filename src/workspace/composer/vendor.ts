import { dirname, join, resolve, sep } from 'node:path';
import { attempt } from '../../base/failure.js';
import { cached } from '../../base/maps.js';
import { fromRoot, isInside } from '../../base/paths.js';
import { lower } from '../../facts/type-ref.js';
import type { SummarisedFile, Vendor } from '../../project/project-input.js';
import type { Cache } from '../analysis/cache.js';
import { realPath } from '../file-system.js';
import { Autoload } from './autoload.js';
import { indexOf, type ClassIndex } from './class-index.js';
import { Declarations } from './declarations.js';

/** Finds dependencies' files on demand. Nothing is read before the first question. */
export class VendorReader implements Vendor {
  private readonly folders: VendorFolder[];
  private readonly heirs = new Map<string, string[]>();
  private readonly files = new Map<string, SummarisedFile | undefined>();
  private readonly copies = new Map<string, string | undefined>();

  constructor(
    private readonly root: string,
    folders: readonly string[],
    cache: Cache,
    private readonly summarise: (path: string) => SummarisedFile | undefined,
  ) {
    this.folders = folders.map((folder) => new VendorFolder(resolve(root, folder), cache));
  }

  classFile(name: string): SummarisedFile | undefined {
    return this.first(
      (folder) => folder.autoload.classFile(name) ?? folder.declarations.classes.get(name.toLowerCase()),
    );
  }

  functionFile(name: string): SummarisedFile | undefined {
    const file = this.first((folder) => folder.declarations.functions.get(name));
    const declaresIt = file?.packed.head().functions.some(({ form, key }) => form === 'function' && key === name);
    return declaresIt ? file : undefined;
  }

  /** Only the vendor folders of the applications that hold the file count. A link back to the file is no copy. */
  copyOf(name: string, path: string): string | undefined {
    return cached(this.copies, `${name} ${path}`, () => this.findCopy(name, resolve(this.root, path)));
  }

  private findCopy(name: string, own: string): string | undefined {
    for (const { absolute, autoload, declarations } of this.foldersServing(own)) {
      const files = autoload.classFiles(name).concat(declarations.classes.get(name.toLowerCase()) ?? []);
      const copy = files.find((file) => isInside(absolute, file) && (attempt(() => realPath(file)) ?? own) !== own);
      if (copy !== undefined) return fromRoot(this.root, copy);
    }
    return undefined;
  }

  declarersOf(key: string): string[] {
    return this.folders.flatMap(({ index }) => index.declarers.get(key) ?? []).sort();
  }

  gettersNamed(key: string): string[] {
    return this.folders.flatMap(({ index }) => index.getters.get(key) ?? []).sort();
  }

  referenceTakersNamed(key: string): string[] {
    return this.folders.flatMap(({ index }) => index.referenceTakers.get(key) ?? []).sort();
  }

  usesGlobal(name: string): boolean {
    return this.folders.some(({ index }) => index.globals.has(name));
  }

  heirsOf(name: string): string[] {
    return cached(this.heirs, name, () => this.findHeirs(name));
  }

  private findHeirs(name: string): string[] {
    const heirs = new Set([name]);
    for (const heir of heirs) {
      for (const { index } of this.folders) for (const next of index.heirs.get(lower(heir)) ?? []) heirs.add(next);
    }
    return [...heirs].slice(1).sort();
  }

  private foldersServing(file: string): VendorFolder[] {
    const [main] = this.folders;
    const serves = ({ application }: VendorFolder): boolean =>
      file.startsWith(application) && isInside(this.root, application);
    return this.folders.filter((folder) => folder === main || serves(folder));
  }

  isEmpty(): boolean {
    return this.folders.every(
      ({ autoload, declarations }) =>
        autoload.isEmpty && declarations.classes.size === 0 && declarations.functions.size === 0,
    );
  }

  private first(locate: (folder: VendorFolder) => string | undefined): SummarisedFile | undefined {
    for (const folder of this.folders) {
      const file = locate(folder);
      if (file === undefined) continue;
      if (!this.files.has(file)) this.files.set(file, this.summarise(fromRoot(this.root, file)));
      return this.files.get(file);
    }
    return undefined;
  }
}

class VendorFolder {
  /** The folder that holds it, with a closing separator. */
  readonly application: string;
  private tables?: Autoload;
  private scanned?: Declarations;
  private indexed?: ClassIndex;

  constructor(
    readonly absolute: string,
    private readonly cache: Cache,
  ) {
    this.application = join(dirname(absolute), sep);
  }

  get autoload(): Autoload {
    return (this.tables ??= new Autoload(this.absolute));
  }

  get index(): ClassIndex {
    return (this.indexed ??= indexOf(this.absolute, this.cache));
  }

  /** Of the files that Composer always includes, or of all files where there is no Composer. */
  get declarations(): Declarations {
    if (!this.scanned) {
      this.scanned = new Declarations();
      if (this.autoload.isEmpty) this.scanned.scanFolder(this.absolute);
      for (const file of this.autoload.files) this.scanned.scanWithIncludes(file);
      this.scanned.scanWithIncludes(join(this.absolute, 'autoload.php'));
    }
    return this.scanned;
  }
}
