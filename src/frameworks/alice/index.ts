import { traceAt, type Trace } from '../../base/trace.js';
import { mayHaveClassKeys, type MappingReader } from '../../facts/text/configuration.js';
import { entriesIn } from '../../facts/text/outline.js';
import { locateText, membersIn, stemOf } from '../../facts/text/references.js';
import { attributeOf, isSetter } from '../../guards/accessor-names.js';
import { suspected } from '../../guards/evidence.js';
import type { Framework } from '../../guards/framework.js';
import type { MethodGuard } from '../../guards/guard.js';
import { outsideWriteGuard } from '../../guards/patterns/outside-writes.js';
import type { ClassInfo } from '../../project/model.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappingsOf } from '../../query/references.js';

/** A fixture file sets each key below a class's name, through a property path. */

const fixtureFiles: MappingReader = {
  kind: 'fixture',
  mayDescribe: mayHaveClassKeys,
  read: ({ children }) =>
    children.map((entry) => {
      const steps = new Set(entriesIn(entry).flatMap(({ name }) => name.split(/\W+/)));
      // Flags may follow the class, as in `User (local)`.
      return { name: entry.name.replace(/ *\(.*/, ''), offset: entry.offset, members: { step: [...steps] } };
    }),
};

const fixtures = perProject((project) => mappingsOf(project, 'fixture'));

function fixturesSetting({ family }: ClassInfo, name: string, project: Project): Trace[] {
  return family
    .flatMap((member) => fixtures(project).get(member) ?? [])
    .filter((fixture) => membersIn(fixture, 'step').map(stemOf).includes(stemOf(name)))
    .map((fixture) => traceAt(locateText(fixture), 'possible'));
}

const fixtureSetter: MethodGuard = function* (method, _, { project }) {
  if (method.facts.visibility !== 'public' || !isSetter(method)) return;
  const message = `has a property path that may lead to ${method.facts.name}().`;
  for (const trace of fixturesSetting(method.owner, attributeOf(method), project)) {
    yield suspected('property-path', trace, message);
  }
};

export const alice: Framework = {
  name: 'Alice',
  mappings: [fixtureFiles],
  guards: [outsideWriteGuard(({ owner, name }, project) => fixturesSetting(owner, name, project))],
  methodGuards: [fixtureSetter],
};
