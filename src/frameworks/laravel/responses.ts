import type { Sink } from '../../graph/ask/reach.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';
import { locate } from '../../project/model.js';
import { callsNamed, constructionsOf, leavesProject } from '../../query/calls.js';
import { argumentsOf } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { receiverOf } from '../../query/values.js';
import { mayBeOnCollection } from './collections.js';
import { usesLaravel } from './library.js';
import { ACTIONS, routeResults } from './routes.js';

/** Collections that encode themselves, or that `json_encode` gets, and the content of a response. */
function encodedValues(project: Project): Sink[] {
  if (!usesLaravel(project)) return [];
  const encoding = callsNamed(project, 'tojson', 'toprettyjson').filter((call) => mayBeOnCollection(call, project));
  const collections = encoding.map((call) => ({ ...receiverOf(call), location: locate(call) }));
  const responses = callsNamed(project, 'response()').filter((call) => leavesProject(call, project));
  const contents = [...responses, ...(constructionsOf(project).get('Illuminate\\Http\\Response') ?? [])];
  return [...routeResults(project), ...collections, ...contents.flatMap((call) => argumentsOf(call, 0))];
}

export const encodedResponse = encodingGuard({
  calls: ['json', 'jsonp'],
  staticCalls: [
    ['from', /^Js$/],
    ['encode', /^Js$/],
    ['make', /^Response$/],
    ['render', /^Inertia$/],
  ],
  results: [
    ['Illuminate\\Http\\Resources\\Json\\JsonResource', /^(?:toarray|with)$/],
    ['Illuminate\\Notifications\\Notification', /^to(?:array|database|broadcast)$/],
    ['Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast', /^broadcastwith$/],
    ['Illuminate\\Routing\\Controller', ACTIONS],
    ['Illuminate\\Database\\Eloquent\\Model', /^get.+attribute$/],
  ],
  values: encodedValues,
});
