import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Configuration } from '../../facts/text/configuration.js';
import { phpExpressionReader } from '../../facts/text/php-expressions.js';
import type { References } from '../../facts/text/references.js';
import { withoutComments } from '../../facts/text/scanning.js';
import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';
import { renderCallsNamed } from '../../query/views.js';

const readLatte = phpExpressionReader({
  withoutComments: (text) => withoutComments(text, '{*', '*}'),
  encoders: /\|json(?:_encode)?\b/,
});

/** `- $clock = @time` in the setup of a service. */
function readAssignments({ file, code }: Configuration, references: References): void {
  for (const { 1: name = '', index } of code.matchAll(/- \$(\w+) ?=/g)) references.addAssigned(file, index, name);
}

export const nette: Framework = {
  name: 'Nette',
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
