import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Configuration } from '../../facts/text/configuration.js';
import { phpExpressionReader } from '../../facts/text/php-expressions.js';
import { chainsIn, expressionAt } from '../../facts/text/php-values.js';
import type { References, TextFile } from '../../facts/text/references.js';
import { blanking } from '../../facts/text/scanning.js';
import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';
import { renderCallsNamed } from '../../query/templates/views.js';

const withoutComments = blanking([{ opener: /(?<!['"])\{\*/, closer: '*}' }]);

/** Where a template switches its delimiters off or to others, `{*` may be text. */
const SWITCHES_SYNTAX = /\{syntax\s|\sn:(?:inner-|tag-)?syntax\b/;

const readExpressions = phpExpressionReader({
  codeIn: (text) => (SWITCHES_SYNTAX.test(text) ? text : withoutComments(text)),
  encoders: /\|json(?:_encode)?\b/,
  bindings: [/[\s,(](\w{1,50})(?::| ?=>) ?(?=[$[])/g],
});

/** In a script, Latte writes every value as JSON. */
function readScripts(file: TextFile, references: References): void {
  let isInScript = false;
  for (const { 0: sign, index: offset } of file.text.matchAll(/<\/?script\b|\{=?(?=[$[])/gi)) {
    if (sign.startsWith('<')) isInScript = sign[1] !== '/';
    else if (isInScript) {
      const printed = expressionAt(file.text, offset + sign.length);
      for (const name of chainsIn(printed)) references.encoded.push({ file, offset, name });
    }
  }
}

function readLatte(file: TextFile, references: References): void {
  readExpressions(file, references);
  readScripts(file, references);
}

/** `- $clock = @time` in the setup of a service. */
function readAssignments({ file, code }: Configuration, references: References): void {
  for (const { 1: name = '', index } of code.matchAll(/- \$(\w+) ?=/g)) references.addAssigned(file, index, name);
}

export const nette: Framework = {
  name: 'Nette',
  hosts: /^(?:Latte\\|Nette\\(?:Application|Bootstrap)\\)/,
  buildProducts: {
    folders: /\/temp\/cache\/$/,
    content: /^(?:final )?class (?:Template_?[\da-f]{10}|Container_[\da-f]{10}) extends /m,
  },
  callRules: [{ names: exactly('rendertostring'), record: recordLiteralArguments }],
  templates: { '.latte': readLatte },
  readConfiguration: readAssignments,
  renderCalls: (project) => renderCallsNamed(project, 'rendertostring'),
  guards: [encodingGuard({ calls: ['sendjson'] })],
};
