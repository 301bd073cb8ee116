import { traceAt } from '../../base/trace.js';
import type { FieldFacts } from '../../facts/facts.js';
import type { TextFile } from '../../facts/text/references.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isSetter, snakeCase } from '../../guards/accessor-names.js';
import { isExposed, isHooked, isRenamed, losesStoredData, type PropertyChange } from '../../guards/change.js';
import { small, untilUpgrade, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard, TieGuard } from '../../guards/guard.js';
import { tracedIn } from '../../guards/patterns/class-evidence.js';
import { calledAccessor, decodedBy, encodedBy, withNested } from '../../guards/patterns/serializers.js';
import type { Reason } from '../../guards/reasons/index.js';
import { locate, type ClassInfo, type Field, type Method } from '../../project/model.js';
import { annotatedWith, findInFamily, union, type ClassTraces } from '../../query/class-traces.js';
import { callsInto, declares, dependsOn, namesClass } from '../../query/libraries.js';
import { projectClassesIn, projectClassesInType } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs, mappingsOf, referencesOf } from '../../query/references.js';
import { describeRequirement, isMet } from '../../query/versions.js';
import { associatedEntities } from '../doctrine/entities.js';
import { component } from './components.js';
import { SERIALIZED_MESSAGES } from './configuration.js';
import { readsProperty, writesProperty } from './paths.js';
import { inferenceLostWith, infersAlike, KNOWS_WRITE_VISIBILITY } from './property-info.js';
import { messages } from './stored-objects.js';

/**
 * The serializer lists the getters and then the public properties, and reads and writes each name through a property
 * path. It asks PropertyInfo for types.
 */

const SERIALIZER = component('serializer', 'Serializer');
const ANNOTATIONS = /^(?:Symfony\\Component\\(?:Serializer|ObjectMapper)|ApiPlatform)\\/;
const MAPS_REQUEST = /^Symfony\\Component\\HttpKernel\\Attribute\\Map(?:RequestPayload|QueryString)$/;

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

/** It finds only methods. */
const needsMethods = perProject((project) => usesNormalizer('GetSetMethodNormalizer', project));

/** It goes through the properties class by class, runs hooks, and writes from the subclass's scope. */
const readsFields = perProject((project) => usesNormalizer('PropertyNormalizer', project));

function usesNormalizer(name: string, project: Project): boolean {
  const service = `serializer.normalizer.${snakeCase(name).replace(/(?:_method)?_normalizer/, '')}`;
  const isConfigured = ({ text }: TextFile): boolean => text.includes(name) || text.includes(service);
  return (
    namesClass(project, `${SERIALIZER.namespace}Normalizer\\${name}`) || project.input.textFiles.some(isConfigured)
  );
}

/** API Platform lists the public properties first. */
const resources = perProject((project) =>
  withNested(annotatedWith(project, /^ApiPlatform\\/), associatedEntities, project),
);

function differences(reason: Reason, classes: ClassTraces, owner: ClassInfo, how: string): Iterable<Evidence> {
  return tracedIn(reason, classes, owner, (would) => `lets the serializer reach ${owner.name}, which ${would} ${how}.`);
}

function isIgnored({ facts }: Method | Field): boolean {
  return !!facts.annotations?.some((annotation) => annotation.endsWith('\\Ignore'));
}

export const serializedProperty: Guard = function* (change, { project }) {
  const { owner, name, field } = change;
  if (!findInFamily(normalised(project), owner)) return;
  const differs = (how: string): Iterable<Evidence> => differences('serializer', normalised(project), owner, how);
  if (readsFields(project) && (isHooked(change) || losesStoredData(change))) yield* differs(`find $${name} changed`);
  if (isRenamed(change) && mappingsOf(project, 'serializer').has(owner)) {
    yield* differs(`find $${name} changed in its metadata`);
  }
  if (!isExposed(change) || owner.facts.form === 'interface') return;
  const getter = conventionalMethod(owner, GETTER_PREFIXES, name);
  // `#[Ignore]` on an accessor does not hide a public property.
  const hidden = [getter, conventionalMethod(owner, ['set'], name)].some((accessor) => accessor && isIgnored(accessor));
  const isKnown = getter && attributeOf(getter) === name && !hidden;
  if (!isKnown && !(field && isIgnored(field))) yield* differs(`gain the key ${name}`);
  yield* differences('key-order', resources(project), owner, `list ${name} at another place`);
  if (findInFamily(denormalised(project), owner)) yield* writtenOtherwise(change, project);
};

function* writtenOtherwise(change: PropertyChange, project: Project): Generator<Evidence> {
  const { owner, name, writable } = change;
  const differs = (reason: Reason, how: string): Iterable<Evidence> =>
    differences(reason, denormalised(project), owner, how);
  if (!infersAlike(change, project)) {
    yield* differs('serializer', `check what it writes to $${name} against another type`);
  }
  if (conventionalMethod(owner, ['set'], name)) return;
  if (writable === 'public') yield* differs('serializer', `start to write $${name}`);
  else if (!isMet(KNOWS_WRITE_VISIBILITY, project)) {
    const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
    yield* untilUpgrade(needed, differs('framework-version', `take $${name} for writable before ${needed}`));
  }
}

export const serializedAccessor: MethodGuard = function* (method, change, { project }) {
  const { owner, facts } = method;
  if (facts.visibility !== 'public' || !findInFamily(normalised(project), owner)) return;
  const classes = isSetter(method) ? denormalised(project) : normalised(project);
  const isAlike = isSetter(method) ? writesProperty(method, change) : readsProperty(change);
  if (!isAlike || attributeOf(method) !== change.name || needsMethods(project)) yield* calledAccessor(method, classes);
  const loss = inferenceLostWith(method, change, project);
  for (const evidence of loss
    ? differences('serializer', denormalised(project), owner, `miss the type of ${facts.name}()`)
    : []) {
    yield loss === 'check' ? small(evidence) : evidence;
  }
  if (!isSetter(method) && !keptInOrderWith(method)) yield* movedKey(method, project);
};

function movedKey(getter: Method, project: Project): Iterable<Evidence> {
  return differences('key-order', normalised(project), getter.owner, `list ${attributeOf(getter)} at another place`);
}

/** The later getters, where they are plain and stand in the order of their fields, so that all can go and no key moves. */
function keptInOrderWith(getter: Method): Method[] | undefined {
  const { owner } = getter;
  if (owner.parent ?? owner.traits[0] ?? owner.descendants[0]) return undefined;
  const isListed = ({ facts }: Method): boolean =>
    facts.visibility === 'public' &&
    !facts.static &&
    /^(?:get|is|has|can)[^a-z]/.test(facts.name) &&
    facts.parameters.every((one) => one.default);
  const getters = [...owner.methods.values()].filter(isListed);
  const earlier = getters.slice(0, getters.indexOf(getter)).map(attributeOf);
  const going = getters.slice(earlier.length);
  const names = going.map(
    (method) => method.facts.accessor?.body?.plain === attributeOf(method) && attributeOf(method),
  );
  const isShown = ({ name, visibility, static: isStatic }: FieldFacts): boolean =>
    names.includes(name) || (visibility === 'public' && !isStatic && !earlier.includes(name));
  const shown = owner.facts.fields.filter(isShown);
  return names.every((name, position) => shown[position]?.name === name) ? going.slice(1) : undefined;
}

export const orderedGetters: TieGuard = (method, { project }) => {
  const methods =
    !isSetter(method) && findInFamily(normalised(project), method.owner) ? keptInOrderWith(method) : undefined;
  return methods?.length ? { methods, evidence: movedKey(method, project) } : undefined;
};
