import { words } from '../../base/word-tables.js';
import { extensionOf, fileNameOf, isDocumentation, isProse, withoutQuotedCode } from '../../facts/text/file-roles.js';
import { FRAMEWORKS } from '../../frameworks/index.js';

/**
 * - `php`: has one of the PHP extensions.
 * - `text`: a template that a reader knows.
 * - `php-template`: both of these.
 * - `page`: a template that may also hold PHP.
 * - `configuration`: known to a reader, and PHP too if it holds tags.
 * - `unknown`: PHP if it holds an open tag, else searched for names.
 * - `prose`: likewise, but it may only quote the PHP that it holds.
 * - `asset`: a file of the front end or data, which calls nothing unless it holds PHP tags.
 * - `documentation`: not run, unless it is a page or a mail in a folder of documents.
 */
export type FileKind =
  'php' | 'text' | 'php-template' | 'page' | 'configuration' | 'unknown' | 'prose' | 'asset' | 'documentation';

const CONFIGURATION = words('yaml yml xml neon json ini');
const PAGES = words('tpl html htm');
const ASSETS = words('js css svg csv tsv sql');
const TEMPLATE_ENDINGS = FRAMEWORKS.flatMap(({ templates = {} }) => Object.keys(templates));

/** Records, translations, keys, media and other languages: an open tag in one of these is quoted, not run. */
const NEVER_PHP = words(`log diff patch orig rej lock cache po pot mo xlf xliff xsd dtd pem crt key afm ufm dot puml
  mjs cjs jsx ts tsx vue svelte map scss sass less py pyc rb lua pl java go rs c h
  png jpg jpeg gif webp avif ico bmp tif tiff psd pdf mp3 mp4 ogg wav webm mov woff woff2 ttf otf eot
  zip gz tgz bz2 xz zst tar jar phar so dll exe wasm sqlite db`);

const OWN_FILE = /^hookshift(?:-decisions)?\.json$/;
const TOOL_FILE = /^(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|\.editorconfig|\.git[a-z-]+)$/;
/** PhpStorm reads the calls in these as names, and nothing runs them. */
const EDITOR_METADATA = /(?:^|\/)\.phpstorm\.meta\.php(?:$|\/)/;
const MINIFIED = /\.min\.(?:js|css)$/;

/** Goes by the path alone. Files that cannot matter have no kind. */
export function kindOf(path: string, phpExtensions: readonly string[]): FileKind | undefined {
  const name = fileNameOf(path).toLowerCase();
  const isTemplate = (text: string): boolean => TEMPLATE_ENDINGS.some((ending) => text.endsWith(ending));
  if (EDITOR_METADATA.test(path)) return 'documentation';
  if (name.endsWith('.php') && isTemplate(name)) return 'php-template';
  if (phpExtensions.some((extension) => name.endsWith(`.${extension}`))) return 'php';
  const extension = extensionOf(name);
  if (NEVER_PHP.has(extension) || OWN_FILE.test(name) || TOOL_FILE.test(name) || MINIFIED.test(name)) return undefined;
  if (PAGES.has(extension)) return 'page';
  if (CONFIGURATION.has(extension)) return 'configuration';
  if (ASSETS.has(extension)) return 'asset';
  if (extension !== 'php' && isTemplate(`.${extension}`)) return 'text';
  if (isDocumentation(path)) return 'documentation';
  return extension === 'txt' || isProse(name) ? 'prose' : 'unknown';
}

/** Whether the file is a template whose calls may be rewritten. PHP itself does not compile one. */
export function isRewritableTemplate(path: string): boolean {
  const name = path.toLowerCase();
  return FRAMEWORKS.some(({ rewrites }) => rewrites !== undefined && name.endsWith(rewrites));
}

export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8000).includes(0);
}

/** Whether PHP would run something in the file if it were included. */
export function holdsPhp(path: string, kind: FileKind, bytes: Buffer): boolean {
  if (!bytes.includes('<?')) return false;
  const text = bytes.toString('latin1');
  const opening = (isProse(path) ? withoutQuotedCode(text) : text).search(/<\?(?:php\s|=)/i);
  if (opening < 0) return false;
  // In another language, a tag that is never closed stands in a string or a comment.
  const isClosed = text.includes('?>', opening);
  if (kind === 'documentation') return isClosed;
  return isClosed || opening === 0 || (kind !== 'asset' && kind !== 'configuration');
}
