import type { PackedFacts } from '../facts/packing/packed-facts.js';
import type { TextFile } from '../facts/text/references.js';

export interface SummarisedFile {
  /** Relative to the root, with forward slashes. */
  path: string;
  packed: PackedFacts;
}

/** Dependencies, read on demand and never written. */
export interface Vendor {
  /** The file that declares the class, given its full name without a leading backslash. */
  classFile(name: string): SummarisedFile | undefined;
  /** The file that declares the function, given its full name in lower case. */
  functionFile(name: string): SummarisedFile | undefined;
  /** Whether there is no class or function to be found at all. */
  isEmpty(): boolean;
}

/** A package that composer.json requires or that is installed. */
export interface Package {
  /** The installed version, such as `3.4.1`, where composer.lock or the vendor folder gives one. */
  version?: string;
  /** What composer.json asks for, where it is a direct requirement. */
  constraint?: string;
}

/** What the workspace hands to the analysis. All I/O stays behind these members. */
export interface ProjectInput {
  /** Every PHP file under the root, sorted by path, whether or not it may change. */
  files: SummarisedFile[];
  /** Sorted by path. */
  textFiles: TextFile[];
  vendor: Vendor;
  packages: ReadonlyMap<string, Package>;
  /** Whether code that the analysis cannot see may call and extend the project's classes. */
  published: boolean;
  /** The latin1 text that a file's facts were made from. Also serves vendor files. */
  source(path: string): string;
}
