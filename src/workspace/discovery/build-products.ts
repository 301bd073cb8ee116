import { isTestCode } from '../../base/test-code.js';
import { FRAMEWORKS } from '../../frameworks/index.js';

const PRODUCTS = FRAMEWORKS.flatMap(({ buildProducts }) => buildProducts ?? []);

const CACHE_FOLDER = /(?:^|\/)(?:cache|compiled|generated|te?mp|[Pp]roxies)\/$/;
/** Caches name their files by a hash of the source. */
const HASHED_NAME = /[\da-f]{32}[^/]*$/;
/** The state of editors, analysers and other languages' tools, which no program loads and nobody need rebuild. */
const TOOL_FOLDERS = [
  /\/(?:\.(?:idea|vscode|next|nuxt|venv|terraform|phpstan|psalm|rector)|bower_components)\/$/,
  /\/\.(?:[\w-]+[-.])?cache\/$/,
  /\/(?:cache|te?mp|build|var)\/(?:phpstan|psalm|rector|infection|coverage)\/$/,
];
const TOOL_FILE = /(?:^|\/)(?:resultCache|_ide_helper\w*|\.phpstorm\.meta|phpstan-baseline)\.php$/;

/** A folder's path ends in a slash. */
export function isBuildFolder(path: string): boolean {
  return PRODUCTS.some(({ folders }) => folders?.test(`/${path}`));
}

/** A folder in which the content of each file decides, even where git does not ignore it. */
export function mayHoldBuildProducts(path: string): boolean {
  return isBuildFolder(path) || (CACHE_FOLDER.test(path) && !isTestCode(path));
}

export function isNamedAsBuildProduct(path: string): boolean {
  return PRODUCTS.some(({ files }) => files?.test(path));
}

/** Judges a PHP file by its name and its first lines. */
export function isBuildProduct(path: string, head: string): boolean {
  return HASHED_NAME.test(path) || PRODUCTS.some(({ content }) => content?.test(head));
}

export function isToolState(path: string): boolean {
  return TOOL_FOLDERS.some((pattern) => pattern.test(`/${path}`)) || TOOL_FILE.test(path);
}
