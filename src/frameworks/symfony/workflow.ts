import type { Trace } from '../../base/trace.js';
import type { ClassInfo } from '../../project/model.js';
import { constructionsOf } from '../../query/calls.js';
import { argumentsOf, reaching, tracesInFamily } from '../../query/class-traces.js';
import { callsInto, dependsOn } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { referencesOf } from '../../query/references.js';
import { isMet, type Requirement } from '../../query/versions.js';
import { component } from './components.js';
import { MARKING_STORE } from './configuration.js';
import type { PathStep } from './paths.js';
import { configuredSteps } from './property-access.js';

/** A workflow keeps its state through `getMarking()` and `setMarking()` unless it is told another name. */

const WORKFLOW = component('workflow', 'Workflow');
const STORE = `${WORKFLOW.namespace}MarkingStore\\MethodMarkingStore`;
const TAKES_PROPERTIES: Requirement = { packages: ['symfony/workflow', 'symfony/symfony'], since: ['6.4'] };

const subjects = perProject((project) => {
  const calls = callsInto(project, WORKFLOW.namespace, 'apply', 'can', 'getmarking', 'getenabledtransitions', 'get');
  return reaching(
    project,
    calls.flatMap((call) => argumentsOf(call, 0)),
    'value',
  );
});

export function markingSteps(project: Project): PathStep[] {
  const { switches } = referencesOf(project);
  const configured = configuredSteps(project).filter(({ name }) => switches.has(MARKING_STORE + name));
  const stores = constructionsOf(project).get(STORE) ?? [];
  const named = stores.flatMap(({ file, facts }) =>
    facts.args.slice(facts.labels ? 0 : 1).flatMap((value) => project.namesOf(file, value)),
  );
  const tracesTo = (owner: ClassInfo): Iterable<Trace> => tracesInFamily(subjects(project), owner);
  const inCode = dependsOn(project, WORKFLOW) ? ['marking', ...named].map((name) => ({ name, tracesTo })) : [];
  const needsMethods = !isMet(TAKES_PROPERTIES, project);
  return [...configured, ...inCode].map((step) => ({ ...step, access: 'write', needsMethods }));
}
