import { traceAt } from '../base/trace.js';
import { readTextFile } from '../facts/text/read-text.js';
import { locateText, References, type Mapping } from '../facts/text/references.js';
import type { ClassInfo } from '../project/model.js';
import type { ClassTraces } from './class-traces.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';

/** What templates and configuration say of the project. They are read on first use. */
export const referencesOf = perProject((project) => {
  const references = new References();
  for (const file of project.input.textFiles) readTextFile(file, project.frameworks, references);
  for (const framework of project.frameworks) framework.readInlineTemplates?.(project, references);
  return references;
});

/** The classes that configuration files describe in that way. */
export function mappingsOf(project: Project, ...kinds: string[]): Map<ClassInfo, Mapping> {
  const found = new Map<ClassInfo, Mapping>();
  for (const mapping of referencesOf(project).mappings) {
    if (!kinds.includes(mapping.kind)) continue;
    for (const owner of classesNamed(mapping.name, project)) found.set(owner, mapping);
  }
  return found;
}

export function mappedAs(project: Project, ...kinds: string[]): ClassTraces {
  const mappings = [...mappingsOf(project, ...kinds)];
  return new Map(mappings.map(([owner, mapping]) => [owner, traceAt(locateText(mapping), 'certain')]));
}

function classesNamed(name: string, project: Project): ClassInfo[] {
  if (name.endsWith('\\')) return project.classes.filter((owner) => owner.name.startsWith(name));
  const owner = project.hierarchy.projectClass(name);
  return owner ? [owner] : [];
}
