import { words } from '../../base/word-tables.js';

/** What a text file is for, as far as its path tells. Paths are from the root. */

const PROSE = words('md markdown mdx rst adoc tex textile wiki');
const HISTORY = /^(?:changelog|CHANGES|HISTORY|NEWS|UPGRAD(?:E|ING)|RELEASE[-_]NOTES)(?:$|[-_.])/;
const DOCUMENT = /^(?:readme|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CONTRIBUT\w+|INSTALL|SECURITY|TODO|FAQ)(?:$|[-_.])/;
const MANUAL_FOLDER = /(?:^|\/)(?:docs?|documentation|manual)\//i;
const TEMPLATE_FOLDER = /(?:^|\/)(?:templates?|views?|themes?|e?mails?)\//i;

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** In lower case and without the dot. `a.yml.dist` has the extension of `a.yml`. */
export function extensionOf(path: string): string {
  const name = fileNameOf(path).toLowerCase();
  return /\.([^.]*)$/.exec(name.replace(/\.dist$/, ''))?.[1] ?? '';
}

/** Written in a markup for prose, where code is quoted. It may still be the template of a page or a mail. */
export function isProse(path: string): boolean {
  return PROSE.has(extensionOf(path));
}

/** Tells of earlier versions, so a removed method rightly stays in it. */
export function isHistory(path: string): boolean {
  return HISTORY.test(conventionalName(path));
}

/** Written for people, by its name or its folder. */
export function isDocumentation(path: string): boolean {
  const extension = extensionOf(path);
  if (!isPlainText(path) && extension !== 'html' && extension !== 'htm') return false;
  if (hasDocumentName(path)) return true;
  const manual = extension === '' ? -1 : path.search(MANUAL_FOLDER);
  return manual >= 0 && !isInTemplateFolder(path.slice(0, manual + 1));
}

export function hasDocumentName(path: string): boolean {
  return isPlainText(path) && (DOCUMENT.test(conventionalName(path)) || isHistory(path));
}

export function isInTemplateFolder(path: string): boolean {
  return TEMPLATE_FOLDER.test(path);
}

function isPlainText(path: string): boolean {
  return isProse(path) || /^(?:txt|\d*)$/.test(extensionOf(path));
}

/** `history.txt` may be anything, so only two names count in any letter case. */
function conventionalName(path: string): string {
  return fileNameOf(path).replace(/^(?:readme|changelog)/i, (name) => name.toLowerCase());
}

/** The text with its code blocks and code spans turned to spaces. */
export function withoutQuotedCode(prose: string): string {
  let isFenced = false;
  const lines = prose.split('\n').map((line) => {
    const isFence = /^\s*(?:```|~~~|----\s*$)/.test(line);
    if (isFence) isFenced = !isFenced;
    if (isFence || isFenced || /^(?: {4}|\t)/.test(line)) return blank(line);
    return line.replace(/`[^`]+`/g, blank);
  });
  return lines.join('\n');
}

export function blank(text: string): string {
  return ' '.repeat(text.length);
}
