import { isExposed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard } from '../guards/guard.js';
import { losesStoredData } from '../guards/property/observed.js';
import { isHooked } from './accessor-names.js';
import { argumentsOf, descendingFrom, findMark, perProject, reaching, type Marks, type Sink } from './marks.js';
import { callsNamed, dependsOn, isCallInto, type Library } from './usage.js';
import { describeRequirement, isMet, type Requirement } from './versions.js';

/** Laravel's queued jobs and Symfony's messages and users outlive a deployment in serialised form. */

const MESSENGER: Library = {
  packages: ['symfony/messenger'],
  namespace: 'Symfony\\Component\\Messenger\\',
  core: 'MessageBus',
};
const SKIPS_VIRTUAL: Requirement = { packages: ['laravel/framework', 'illuminate/queue'], since: ['12.15'] };
/** The dispatcher and the worker read these from a job if they can. */
const JOB_OPTIONS = new Set([
  'afterCommit',
  'backoff',
  'connection',
  'delay',
  'deleteWhenMissingModels',
  'failOnTimeout',
  'maxExceptions',
  'messageGroup',
  'middleware',
  'queue',
  'retryAfter',
  'retryUntil',
  'shouldBeEncrypted',
  'timeout',
  'timeoutAt',
  'tries',
  'uniqueFor',
  'uniqueId',
]);

const jobs = perProject((project) => descendingFrom(project, 'Illuminate\\Contracts\\Queue\\ShouldQueue'));
export const reflecting = perProject((project) => descendingFrom(project, 'Illuminate\\Queue\\SerializesModels'));

/** Jobs and messages, with the objects in them. */
const queued = perProject((project): Marks => {
  const dispatches = dependsOn(project, MESSENGER)
    ? callsNamed(project, 'dispatch').filter((call) => isCallInto(MESSENGER.namespace, call, project))
    : [];
  const selves = [...jobs(project)].flatMap(([{ file, facts }, location]): Sink[] => {
    const value = file.valuesOf('this').find((self) => file.facts.classes[file.term(self)[1] as number] === facts);
    return value === undefined ? [] : [[file, value, location]];
  });
  return new Map([
    ...reaching(project, [...dispatches.flatMap((call) => argumentsOf(call, 0)), ...selves], 'everything'),
    ...jobs(project),
  ]);
});

export const queuedObject: Guard = (change, { project }) => {
  const { owner, name } = change;
  const job = isExposed(change) && JOB_OPTIONS.has(name) ? findMark(jobs(project), owner) : undefined;
  if (job) {
    return blocked('public-state', job, `declares a queued job, whose public $${name} Laravel takes for an option.`);
  }
  const location = losesStoredData(change) ? findMark(queued(project), owner) : undefined;
  return (
    location && blocked('queued', location, `puts ${owner.name} in a queue, where waiting objects would lose $${name}.`)
  );
};

const users = perProject((project) =>
  descendingFrom(project, 'Symfony\\Component\\Security\\Core\\User\\UserInterface'),
);

export const sessionUser: Guard = (change, { project }) => {
  const location = losesStoredData(change) ? findMark(users(project), change.owner) : undefined;
  return (
    location &&
    blocked(
      'serialized',
      location,
      `declares a user, which Symfony keeps in the session, where it would lose $${change.name}.`,
    )
  );
};

/** The trait stores each property by reflection, which runs hooks, under a key that holds its visibility. */
export const serializesModels: Guard = (change, { project }) => {
  const { owner, field, name } = change;
  const location = findMark(reflecting(project), owner);
  if (!location) return undefined;
  if (field && (isExposed(change) || isHooked(change))) {
    return blocked(
      'queued',
      location,
      `uses SerializesModels, which would not restore $${name} of a waiting job as it was.`,
    );
  }
  if (!isHooked(change) || isMet(SKIPS_VIRTUAL, project)) return undefined;
  const needed = describeRequirement(SKIPS_VIRTUAL, project);
  return blocked(
    'framework-version',
    location,
    `uses SerializesModels, which writes to a virtual property before ${needed}.`,
  );
};
