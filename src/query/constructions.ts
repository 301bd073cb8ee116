import { append, cached } from '../base/maps.js';
import type { Call } from '../project/model.js';
import type { ProjectInput } from '../project/project-input.js';
import type { Project } from './project.js';

const byProject = new WeakMap<ProjectInput, Map<string, Call[]>>();

/** The `new` expressions that name their class, by its full name as written. */
export function constructionsOf({ input, catalogue }: Project): ReadonlyMap<string, Call[]> {
  return cached(byProject, input, () => {
    const constructions = new Map<string, Call[]>();
    for (const call of catalogue.calls('__construct')) {
      const term = call.file.term(call.facts.target);
      if (term[0] === 'className') append(constructions, term[1], call);
    }
    return constructions;
  });
}
