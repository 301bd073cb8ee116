import { traceAt } from '../base/trace.js';
import { readTextFile } from '../facts/text/read-text.js';
import { locateText, References, type Mapping, type Reference } from '../facts/text/references.js';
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

/** The reference at each of its places. */
export function placesOf<Kind extends Reference>(reference: Kind | undefined): Kind[] {
  const places = reference ? [reference, ...(reference.repeats ?? [])] : [];
  return places.map(({ file, offset }) => ({ ...(reference as Kind), file, offset }));
}

/** The classes that configuration files describe in that way. */
export function mappingsOf(project: Project, ...kinds: string[]): Map<ClassInfo, Mapping> {
  const found = new Map<ClassInfo, Mapping>();
  for (const mapping of referencesOf(project).mappings) {
    if (!kinds.includes(mapping.kind)) continue;
    for (const owner of classesNamed(mapping.name, project)) found.set(owner, joined(found.get(owner), mapping));
  }
  return found;
}

/** Several files may describe one class. */
function joined(earlier: Mapping | undefined, mapping: Mapping): Mapping {
  if (!earlier) return mapping;
  const members = { ...earlier.members };
  for (const [role, names] of Object.entries(mapping.members)) members[role] = [...(members[role] ?? []), ...names];
  return { ...(earlier.certainty === 'certain' ? earlier : mapping), members };
}

export function mappedAs(project: Project, ...kinds: string[]): ClassTraces {
  const mappings = [...mappingsOf(project, ...kinds)];
  return new Map(mappings.map(([owner, mapping]) => [owner, traceAt(locateText(mapping), mapping.certainty)]));
}

function classesNamed(name: string, project: Project): ClassInfo[] {
  if (name.endsWith('\\')) return project.classes.filter((owner) => owner.name.startsWith(name));
  const owner = project.hierarchy.projectClass(name);
  return owner ? [owner] : [];
}
