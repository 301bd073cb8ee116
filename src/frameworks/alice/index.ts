import { traceAt, type Trace } from '../../base/trace.js';
import { classEntries, type Configuration } from '../../facts/text/configuration.js';
import { locateText, stemOf, type References } from '../../facts/text/references.js';
import { attributeOf, isSetter } from '../../guards/accessor-names.js';
import type { Framework } from '../../guards/framework.js';
import type { MethodGuard } from '../../guards/guard.js';
import { outsideWriteGuard } from '../../guards/patterns/outside-writes.js';
import type { ClassInfo } from '../../project/model.js';
import { findInFamily } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappingsOf } from '../../query/references.js';
import { pathToMethod } from '../symfony/property-access.js';

/** A fixture file sets each key below a class's name, through a property path. */

function readFixtures(configuration: Configuration, references: References): void {
  for (const { key, offset, body } of classEntries(configuration)) {
    const stems = [...new Set(body.split(/\W+/).map(stemOf))];
    references.addMapping(configuration.file, offset, key, 'fixture', { stems });
  }
}

const fixtures = perProject((project) => mappingsOf(project, 'fixture'));

function findFixture(owner: ClassInfo, name: string, project: Project): Trace | undefined {
  const fixture = findInFamily(fixtures(project), owner);
  return fixture?.members['stems']?.includes(stemOf(name)) ? traceAt(locateText(fixture), 'possible') : undefined;
}

const fixtureSetter: MethodGuard = (method, _, { project }) => {
  const isPublicSetter = method.facts.visibility === 'public' && isSetter(method);
  const trace = isPublicSetter ? findFixture(method.owner, attributeOf(method), project) : undefined;
  return trace && pathToMethod(trace, method);
};

export const alice: Framework = {
  name: 'Alice',
  readConfiguration: readFixtures,
  guards: [outsideWriteGuard(({ owner, name }, project) => findFixture(owner, name, project))],
  methodGuards: [fixtureSetter],
};
