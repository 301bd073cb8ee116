import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';
import { filledClassGuard } from '../../guards/patterns/outside-writes.js';
import { constructionsOf } from '../../query/calls.js';
import { keepsErrorHandler } from '../../query/error-handling.js';
import { perProject } from '../../query/per-project.js';
import { renderCallsNamed } from '../../query/templates/views.js';
import { componentAccessor, componentProperty, components } from './components.js';
import { activeRecordProperty, modelAttributes } from './models.js';

const encodedResponse = encodingGuard({
  calls: ['asjson'],
  staticCalls: [
    ['encode', /^(?:Json|CJSON)$/],
    ['htmlencode', /^Json$/],
    ['toarray', /^ArrayHelper$/],
  ],
  results: [
    ['yii\\rest\\Controller', /^action/],
    ['yii\\web\\Controller', /^action/],
  ],
});

/** An application registers a handler that throws on each warning, unless a constant says otherwise. */
const throwsOnWarnings = perProject((project) => {
  const isApplication = ['web', 'console'].some((kind) => constructionsOf(project).has(`yii\\${kind}\\Application`));
  return isApplication && keepsErrorHandler(project) && !project.catalogue.isMentioned('YII_ENABLE_ERROR_HANDLER');
});

export const yii: Framework = {
  name: 'Yii',
  hosts: /^yii\\base\\(?:Application|View)$/,
  buildProducts: { folders: /\/runtime\/(?:cache|debug)\/$/ },
  callRules: [{ names: exactly('renderpartial'), record: recordLiteralArguments }],
  throwsOnWarnings,
  forwardsToGetters: (owner, project) => components(project).has(owner),
  renderCalls: (project) => renderCallsNamed(project, 'renderpartial'),
  guards: [activeRecordProperty, modelAttributes, componentProperty, encodedResponse, filledClassGuard(components)],
  methodGuards: [componentAccessor],
};
