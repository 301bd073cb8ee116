import type { ProjectInput } from '../project/project-input.js';
import { addDoubles } from './doubles/trail.js';
import { Project, type FrameworkModel } from './project.js';
import { isFilledByFramework } from './receivers/makers.js';

export function openProject(input: ProjectInput, frameworks: readonly FrameworkModel[], passesRemote = false): Project {
  return new Project(input, frameworks, passesRemote, (project) => {
    project.graph.fill((owner) => isFilledByFramework(owner, project));
    addDoubles(project);
  });
}
