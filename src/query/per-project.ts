import { cached } from '../base/maps.js';
import type { ProjectInput } from '../project/project-input.js';
import type { Project } from './project.js';

/** Makes a function that computes its result once for each project. Views of a project share its input. */
export function perProject<T>(make: (project: Project) => T): (project: Project) => T {
  const results = new WeakMap<ProjectInput, T>();
  return (project) =>
    results.get(project.input) ?? cached(results, project.input, () => make(project.whole ?? project));
}
