import { cached } from '../base/maps.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { Project } from './project.js';

/** Makes a function that computes its result once for each project. Views of a project share its hierarchy. */
export function perProject<T>(make: (project: Project) => T): (project: Project) => T {
  const results = new WeakMap<Hierarchy, T>();
  return (project) => results.get(project.hierarchy) ?? cached(results, project.hierarchy, () => make(project));
}
