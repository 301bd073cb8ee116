import { traceAt } from '../../base/trace.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { annotatedWith, type ClassTraces } from '../../query/class-traces.js';
import { projectClassesIn } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs } from '../../query/references.js';

/** Old annotation readers need no import, so the bare names count too. */
const MAPPING = /^Doctrine\\(?:ORM|ODM\\\w+)\\Mapping\\|(?:^|\\)(?:Entity|MappedSuperclass|Embeddable)$/;

export const entities = perProject((project): ClassTraces => {
  const loaders = (project.catalogue.methods.get('loadmetadata') ?? []).filter(({ facts }) => facts.static);
  const byCode = loaders.map((method) => [method.owner, traceAt(locate(method), 'possible')] as const);
  return new Map([...byCode, ...mappedAs(project, 'entity', 'embeddable'), ...annotatedWith(project, MAPPING)]);
});

export const embeddables = perProject(
  (project): ClassTraces =>
    new Map([...mappedAs(project, 'embeddable'), ...annotatedWith(project, /(?:^|\\)Embeddable$/)]),
);

export const documents = perProject((project) => annotatedWith(project, /^Doctrine\\ODM\\/));

/** The entities that an entity's file names. A collection's type does not tell what it holds. */
export function associatedEntities(owner: ClassInfo, project: Project): ClassInfo[] {
  const all = entities(project);
  return all.has(owner) ? projectClassesIn(owner.file, project).filter((other) => all.has(other)) : [];
}
