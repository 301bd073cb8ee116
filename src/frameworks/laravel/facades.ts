import { doubleGuard, type Double } from '../../guards/patterns/doubles.js';
import { locate, type Call } from '../../project/model.js';
import { callsNamed, classCalled } from '../../query/calls.js';
import { reaching, resultOf } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';

/** `Mail::shouldReceive()` swaps the object behind a facade for a double. */
export const swappedFacadeRoot = doubleGuard((project) => {
  const calls = callsNamed(project, 'shouldreceive', 'expects', 'spy', 'partialmock');
  return calls.filter(({ facts }) => facts.form === 'static').flatMap((call) => rootsBehind(call, project));
});

function rootsBehind(call: Call, project: Project): Double[] {
  const accessor = project.hierarchy.projectClass(classCalled(call))?.findMethod('getfacadeaccessor');
  if (!accessor) return [];
  const roots = reaching(project, [resultOf(accessor)], 'value', true);
  return [...roots.keys()].map((root) => ({ class: root, location: locate(call) }));
}
