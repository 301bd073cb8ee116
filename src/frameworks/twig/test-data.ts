import { isTestCode } from '../../base/test-code.js';
import { words } from '../../base/word-tables.js';
import { blank, extensionOf } from '../../facts/text/file-roles.js';
import type { TextFile } from '../../facts/text/references.js';

/** Twig's `IntegrationTestCase` reads `.test` files, which hold templates beside their data and expected output. */

/** These say nothing of a file's language. */
const NEUTRAL_EXTENSIONS = words('test txt case fixture');
const TAGS = /\{\{[^]{0,2000}?\}\}|\{%[^]{0,2000}?%\}/g;
/** The sections and partials of Mustache and Handlebars. */
const FOREIGN_TAG = /\{\{[#^/>]/;

/** Whether the file is test data whose tags may be Twig's. */
export function isTestTemplate(file: TextFile): boolean {
  return isTestCode(file.path) && NEUTRAL_EXTENSIONS.has(extensionOf(file.path)) && !FOREIGN_TAG.test(file.text);
}

export function withoutTags({ text }: TextFile): string {
  return text.replace(TAGS, blank);
}
