import { cached } from '../../base/maps.js';
import type { ProjectInput } from '../../project/project-input.js';
import { constructionsOf } from '../../query/constructions.js';
import type { Project } from '../../query/project.js';
import { lower } from '../type-ref.js';
import { readValues, readXml, readYaml } from './configuration.js';
import { readBlade, readBraces, readMustache } from './php-templates.js';
import { References, type TextFile } from './references.js';
import { readTwig } from './twig.js';

type Reader = (file: TextFile, references: References) => void;

/** `.html` and `.tpl` do not tell their engine, so each likely one reads them. */
const READERS = new Map<string, Reader[]>(
  Object.entries({
    twig: [readTwig],
    php: [readBlade],
    latte: [readBraces],
    mustache: [readMustache],
    tpl: [readBraces, readTwig],
    html: [readBraces, readTwig],
    htm: [readBraces, readTwig],
    yaml: [readYaml],
    yml: [readYaml],
    neon: [readYaml],
    xml: [readXml],
    json: [readValues],
    ini: [readValues],
  }),
);

/** Files of tools that name methods and never call them. */
const TOOL_FILE = new RegExp(
  `(?:^|/)(?:${[
    String.raw`\.?(?:phpstan|psalm|phpcs|phpmd|phpunit|phpdoc|infection|deptrac|rector|phpbench)[^/]*`,
    String.raw`[^/]*baseline\.[^/]*`,
    String.raw`(?:composer|package|tsconfig|clover|coverage|junit)\.(?:json|xml)`,
    String.raw`\.(?:github|idea|vscode)/.*`,
  ].join('|')})$`,
  'i',
);
const TRANSLATIONS = /(?:^|\/)(?:i18n|l10n|lang|languages|locales?|translations)\/.*\.(?:json|ya?ml|neon|ini|xml)$/i;

/** Reads one file by the readers that its name calls for. The text of any other file is not loaded. */
export function readTextFile(file: TextFile, references: References): void {
  if (TRANSLATIONS.test(file.path) || TOOL_FILE.test(file.path)) return;
  const name = lower(file.path).replace(/\.dist$/, '');
  for (const read of READERS.get(name.slice(name.lastIndexOf('.') + 1)) ?? []) read(file, references);
}

/** The PHP files that hand Twig a template as a string. The index itself records the `->name` of other engines' strings. */
function filesWithInlineTwig(project: Project): Set<string> {
  const loaders = ['Twig\\Loader\\ArrayLoader', 'Twig_Loader_Array'].flatMap(
    (name) => constructionsOf(project).get(name) ?? [],
  );
  return new Set([...project.catalogue.calls('createtemplate'), ...loaders].map(({ file }) => file.path));
}

const byProject = new WeakMap<ProjectInput, References>();

/** Built on first use. */
export function referencesOf(project: Project): References {
  return cached(byProject, project.input, () => {
    const references = new References();
    for (const file of project.input.textFiles) readTextFile(file, references);
    for (const path of filesWithInlineTwig(project)) readTwig({ path, text: project.input.source(path) }, references);
    return references;
  });
}
