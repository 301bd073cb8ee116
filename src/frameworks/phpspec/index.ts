import type { Framework } from '../../guards/framework.js';
import { doubleGuard } from '../../guards/patterns/doubles.js';
import { locate, type Method } from '../../project/model.js';
import type { Double } from '../../query/doubles/doubles.js';
import { projectClassesInType } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { prophesiedResultGuards } from '../prophecy/doubles.js';

/** phpspec hands a spec's methods a double for each typed parameter. */
const collaborators = perProject((project) => {
  const specs = project.hierarchy.resolve('PhpSpec\\ObjectBehavior').descendants;
  return specs.flatMap((spec) => [...spec.methods.values()]).flatMap((method) => collaboratorsOf(method, project));
});

function collaboratorsOf(method: Method, project: Project): Double[] {
  const classes = method.facts.parameters.flatMap(({ type }) => projectClassesInType(type, project));
  return classes.map((doubled) => ({ class: doubled, location: locate(method), scope: method }));
}

export const phpspec: Framework = {
  name: 'phpspec',
  guards: [doubleGuard(collaborators), ...prophesiedResultGuards(collaborators)],
};
