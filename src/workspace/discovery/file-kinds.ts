import { words } from '../../base/word-tables.js';
import { FRAMEWORKS } from '../../frameworks/index.js';

/**
 * - `php`: has one of the PHP extensions.
 * - `text`: a template or configuration file.
 * - `php-template`: both of these, and never edited.
 * - `page`: a template that may also hold PHP.
 * - `unknown`: PHP only if it holds an open tag.
 */
export type FileKind = 'php' | 'text' | 'php-template' | 'page' | 'unknown';

const CONFIGURATION = words('yaml yml xml neon json ini');
const PAGES = words('tpl html htm');
const TEMPLATE_ENDINGS = FRAMEWORKS.flatMap(({ templates = {} }) => Object.keys(templates));

/** Documentation, data, media and other languages: an open tag in one of these is quoted, not run. */
const NEVER_PHP =
  words(`md markdown mdx rst txt adoc tex textile wiki log diff patch lock po pot mo xlf xliff csv tsv sql xsd
  js mjs cjs jsx ts tsx vue map css scss sass less py rb lua pl java go rs c h
  png jpg jpeg gif webp avif ico svg bmp tif tiff psd pdf mp3 mp4 ogg wav webm mov woff woff2 ttf otf eot
  zip gz tgz bz2 xz zst tar jar phar so dll exe wasm sqlite db`);

const DOCUMENT =
  /^(?:readme|changelog|changes|history|licen[cs]e|copying|upgrad(?:e|ing)|install|release-notes|faq)(?:$|-)/;
const GENERATED =
  /^(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|hookshift\.json|\.gitignore|\.gitattributes)$/;

/** Goes by the name alone. Files that cannot matter have no kind. */
export function kindOf(fileName: string, phpExtensions: readonly string[]): FileKind | undefined {
  const name = fileName.toLowerCase();
  const isTemplate = (text: string): boolean => TEMPLATE_ENDINGS.some((ending) => text.endsWith(ending));
  if (name.endsWith('.php') && isTemplate(name)) return 'php-template';
  if (phpExtensions.some((extension) => name.endsWith(`.${extension}`))) return 'php';
  const stem = name.endsWith('.dist') ? name.slice(0, -'.dist'.length) : name;
  const extension = stem.includes('.') ? stem.slice(stem.lastIndexOf('.') + 1) : '';
  if (NEVER_PHP.has(extension) || GENERATED.test(name)) return undefined;
  if (PAGES.has(extension)) return 'page';
  if (CONFIGURATION.has(extension) || (extension !== 'php' && isTemplate(stem))) return 'text';
  return DOCUMENT.test(name) && !extension.startsWith('ph') ? undefined : 'unknown';
}

export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8000).includes(0);
}

export function holdsPhp(bytes: Buffer): boolean {
  return !isBinary(bytes) && /<\?(?:php\s|=)/i.test(bytes.toString('latin1'));
}
