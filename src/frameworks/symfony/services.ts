import { traceAt, type Trace } from '../../base/trace.js';
import { exactly } from '../../base/word-tables.js';
import { isExposed, isHooked, isNarrowed } from '../../guards/change.js';
import { suspected, traced } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { locate, type ClassInfo, type SourceFile } from '../../project/model.js';
import { annotatedWith, findInFamily, withDescendants, type ClassTraces } from '../../query/class-traces.js';
import { callsInto, dependsOn } from '../../query/libraries.js';
import { optionValues, projectClassesIn, projectClassesInType } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs } from '../../query/references.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { component } from './components.js';

/** The container stands a proxy in for a lazy service. Until it took PHP's own lazy objects, that was a subclass. */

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

export const lazyService: Guard = (change, { project }) => {
  const { owner, writable } = change;
  const trace = findInFamily(lazyServices(project), owner);
  if (!trace) return undefined;
  // A proxy that only implements an interface is generated in every version, and forwards methods.
  if (owner.facts.form === 'interface') {
    return suspected(
      'contract',
      trace,
      `makes a lazy service, whose generated proxy may have to implement ${owner.name}.`,
    );
  }
  const troublesProxy = isHooked(change) || isNarrowed(change) || (isExposed(change) && writable !== 'public');
  if (!troublesProxy || isMet(NATIVE_PROXIES, project)) return undefined;
  const needed = describeRequirement(NATIVE_PROXIES, project);
  const message = `makes ${owner.name} a lazy service, whose proxy handles such a property from ${needed}.`;
  return traced('framework-version', trace, message);
};
