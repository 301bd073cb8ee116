import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import { gainsType, isHooked, isRenamed } from '../../guards/change.js';
import type { Framework } from '../../guards/framework.js';
import type { Guard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { calledAccessor, decodedBy, encodedBy, withNested } from '../../guards/patterns/serializers.js';
import { annotatedWith, findInFamily, union, withDescendants, type ClassTraces } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs } from '../../query/references.js';
import { associatedEntities } from '../doctrine/entities.js';

/** JMS Serializer lists every property, and reads it by reflection. Its mapping files look like Symfony's. */

const PACKAGES = ['jms/serializer', 'jms/serializer-bundle'];

function mapped(project: Project): ClassTraces {
  return mappedAs(project, 'serializer', 'validator');
}

const reached = perProject((project): ClassTraces => {
  const annotated = annotatedWith(project, /^JMS\\Serializer\\/);
  if (annotated.size === 0 && !PACKAGES.some((name) => project.input.packages.has(name))) return annotated;
  const seen = union(decodedBy(project, 'deserialize', 'fromarray'), encodedBy(project));
  return withNested(union(seen, mapped(project), annotated), associatedEntities, project);
});

/** `#[AccessType('public_method')]` and `access_type` make it call the accessors. */
const called = perProject((project): ClassTraces => {
  const annotated = annotatedWith(project, /^JMS\\Serializer\\.*\\AccessType$/);
  return withDescendants(reached(project).size > 0 ? union(mapped(project), annotated) : annotated);
});

const reflectedProperty: Guard = function* (change, { project }) {
  const { owner, name } = change;
  if (!isHooked(change) && !isRenamed(change) && !gainsType(change)) return;
  yield* tracedIn(
    'serializer',
    reached(project),
    owner,
    (would) => `lets JMS Serializer reach ${owner.name}, which ${would} find $${name} changed.`,
  );
};

export const jms: Framework = {
  name: 'JMS Serializer',
  callRules: [{ names: exactly('deserialize fromarray'), record: recordLiteralArguments }],
  boundaries: () => [
    {
      names: /^JMS\\Serializer\\/,
      calls: exactly('deserialize fromarray'),
      role: 'passes',
      takes: [1],
      gives: 'mixed',
    },
    { names: /^JMS\\Serializer\\/, role: 'ignores' },
  ],
  annotations: /^JMS\\Serializer\b/,
  fills: (owner, project) => findInFamily(reached(project), owner) !== undefined,
  guards: [reflectedProperty],
  methodGuards: [(method, _, { project }) => calledAccessor(method, called(project))],
};
