import { traceAt, type Trace } from '../../base/trace.js';
import { exactly } from '../../base/word-tables.js';
import { namedWriteGuard } from '../../guards/patterns/outside-writes.js';
import { lazyServiceGuard } from '../../guards/patterns/proxies.js';
import { locate, type ClassInfo, type SourceFile } from '../../project/model.js';
import { annotatedWith, withDescendants, type ClassTraces } from '../../query/class-traces.js';
import { callsInto, dependsOn } from '../../query/libraries.js';
import { optionValues, projectClassesIn, projectClassesInType } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs } from '../../query/references.js';
import type { Requirement } from '../../query/versions.js';
import { component } from './components.js';

const CONTAINER = component('dependency-injection', 'DependencyInjection', 'ContainerBuilder');
const NATIVE_PROXIES: Requirement = {
  packages: ['symfony/dependency-injection', 'symfony/symfony', 'symfony/framework-bundle'],
  since: ['7.3'],
};
const ATTRIBUTES = `${CONTAINER.namespace}Attribute\\`;

export const LAZY_OPTION = exactly('lazy');

function setsLazy(file: SourceFile): boolean {
  return optionValues(file, LAZY_OPTION).some((value) => value !== 'false');
}

function annotatedClasses(project: Project): [ClassInfo, Trace][] {
  const configured = annotatedWith(project, /DependencyInjection\\Attribute\\Autoconfigure$/);
  const lazy = annotatedWith(project, /DependencyInjection\\Attribute\\Lazy$/);
  return [...[...configured].filter(([owner]) => setsLazy(owner.file)), ...lazy];
}

/** `#[Lazy]` and `#[Autowire(lazy: true)]` on a parameter make a proxy of its type. */
function annotatedParameters(project: Project): [ClassInfo, Trace][] {
  const found: [ClassInfo, Trace][] = [];
  for (const method of project.hierarchy.files.flatMap((file) => file.functions)) {
    const isLazy = (name: string): boolean =>
      name === `${ATTRIBUTES}Lazy` || (name.startsWith(ATTRIBUTES) && setsLazy(method.file));
    for (const { attributes, type } of method.facts.parameters) {
      if (!attributes?.some(isLazy)) continue;
      for (const owner of projectClassesInType(type, project)) found.push([owner, traceAt(locate(method), 'certain')]);
    }
  }
  return found;
}

function definedInCode(project: Project): [ClassInfo, Trace][] {
  return callsInto(project, CONTAINER.namespace, 'lazy', 'setlazy').flatMap((call) =>
    projectClassesIn(call.file, project).map((owner): [ClassInfo, Trace] => [owner, traceAt(locate(call), 'possible')]),
  );
}

const lazyServices = perProject((project): ClassTraces => {
  const mapped = mappedAs(project, 'lazy-service');
  if (!dependsOn(project, CONTAINER)) return mapped;
  return withDescendants(
    new Map([...mapped, ...annotatedClasses(project), ...annotatedParameters(project), ...definedInCode(project)]),
  );
});

export const lazyService = lazyServiceGuard(lazyServices, NATIVE_PROXIES);

export const definedProperty = namedWriteGuard((project) =>
  dependsOn(project, CONTAINER) ? callsInto(project, CONTAINER.namespace, 'property', 'setproperty') : [],
);
