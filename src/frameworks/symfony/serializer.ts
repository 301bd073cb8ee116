import { traceAt } from '../../base/trace.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isSetter } from '../../guards/accessor-names.js';
import { gainsType, isExposed, isHooked, isRenamed, losesStoredData } from '../../guards/change.js';
import { untilUpgrade, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { calledAccessor, decodedBy, encodedBy, withNested } from '../../guards/patterns/serializers.js';
import { locate } from '../../project/model.js';
import { annotatedWith, findInFamily, union, type ClassTraces } from '../../query/class-traces.js';
import { callsInto, declares, dependsOn, namesClass } from '../../query/libraries.js';
import { projectClassesIn, projectClassesInType } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs, referencesOf } from '../../query/references.js';
import { describeRequirement, isMet } from '../../query/versions.js';
import { associatedEntities } from '../doctrine/entities.js';
import { component } from './components.js';
import { SERIALIZED_MESSAGES } from './configuration.js';
import { KNOWS_WRITE_VISIBILITY } from './property-access.js';
import { messages } from './stored-objects.js';

/**
 * The serializer lists the getters and then the public properties, so a getter that goes moves its key.
 * It takes types from the accessors.
 */

const SERIALIZER = component('serializer', 'Serializer');
const ANNOTATIONS = /^(?:Symfony\\Component\\(?:Serializer|ObjectMapper)|ApiPlatform)\\/;
const MAPS_REQUEST = /^Symfony\\Component\\HttpKernel\\Attribute\\Map(?:RequestPayload|QueryString)$/;
/** It goes through the properties class by class, and writes from the subclass's scope. */
const PROPERTY_NORMALIZER = `${SERIALIZER.namespace}Normalizer\\PropertyNormalizer`;

/** The classes of controller parameters that are filled from the request. */
function payloads(project: Project): ClassTraces {
  const traces: ClassTraces = new Map();
  for (const action of project.hierarchy.files.flatMap((file) => file.functions)) {
    for (const { attributes, type } of action.facts.parameters) {
      if (!attributes?.some((name) => MAPS_REQUEST.test(name))) continue;
      const isList = type?.ref.includes('array');
      const classes = isList ? projectClassesIn(action.file, project) : projectClassesInType(type, project);
      for (const owner of classes) traces.set(owner, traceAt(locate(action), isList ? 'possible' : 'certain'));
    }
  }
  return traces;
}

const usesSerializer = perProject((project) => {
  if (declares(project, SERIALIZER)) return false;
  if (dependsOn(project, SERIALIZER)) return true;
  return callsInto(project, SERIALIZER.namespace, 'serialize', 'deserialize', 'normalize', 'denormalize').length > 0;
});

/** The classes that the serializer may fill. */
export const denormalised = perProject((project): ClassTraces => {
  if (declares(project, SERIALIZER)) return new Map();
  const described = [payloads(project), annotatedWith(project, ANNOTATIONS)];
  const seen = usesSerializer(project)
    ? [decodedBy(project, 'deserialize', 'denormalize'), mappedAs(project, 'serializer')]
    : [];
  const queued = referencesOf(project).switches.has(SERIALIZED_MESSAGES) ? [messages(project)] : [];
  return withNested(union(...queued, ...seen, ...described), associatedEntities, project);
});

const normalised = perProject((project): ClassTraces => {
  if (!usesSerializer(project)) return denormalised(project);
  const encoded = withNested(encodedBy(project, 'normalize', 'json'), associatedEntities, project);
  return union(denormalised(project), encoded);
});

export const serializedProperty: Guard = function* (change, { project }) {
  const { owner, name, field, writable } = change;
  if (!findInFamily(normalised(project), owner)) return;
  const differs = (how: string): Iterable<Evidence> =>
    tracedIn(
      'serializer',
      normalised(project),
      owner,
      (would) => `lets the serializer reach ${owner.name}, which ${would} ${how}.`,
    );

  if (isHooked(change) || isRenamed(change)) {
    yield* differs(`find $${name} changed in its metadata`);
    return;
  }
  if (!field || !isExposed(change)) return;
  if (losesStoredData(change) && namesClass(project, PROPERTY_NORMALIZER)) {
    yield* differs(`find $${name} in the subclasses too`);
  }
  const getter = conventionalMethod(owner, GETTER_PREFIXES, name);
  if (!getter || attributeOf(getter) !== name) yield* differs(`gain the key ${name}`);

  if (!findInFamily(denormalised(project), owner)) return;
  if (gainsType(change)) yield* differs(`check what it writes to $${name} against a new type`);
  if (conventionalMethod(owner, ['set'], name)) return;
  if (writable === 'public') {
    yield* differs(`start to write $${name}`);
    return;
  }
  if (isMet(KNOWS_WRITE_VISIBILITY, project)) return;
  const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
  yield* untilUpgrade(
    needed,
    tracedIn(
      'framework-version',
      denormalised(project),
      owner,
      (would) => `lets the serializer fill ${owner.name}, which ${would} take $${name} for writable before ${needed}.`,
    ),
  );
};

export const serializedAccessor: MethodGuard = (method, _, { project }) =>
  calledAccessor(method, isSetter(method) ? denormalised(project) : normalised(project));
