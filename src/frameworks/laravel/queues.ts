import type { Term } from '../../facts/facts.js';
import type { Sink } from '../../graph/ask/reach.js';
import { isExposed, isHooked } from '../../guards/change.js';
import { untilUpgrade, type Evidence } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { below } from '../../guards/patterns/conventions.js';
import { queueGuard } from '../../guards/patterns/queues.js';
import type { Reason } from '../../guards/reasons/index.js';
import { locate, type Call, type ClassInfo } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { argumentsOf, reaching, union, type ClassTraces } from '../../query/class-traces.js';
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
  return union(marked(project), reaching(project, pushed, 'json'));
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
  return union(jobs(project), reaching(project, selves, 'everything'));
});

export const queuedJob = queueGuard(queued);

/** The trait stores each property by reflection, which runs hooks, under a key that holds its visibility. */
export const serializesModels: Guard = function* (change, { project }) {
  const { owner, field, name } = change;
  const user = (reason: Reason, clause: string): Iterable<Evidence> =>
    tracedIn(reason, modelSerializers(project), owner, () => `uses SerializesModels, which ${clause}.`);
  if (field && (isExposed(change) || isHooked(change))) {
    yield* user('queued', `would not restore $${name} of a waiting job as it was`);
  } else if (isHooked(change) && !isMet(SKIPS_VIRTUAL, project)) {
    const needed = describeRequirement(SKIPS_VIRTUAL, project);
    yield* untilUpgrade(needed, user('framework-version', `writes to a virtual property before ${needed}`));
  }
};
