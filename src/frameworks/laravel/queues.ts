import { words } from '../../base/word-tables.js';
import type { Term } from '../../facts/facts.js';
import { isExposed, isHooked } from '../../guards/change.js';
import { traced } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { below } from '../../guards/patterns/conventions.js';
import { queueGuard } from '../../guards/patterns/queues.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { findInFamily, reaching, type ClassTraces, type Sink } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';

const SKIPS_VIRTUAL: Requirement = { packages: ['laravel/framework', 'illuminate/queue'], since: ['12.15'] };

/** The dispatcher and the worker read these from a job if they can. */
const JOB_OPTIONS = words(`afterCommit backoff connection delay deleteWhenMissingModels failOnTimeout maxExceptions
  messageGroup middleware queue retryAfter retryUntil shouldBeEncrypted timeout timeoutAt tries uniqueFor uniqueId`);

const jobs = below('Illuminate\\Contracts\\Queue\\ShouldQueue');

export const modelSerializers = below('Illuminate\\Queue\\SerializesModels');

/** `$this`, where the class uses it. */
function selfOf(owner: ClassInfo): Sink[] {
  const { file } = owner;
  const isOwn = (term: Term): boolean => term[0] === 'this' && file.classes[term[1]] === owner;
  const values = file.valuesOf('this').filter((value) => isOwn(file.term(value)));
  return values.map((value) => ({ file, value, location: locate(owner) }));
}

/** Jobs, with the objects in them. */
const queued = perProject((project): ClassTraces => {
  const selves = [...jobs(project).keys()].flatMap(selfOf);
  return new Map([...reaching(project, selves, 'everything'), ...jobs(project)]);
});

export const queuedJob = queueGuard(queued);

export const jobOption: Guard = (change, { project }) => {
  const { owner, name } = change;
  const job = isExposed(change) && JOB_OPTIONS.has(name) ? findInFamily(jobs(project), owner) : undefined;
  return (
    job && traced('public-state', job, `declares a queued job, whose public $${name} Laravel takes for an option.`)
  );
};

/** The trait stores each property by reflection, which runs hooks, under a key that holds its visibility. */
export const serializesModels: Guard = (change, { project }) => {
  const { owner, field, name } = change;
  const trace = findInFamily(modelSerializers(project), owner);
  if (!trace) return undefined;
  if (field && (isExposed(change) || isHooked(change))) {
    return traced(
      'queued',
      trace,
      `uses SerializesModels, which would not restore $${name} of a waiting job as it was.`,
    );
  }
  if (!isHooked(change) || isMet(SKIPS_VIRTUAL, project)) return undefined;
  const needed = describeRequirement(SKIPS_VIRTUAL, project);
  return traced(
    'framework-version',
    trace,
    `uses SerializesModels, which writes to a virtual property before ${needed}.`,
  );
};
