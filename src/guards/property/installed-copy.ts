import { possible } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Either the dependency's declaration runs, or the project's stands in for it and serves the dependency's calls. */
export const installedCopy: Guard = function* ({ owner }, { project }) {
  for (const { name, file, inProject } of owner.relatives) {
    const path = inProject ? project.input.vendor.copyOf(name, file.path) : undefined;
    if (path === undefined) continue;
    yield possible('duplicate-class', { path, line: 1 }, `also declares ${name}, and may be the version that runs.`);
  }
};
