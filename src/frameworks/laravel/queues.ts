import type { Term } from '../../facts/facts.js';
import type { Sink } from '../../graph/ask/reach.js';
import { isExposed, isHooked } from '../../guards/change.js';
import { traced } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { below } from '../../guards/patterns/conventions.js';
import { queueGuard } from '../../guards/patterns/queues.js';
import { locate, type Call, type ClassInfo } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { argumentsOf, findInFamily, reaching, type ClassTraces } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { usesLaravel } from './library.js';

const SKIPS_VIRTUAL: Requirement = { packages: ['laravel/framework', 'illuminate/queue'], since: ['12.15'] };

const marked = below('Illuminate\\Contracts\\Queue\\ShouldQueue');

/** The position of the job, or of a list of them. */
const PUSHES = { push: 0, bulk: 0, pushon: 1, later: 1, lateron: 2, job: 0, batch: 0, chain: 0 };
const QUEUES = /^(?:Queue|Bus|Illuminate\\(?:.*\\)?(?:Queue|Bus|Schedule))(?:\\|$)/;

/** A queue takes any object that is pushed on it. */
export const jobs = perProject((project): ClassTraces => {
  const isOnQueue = ({ file, facts }: Call): boolean =>
    project.typeOf(file, facts.target).atoms.some((atom) => !atom.class.inProject && QUEUES.test(atom.class.name));
  const pushed = Object.entries(usesLaravel(project) ? PUSHES : {}).flatMap(([key, position]) =>
    callsNamed(project, key)
      .filter(isOnQueue)
      .flatMap((call) => argumentsOf(call, position)),
  );
  return new Map([...reaching(project, pushed, 'json'), ...marked(project)]);
});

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
