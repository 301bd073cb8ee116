import { isExposed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard } from '../guards/guard.js';
import { locate, type SourceFile } from '../project/model.js';
import type { Project } from '../query/project.js';
import { isHooked, isNarrowed } from './accessor-names.js';
import { findMark, mappedAs, markedWith, perProject, withDescendants, type Marks } from './marks.js';
import { callsNamed, dependsOn, importsOf, isCallInto, projectClassesIn, type Library } from './usage.js';
import { describeRequirement, isMet, type Requirement } from './versions.js';

/** Symfony's container stands a proxy in for a lazy service. Until it took PHP's own lazy objects, that was a generated subclass. */

const CONTAINER: Library = {
  packages: ['symfony/dependency-injection'],
  namespace: 'Symfony\\Component\\DependencyInjection\\',
  core: 'ContainerBuilder',
};
const NATIVE_PROXIES: Requirement = {
  packages: ['symfony/dependency-injection', 'symfony/symfony', 'symfony/framework-bundle'],
  since: ['7.3'],
};
const LAZY_OPTION = /\blazy ?[:=] ?(?!false| )|\bLazy[\](,]/;

function hasLazyAttribute(file: SourceFile, project: Project): boolean {
  return (
    importsOf(file).some((name) => name.startsWith(`${CONTAINER.namespace}Attribute`)) &&
    LAZY_OPTION.test(project.input.source(file.path))
  );
}

const lazyServices = perProject((project): Marks => {
  const marks = mappedAs(project, 'lazy-service');
  if (!dependsOn(project, CONTAINER)) return marks;
  for (const [owner, location] of markedWith(project, /DependencyInjection\\Attribute\\(?:Lazy|Autoconfigure)$/)) {
    if (LAZY_OPTION.test(project.input.source(owner.file.path))) marks.set(owner, location);
  }
  // `#[Lazy]` and `#[Autowire(lazy: true)]` on a parameter make a proxy of its type.
  for (const method of project.hierarchy.files
    .filter((file) => hasLazyAttribute(file, project))
    .flatMap((file) => file.functions)) {
    for (const name of method.facts.parameters.flatMap(({ attributes, type }) => (attributes && type?.ref) || [])) {
      const owner = typeof name === 'string' ? project.hierarchy.projectClass(name) : undefined;
      if (owner) marks.set(owner, locate(method));
    }
  }
  for (const call of callsNamed(project, 'lazy', 'setlazy').filter((candidate) =>
    isCallInto(CONTAINER.namespace, candidate, project),
  )) {
    for (const owner of projectClassesIn(call.file, project)) marks.set(owner, locate(call));
  }
  return withDescendants(marks);
});

export const lazyService: Guard = (change, { project }) => {
  const { owner, writable } = change;
  const location = findMark(lazyServices(project), owner);
  // A proxy that only implements an interface is generated in every version, and forwards methods.
  const isContract = owner.facts.form === 'interface';
  if (
    !location ||
    !(isContract || isHooked(change) || isNarrowed(change) || (isExposed(change) && writable !== 'public'))
  ) {
    return undefined;
  }
  if (isContract) {
    return blocked(
      'contract',
      location,
      `makes a lazy service, whose generated proxy may have to implement ${owner.name}.`,
    );
  }
  if (isMet(NATIVE_PROXIES, project)) return undefined;
  const needed = describeRequirement(NATIVE_PROXIES, project);
  return blocked(
    'framework-version',
    location,
    `makes ${owner.name} a lazy service, whose proxy handles such a property from ${needed}.`,
  );
};
