import { cached } from '../../base/maps.js';
import type { Dialect } from '../dialect.js';
import { fileNameOf } from './file-roles.js';
import type { TextFile } from './references.js';

/** Files that name methods and never call them: those of tools, translations, and descriptions of an API. */

const TOOLS = 'phpstan|psalm|phpcs|phpmd|phpdoc|infection|deptrac|rector|phpbench';
const TOOL_FILES = [
  new RegExp(String.raw`^\.?(?:${TOOLS})(?:[-.]baseline)?(?:\.dist)?\.(?:neon|xml|json5?|ya?ml)(?:\.dist)?$`),
  /^(?:composer|package|tsconfig|clover|coverage|junit)\.(?:json|xml)$/,
];
const TOOL_FOLDER = /(?:^|\/)\.(?:github|idea|vscode)\//;
/** What a bundler writes into the web root, which PHP only serves. */
const FRONT_END_BUILD = /(?:^|\/)(?:public|web|www|htdocs|static|assets|client)\/(?:build|dist)\/.*\.json$/;
/** How analysers' settings, baselines and the reports of test runs begin, whatever they are called. */
const TOOL_OUTPUT = [
  /^[ \t]+ignoreErrors:/m,
  /<psalm\s|<files psalm-version=|<phpmd-baseline|<checkstyle\b/,
  /<coverage (?:generated|line-rate)=|<testsuites[\s>][^]*\bassertions="|<\w+ xmlns="[^"]*\/coverage\//,
  /<title>(?:Code Coverage|Dashboard) for /,
  // The statistics, manifests and source maps of front-end bundlers.
  /"(?:providedExports|assetsByChunkName|namedChunkGroups|sourcesContent|isEntry|lockfileVersion)"\s*:/,
];
const API_DESCRIPTION = /^[ \t{]*["']?(?:openapi|swagger|asyncapi)["']?\s*:\s*["']?\d/m;
/** Some routers are told in such a document which code answers an operation. */
const NAMES_HANDLER = /\bx-[\w-]*(?:controller|handler|router|action)|operationId["']?\s*:\s*["']?[\w\\]+[:@.]/i;
const HEAD_LENGTH = 4000;

const TRANSLATION_FOLDER =
  /(?:^|\/)(?:i18n|l10n|lang|languages|locales?|translations)\/(.*)\.(?:json|ya?ml|neon|ini|xml)$/;
const LOCALE = /^([a-z]{2,3})(?:[-_][a-z\d]{2,4}){0,2}$/;
const WIRING = /\b(?:services|calls|factory|setup)["']?\s*:\s*(?:$|[[{])|<(?:service|call)\s/m;

let languages: Intl.DisplayNames | undefined;
const languageCodes = new Map<string, boolean>();

export function isInert(file: TextFile, dialects: readonly Dialect[]): boolean {
  const path = file.path.toLowerCase();
  const name = fileNameOf(path);
  if (TOOL_FOLDER.test(path) || FRONT_END_BUILD.test(path) || TOOL_FILES.some((pattern) => pattern.test(name))) {
    return true;
  }
  if (dialects.some(({ inertFiles }) => inertFiles?.test(name))) return true;
  if (isNamedForLocale(path)) return !WIRING.test(file.text);
  const head = file.text.slice(0, HEAD_LENGTH);
  if (API_DESCRIPTION.test(head)) return !NAMES_HANDLER.test(file.text);
  return TOOL_OUTPUT.some((pattern) => pattern.test(head));
}

/** Whether the file holds only the texts of one language. A large project has more of these than of code. */
export function isTranslation(file: TextFile): boolean {
  return isNamedForLocale(file.path.toLowerCase()) && !WIRING.test(file.text);
}

/** `translations/messages.de.yaml` or `lang/pt_br/forms.json`. */
function isNamedForLocale(path: string): boolean {
  const steps = TRANSLATION_FOLDER.exec(path)?.[1]?.split(/[/.]/) ?? [];
  return steps.some((step) => {
    const language = LOCALE.exec(step)?.[1];
    return language !== undefined && cached(languageCodes, language, () => isLanguageCode(language));
  });
}

function isLanguageCode(code: string): boolean {
  languages ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return languages.of(code) !== undefined;
}
