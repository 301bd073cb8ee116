import type { PackedFacts } from '../facts/packing/packed-facts.js';
import type { TextFile } from '../facts/text/references.js';
import type { Depth } from '../facts/text/use-shapes.js';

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
  /** The classes that declare a method of this lower-case name. This and the next two scan every file. */
  declarersOf(key: string): string[];
  /** Those whose method needs no argument. */
  gettersNamed(key: string): string[];
  /** Those whose method takes a reference. */
  referenceTakersNamed(key: string): string[];
  /** Whether a function names the global variable. */
  usesGlobal(name: string): boolean;
  /** All classes below the one of this full name. */
  heirsOf(name: string): string[];
  /** The path of a dependency's file that declares the same class as the project's file at the path does. */
  copyOf(name: string, path: string): string | undefined;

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
  /** Every PHP file of the project, sorted by path, whether or not it may change. Some may lie above the root. */
  files: SummarisedFile[];
  /** The templates and configuration that a reader knows, sorted by path. */
  textFiles: TextFile[];
  /** The other text files that may reach PHP, sorted by path. */
  searchedFiles: { file: TextFile; depth: Depth }[];
  vendor: Vendor;
  packages: ReadonlyMap<string, Package>;
  /** The folders of the packages, innermost first, each with whether unseen code may call and extend its classes. */
  published: readonly [folder: string, isPublished: boolean][];
  /** Whether the facts cover getters without a prefix, such as `name()`, so that those may convert. */
  unprefixed?: boolean;
  /** Globs of classes or namespaces, and `@api`, for which that holds in any case. */
  protect?: readonly string[];
  /** The latin1 text that a file's facts were made from. Also serves vendor files. */
  source(path: string): string;
}

/** Among the heirs in the dependencies, this and a class's name stand for the anonymous classes in that class. */
export const ANONYMOUS_IN = 'class@anonymous in ';
