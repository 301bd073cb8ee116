import { isExposed } from '../../guards/change.js';
import type { Guard } from '../../guards/guard.js';
import { suspectedIn } from '../../guards/patterns/class-evidence.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import { argumentsOf, showing } from '../../query/class-traces.js';
import { callsInto, declares } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import { component } from './components.js';

const ROUTING = component('routing', 'Routing', 'Router');

const parameters = perProject((project) => {
  const shortcuts = callsNamed(project, 'generateurl', 'redirecttoroute').filter((call) =>
    leavesProject(call, project),
  );
  const calls = declares(project, ROUTING) ? [] : [...shortcuts, ...callsInto(project, ROUTING.namespace, 'generate')];
  return showing(
    project,
    calls.flatMap((call) => argumentsOf(call, 1)),
    'walk',
  );
});

/** In a query, the generator writes an object's public properties, and its string only if it has none. */
export const urlParameter: Guard = function* (change, { project }) {
  const { owner, name } = change;
  if (!isExposed(change)) return;
  yield* suspectedIn(
    'state-observed',
    parameters(project),
    owner,
    `may put a ${owner.name} in a URL, which would now show $${name}.`,
  );
};
