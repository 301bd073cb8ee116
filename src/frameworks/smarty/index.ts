import { phpExpressionReader } from '../../facts/text/php-expressions.js';
import { CHAIN } from '../../facts/text/php-values.js';
import { blanking } from '../../facts/text/scanning.js';
import type { Framework } from '../../guards/framework.js';
import { renderCallsNamed } from '../../query/templates/views.js';

/** With other delimiters, a style such as `{*zoom:1}` opens no comment. Nor does a string. */
const COMMENT_OPENER = /(?<!['"])\{\*(?![\w-]{1,30}:)/;

const readSmarty = phpExpressionReader({
  codeIn: blanking([
    { opener: COMMENT_OPENER, closer: '*}' },
    { opener: /\{literal\}/, closer: '{/literal}' },
    { opener: /\{php\}/, closer: '{/php}', mayRun: () => true },
  ]),
  encoders: /\|@?json(?:_encode)?\b/,
  bindings: [/\s(\w{1,50})=["']?(?=[$[])/g, /\{(?:assign|append)\s+(?:var=)?["']?(\w{1,50})["']?\s+(?:value=)?/g],
  loops: [
    String.raw`\bfrom=(?<source>${CHAIN})[^{}]{0,80}?\sitem=["']?(?<name>\w+)`,
    String.raw`\bitem=["']?(?<name>\w{1,50})[^{}]{0,80}?\sfrom=(?<source>${CHAIN})`,
    String.raw`\bvalue=(?<source>${CHAIN})[^{}]{0,80}?\svar=["']?(?<name>\w+)`,
  ].map((source) => new RegExp(source, 'g')),
});

export const smarty: Framework = {
  name: 'Smarty',
  hosts: /^Smarty/,
  buildProducts: { folders: /\/templates_c\/$/, content: /^(?:<\?php )?\/\* Smarty version /m },
  templates: { '.tpl': readSmarty, '.html': readSmarty, '.htm': readSmarty },
  renderCalls: (project) => renderCallsNamed(project, 'assign', 'display'),
};
