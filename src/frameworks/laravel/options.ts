import { traceAt } from '../../base/trace.js';
import { words } from '../../base/word-tables.js';
import { isExposed } from '../../guards/change.js';
import type { Guard } from '../../guards/guard.js';
import { suspectedIn } from '../../guards/patterns/class-evidence.js';
import { below, type Convention } from '../../guards/patterns/conventions.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import { argumentsOf, reaching, type ClassTraces } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import { usesLaravel } from './library.js';
import { jobs } from './queues.js';

/** Laravel reads options from an object with `isset`, `??` or `property_exists`, and so finds a new property. */

const JOB_OPTIONS = `afterCommit backoff batchId connection countCrashesAsExceptions debounceFor debounceId
  debounceOwner deduplicator delay deleteWhenMissingModels failOnTimeout maxExceptions messageGroup middleware queue
  retryAfter retryUntil shouldBeEncrypted timeout timeoutAt tries uniqueFor uniqueId uniqueLockOwner`;

/** A listener needs no ancestor. */
const listeners = perProject((project): ClassTraces => {
  const listens = ({ methods }: ClassInfo): boolean =>
    [...methods.keys()].some((key) => /^(?:handle|subscribe$|__invoke$|(?:creat|updat|sav|delet)ed$)/.test(key));
  const found = usesLaravel(project) ? project.classes.filter(listens) : [];
  return new Map(found.map((owner) => [owner, traceAt(locate(owner), 'possible')]));
});

function options(kind: string, classes: Convention['classes'], names: string): Convention {
  return { kind, classes, names: words(names), exposure: 'taken for an option' };
}

export const OPTION_CONVENTIONS: Convention[] = [
  options('a queued job', jobs, JOB_OPTIONS),
  options('a listener', listeners, 'afterCommit'),
  options('a notification', below('Illuminate\\Notifications\\Notification'), 'locale'),
  options('a service provider', below('Illuminate\\Support\\ServiceProvider'), 'bindings singletons'),
  options('a user', below('Illuminate\\Contracts\\Auth\\Authenticatable'), 'wasRecentlyCreated'),
  options(
    'a validation rule',
    below('Illuminate\\Contracts\\Validation\\ValidationRule', 'Illuminate\\Contracts\\Validation\\InvokableRule'),
    'implicit',
  ),
  options(
    'a cast',
    below(
      'Illuminate\\Contracts\\Database\\Eloquent\\CastsAttributes',
      'Illuminate\\Contracts\\Database\\Eloquent\\CastsInboundAttributes',
    ),
    'withoutObjectCaching',
  ),
  options(
    'an Eloquent model',
    below('Illuminate\\Database\\Eloquent\\Model'),
    'broadcastAfterCommit broadcastConnection broadcastQueue prunableChunkSize',
  ),
  options(
    'a resource',
    below('Illuminate\\Http\\Resources\\Json\\JsonResource'),
    'attributes preserveKeys relationships',
  ),
];

const recipients = perProject((project) => {
  const calls = usesLaravel(project) ? callsNamed(project, 'to', 'cc', 'bcc', 'replyto', 'from') : [];
  const addressed = calls.filter((call) => leavesProject(call, project)).flatMap((call) => argumentsOf(call, 0));
  return reaching(project, addressed, 'everything');
});

/** A mail goes to the `email` of any object, under its `name` if it has one. */
export const recipientName: Guard = function* (change, { project }) {
  const { owner, name } = change;
  const hasAddress = (member: ClassInfo): boolean => !!(member.findField('email') ?? member.findMethod('__get'));
  if (name !== 'name' || !isExposed(change) || !owner.family.some(hasAddress)) return;
  yield* suspectedIn(
    'public-state',
    recipients(project),
    owner,
    `may address a mail to a ${owner.name}, which would now show $name.`,
  );
};
