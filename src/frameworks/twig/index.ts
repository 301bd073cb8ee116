import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { References, TextFile } from '../../facts/text/references.js';
import type { Framework } from '../../guards/framework.js';
import { namesClass } from '../../query/libraries.js';
import { stringsAsTexts } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { renderCallsNamed } from '../../query/templates/views.js';
import { TEXT_RULES, textCalls, twigBoundaries } from './boundaries.js';
import { twigCall } from './calls.js';
import { functionsBehind } from './extensions.js';
import { twigAttribute, twigMethod, twigProbe } from './guards.js';
import { namesTemplate, templatesNamedIn } from './names.js';
import { readTwig, TWIG_ENDING } from './reader.js';
import { readPolicyCheck } from './refusals.js';
import { customPolicy, listedPolicy } from './sandbox.js';
import { isTestTemplate, withoutTags } from './test-data.js';

const ENVIRONMENTS = ['Twig\\Environment', 'Twig_Environment'];

/** In a file that hands Twig a template as a string, any string may be one. */
function readInlineTemplates(project: Project, references: References): void {
  const files = new Set(textCalls(project).map(({ file }) => file));
  for (const template of [...files].flatMap((file) => stringsAsTexts(file, '{'))) readTwig(template, references);
  for (const { file } of project.input.searchedFiles) {
    if (isOwnTestData(file, project)) readTwig(file, references);
  }
}

function isOwnTestData(file: TextFile, project: Project): boolean {
  return isTestTemplate(file) && rendersPages(project);
}

/** Many packages install Twig, so only the project's own code shows that it is in use. */
const rendersPages = perProject((project): boolean => {
  const isRequired = project.input.packages.get('twig/twig')?.constraint !== undefined;
  return isRequired || ENVIRONMENTS.some((name) => namesClass(project, name));
});

export const twig: Framework = {
  name: 'Twig',
  hosts: /^Twig[\\_]/,
  buildProducts: { content: /^class __TwigTemplate_\w+ extends /m },
  callRules: [{ names: exactly('render display load stream'), record: recordLiteralArguments }, ...TEXT_RULES],
  templates: { '.twig': readTwig, '.tpl': readTwig, '.html': readTwig, '.htm': readTwig },
  rewrites: TWIG_ENDING,
  readMethod: readPolicyCheck,
  readInlineTemplates,
  rendersPages,
  functionsBehind,
  namesTemplate,
  templatesNamedIn,
  withoutOwnTags: (file, project) => (isOwnTestData(file, project) ? withoutTags(file) : undefined),
  boundaries: twigBoundaries,
  renderCalls: (project) => renderCallsNamed(project, 'render', 'render()', 'display', 'addglobal'),
  guards: [twigAttribute, twigProbe, listedPolicy, customPolicy],
  methodGuards: [twigMethod, twigCall],
};
