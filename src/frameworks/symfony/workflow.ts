import { stemOf } from '../../facts/text/references.js';
import { attributeOf } from '../../guards/accessor-names.js';
import type { MethodGuard } from '../../guards/guard.js';
import { argumentsOf, reaching, tracesInFamily, type ClassTraces } from '../../query/class-traces.js';
import { callsInto, dependsOn } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import { component } from './components.js';
import { pathToMethod } from './property-access.js';

const WORKFLOW = component('workflow', 'Workflow');

const subjects = perProject((project): ClassTraces => {
  const calls = callsInto(project, WORKFLOW.namespace, 'apply', 'can', 'getenabledtransitions');
  return reaching(
    project,
    calls.flatMap((call) => argumentsOf(call, 0)),
    'value',
  );
});

const usesWorkflows = perProject((project) => dependsOn(project, WORKFLOW));

/** A workflow keeps its state through `getMarking()` and `setMarking()` unless it is told another name. */
export const workflowState: MethodGuard = function* (method, _, { project }) {
  if (method.facts.visibility !== 'public' || !usesWorkflows(project)) return;
  const attribute = attributeOf(method);
  if (stemOf(attribute) !== 'marking' && !project.catalogue.isMentioned(attribute)) return;
  for (const trace of tracesInFamily(subjects(project), method.owner)) yield pathToMethod(trace, method);
};
