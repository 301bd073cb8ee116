import { losesStoredData } from '../../guards/change.js';
import type { Guard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { below } from '../../guards/patterns/conventions.js';
import { queueGuard } from '../../guards/patterns/queues.js';
import { argumentsOf, reaching } from '../../query/class-traces.js';
import { callsInto, dependsOn } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import { component } from './components.js';

/** Messages and users outlive a deployment in serialised form. */

const MESSENGER = component('messenger', 'Messenger', 'MessageBus');

/** With the objects in them. */
export const messages = perProject((project) => {
  const dispatches = dependsOn(project, MESSENGER) ? callsInto(project, MESSENGER.namespace, 'dispatch') : [];
  return reaching(
    project,
    dispatches.flatMap((call) => argumentsOf(call, 0)),
    'everything',
  );
});

export const queuedMessage = queueGuard(messages);

const users = below('Symfony\\Component\\Security\\Core\\User\\UserInterface');

export const sessionUser: Guard = function* (change, { project }) {
  if (!losesStoredData(change)) return;
  yield* tracedIn(
    'serialized',
    users(project),
    change.owner,
    (would) => `declares a user, which Symfony keeps in the session, where it ${would} lose $${change.name}.`,
  );
};
