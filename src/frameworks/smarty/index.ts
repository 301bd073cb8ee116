import { phpExpressionReader } from '../../facts/text/php-expressions.js';
import { withoutComments } from '../../facts/text/scanning.js';
import type { Framework } from '../../guards/framework.js';
import { renderCallsNamed } from '../../query/views.js';

const readSmarty = phpExpressionReader({
  withoutComments: (text) => withoutComments(text, '{*', '*}'),
  encoders: /\|@?json(?:_encode)?\b/,
});

export const smarty: Framework = {
  name: 'Smarty',
  buildProducts: { folders: /\/templates_c\/$/, content: /^(?:<\?php )?\/\* Smarty version /m },
  templates: { '.tpl': readSmarty, '.html': readSmarty, '.htm': readSmarty },
  renderCalls: (project) => renderCallsNamed(project, 'assign', 'display'),
};
