import type { Depth } from '../../facts/text/use-shapes.js';
import type { Manifest } from '../composer/manifest.js';
import type { Notice } from '../notice.js';

export interface PhpFile {
  path: string;
  readOnly: boolean;
  /** It is git-ignored, or lies outside the root. */
  peripheral: boolean;
  /** Where it may turn out to be no code that runs: how to search it then. */
  fallback?: Depth;
}

export interface SearchedFile {
  path: string;
  depth: Depth;
}

/** What the walk finds. Paths are from the root, and start with `../` outside it. */
export interface Discovery {
  phpFiles: PhpFile[];
  /** Templates and configuration that a reader knows. */
  textFiles: string[];
  /** Those of them whose calls may be rewritten. */
  templates: string[];
  /** The other text files that may reach PHP. */
  searchedFiles: SearchedFile[];
  documentation: string[];
  /** The root's comes first. */
  manifests: Manifest[];
  /** The root's comes first. */
  vendorFolders: string[];
  /** Where Composer put packages outside the vendor folders. */
  installed: string[];
  submodules: string[];
  licenceFiles: string[];
  /** Folders and files. */
  buildProducts: string[];
  /** The git-ignored and vendor files and folders, of which nothing may change. */
  passedOver: string[];
  /** The outermost folder that was read. Empty if that is the root. */
  top: string;
  notices: Notice[];
}

const FIXTURE_FOLDER = /(?:^|\/)(?:_*fixtures?_*|test[-_]?data)\//i;

export function isFixture(path: string): boolean {
  return FIXTURE_FOLDER.test(path);
}

export function isOutside(path: string): boolean {
  return path.startsWith('../');
}
