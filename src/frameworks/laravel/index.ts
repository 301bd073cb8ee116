import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Framework } from '../../guards/framework.js';
import { below, conventionGuards } from '../../guards/patterns/conventions.js';
import { filledClassGuard } from '../../guards/patterns/outside-writes.js';
import { keepsErrorHandler } from '../../query/error-handling.js';
import { BLADE_ENDING, bladeCall } from './blade-calls.js';
import { laravelBoundaries } from './boundaries.js';
import { eloquentMutator, eloquentProperty } from './eloquent.js';
import { aliasedCall, swappedFacadeRoots } from './facades.js';
import { KEY_PATH_RULE, keyedLookUp } from './keys.js';
import { isApplication } from './library.js';
import { OPTION_CONVENTIONS, recipientName } from './options.js';
import { modelSerializers, queuedJob, serializesModels } from './queues.js';
import { encodedResponse } from './responses.js';
import { readBlade, viewCalls } from './views.js';

const conventions = conventionGuards(
  {
    kind: 'a Blade component',
    classes: below('Illuminate\\View\\Component'),
    exposure: 'a variable of its view',
    calls: /./,
  },
  { kind: 'a mailable', classes: below('Illuminate\\Mail\\Mailable'), exposure: 'a variable of its view' },
  {
    kind: 'a broadcast event',
    classes: below(
      'Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast',
      'Illuminate\\Contracts\\Broadcasting\\ShouldBroadcastNow',
    ),
    exposure: 'broadcast',
  },
  ...OPTION_CONVENTIONS,
);

export const laravel: Framework = {
  name: 'Laravel',
  hosts: /^Illuminate\\(?:Container|View)\\/,
  buildProducts: {
    folders: /\/(?:bootstrap\/cache|storage\/framework)\/$/,
    content: /\$__env->|\/\*\*PATH .* ENDPATH\*\*\//,
  },
  callRules: [{ names: exactly('view make markdown'), record: recordLiteralArguments }, KEY_PATH_RULE],
  templates: { '.blade.php': readBlade },
  rewrites: BLADE_ENDING,
  boundaries: laravelBoundaries,
  throwsOnWarnings: (project) => keepsErrorHandler(project) && isApplication(project),
  renderCalls: viewCalls,
  guards: [
    eloquentProperty,
    ...conventions.guards,
    recipientName,
    queuedJob,
    serializesModels,
    encodedResponse,
    filledClassGuard(modelSerializers),
    keyedLookUp,
    ...swappedFacadeRoots,
  ],
  methodGuards: [eloquentMutator, aliasedCall, bladeCall, ...conventions.methodGuards],
};
