import { encodingGuard, resultsOf } from '../../guards/patterns/encoding.js';
import type { Sink } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';

const ACTIONS = /^(?!__construct)/;

/** A controller needs no base class. */
function controllerResults(project: Project): Sink[] {
  if (!project.input.packages.has('laravel/framework')) return [];
  return resultsOf(
    project.classes.filter(({ name }) => name.includes('\\Controllers\\')),
    ACTIONS,
    project,
  );
}

export const encodedResponse = encodingGuard({
  calls: ['json', 'jsonp'],
  staticCalls: [
    ['from', /^Js$/],
    ['render', /^Inertia$/],
  ],
  results: [
    ['Illuminate\\Http\\Resources\\Json\\JsonResource', /^(?:toarray|with)$/],
    ['Illuminate\\Notifications\\Notification', /^to(?:array|database|broadcast)$/],
    ['Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast', /^broadcastwith$/],
    ['Illuminate\\Routing\\Controller', ACTIONS],
    ['Illuminate\\Database\\Eloquent\\Model', /^get.+attribute$/],
  ],
  values: controllerResults,
});
