import { partName, shortName } from '../facts/type-ref.js';
import { isExposed, isRenamed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, MethodGuard } from '../guards/guard.js';
import { losesStoredData } from '../guards/property/observed.js';
import { locate, type ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { classesOf, type Type } from '../types/type.js';
import { attributeOf, conventionalMethod, gainsType, isHooked, isSetter } from './accessor-names.js';
import { entities } from './doctrine.js';
import {
  argumentsOf,
  findMark,
  mappedAs,
  markedWith,
  perProject,
  reaching,
  withDescendants,
  type Marks,
  type Sink,
} from './marks.js';
import { GETTER_PREFIXES, KNOWS_WRITE_VISIBILITY } from './property-paths.js';
import {
  callsNamed,
  declares,
  dependsOn,
  importsOf,
  isCallInto,
  leavesProject,
  namesClass,
  projectClassesIn,
  type Library,
} from './usage.js';
import { describeRequirement, isMet } from './versions.js';

/**
 * Symfony's serializer lists the getters and then the public properties, so a getter that goes moves
 * its key. It takes types from the accessors. JMS's lists every property and reads it by reflection.
 */

const SYMFONY: Library = {
  packages: ['symfony/serializer'],
  namespace: 'Symfony\\Component\\Serializer\\',
  core: 'Serializer',
};
const JMS_PACKAGES = ['jms/serializer', 'jms/serializer-bundle'];
const MARKERS = /^(?:Symfony\\Component\\(?:Serializer|ObjectMapper)|ApiPlatform)\\/;
const MAPS_REQUEST = /^Symfony\\Component\\HttpKernel\\Attribute\\Map(?:RequestPayload|QueryString)$/;

function classesIn({ atoms, element }: Type): ClassInfo[] {
  return [
    ...atoms.flatMap((atom) => [...classesOf(atom), ...atom.args.flatMap(classesIn)]),
    ...(element ? classesIn(element) : []),
  ];
}

/** Adds the objects within the marked ones: what their fields hold, what their getters return, and an entity's associations. */
function withNested(marks: Marks, project: Project): Marks {
  for (const [marked, location] of withDescendants(marks)) {
    for (const owner of [...marked.ancestors].filter(({ inProject }) => inProject)) {
      const getters = [...owner.methods.values()].filter(
        ({ facts }) => facts.accessor && facts.visibility === 'public',
      );
      const stored = [...owner.fields.values()].map((field) => project.fieldType(field));
      const types = [...stored, ...getters.map(({ file, facts }) => project.typeOf(file, facts.returns))];
      const associated = entities(project).has(owner)
        ? projectClassesIn(owner.file, project).filter((other) => entities(project).has(other))
        : [];
      for (const inner of [...types.flatMap(classesIn), ...associated]) {
        if (inner.inProject && !marks.has(inner)) marks.set(inner, location);
      }
    }
  }
  return marks;
}

/** The arguments at a position of the calls by these names that have at least so many. */
function sinks(project: Project, keys: string[], position: number, fewest: number): Sink[] {
  const calls = callsNamed(project, ...keys).filter(
    (call) => call.facts.args.length >= fewest && leavesProject(call, project),
  );
  return calls.flatMap((call) => argumentsOf(call, position));
}

function encoded(project: Project, ...more: string[]): Marks {
  return reaching(project, [...sinks(project, ['serialize'], 0, 2), ...sinks(project, more, 0, 1)], 'everything');
}

function decoded(project: Project, ...more: string[]): Marks {
  const keys = ['deserialize', ...more];
  // A list is asked for as `Post::class . '[]'`, whose class no flow shows.
  const lists = callsNamed(project, ...keys).flatMap((call) => {
    const text = project.input.source(call.file.path);
    const names = [...text.matchAll(/\b(\w+)(?:::class ?\. ?['"])?(?:\[\]|>)/g)].map(([, name]) => name);
    const listed = projectClassesIn(call.file, project).filter(({ name }) => names.includes(shortName(name)));
    return listed.map((owner) => [owner, locate(call)] as const);
  });
  return new Map([...lists, ...reaching(project, sinks(project, keys, 1, 2), 'value', true)]);
}

/** The classes of controller parameters that are filled from the request. */
function payloads(project: Project): Marks {
  const marks: Marks = new Map();
  for (const file of project.hierarchy.files.filter((candidate) =>
    importsOf(candidate).some((name) => MAPS_REQUEST.test(name)),
  )) {
    for (const action of file.functions) {
      const names = action.facts.parameters
        .filter(({ attributes }) => attributes)
        .flatMap(({ type }) => type?.ref ?? []);
      const isList = names.includes('array');
      const classes = isList
        ? projectClassesIn(file, project)
        : names.flatMap((name) => project.hierarchy.projectClass(partName(name)) ?? []);
      for (const owner of classes) marks.set(owner, locate(action));
    }
  }
  return marks;
}

const usesSymfony = perProject((project) => {
  const calls = declares(project, SYMFONY)
    ? []
    : callsNamed(project, 'serialize', 'deserialize', 'normalize', 'denormalize');
  return dependsOn(project, SYMFONY) || calls.some((call) => isCallInto(SYMFONY.namespace, call, project));
});

/** The classes that Symfony's serializer may fill. */
export const denormalised = perProject((project): Marks => {
  if (declares(project, SYMFONY)) return new Map();
  const described = [...markedWith(project, MARKERS), ...payloads(project)];
  const seen = usesSymfony(project) ? [...mappedAs(project, 'serializer'), ...decoded(project, 'denormalize')] : [];
  return withNested(new Map([...described, ...seen]), project);
});

const normalised = perProject(
  (project): Marks =>
    new Map([
      ...(usesSymfony(project) ? withNested(encoded(project, 'normalize', 'json'), project) : []),
      ...denormalised(project),
    ]),
);

export const readByJms = perProject((project): Marks => {
  const marked = markedWith(project, /^JMS\\Serializer\\/);
  if (marked.size === 0 && !JMS_PACKAGES.some((name) => project.input.packages.has(name))) return marked;
  const described = [...marked, ...mappedAs(project, 'serializer', 'validator')];
  return withNested(new Map([...described, ...encoded(project), ...decoded(project, 'fromarray')]), project);
});

/** `#[AccessType('public_method')]` and `access_type` make JMS call the accessors. */
const calledByJms = perProject((project): Marks => {
  const mapped = readByJms(project).size > 0 ? mappedAs(project, 'serializer', 'validator') : [];
  return withDescendants(new Map([...markedWith(project, /^JMS\\Serializer\\.*\\AccessType$/), ...mapped]));
});

export const serializedProperty: Guard = (change, { project }) => {
  const { owner, name, field, writable } = change;
  const location = findMark(normalised(project), owner);
  if (!location) return undefined;
  const differs = (how: string): ReturnType<Guard> =>
    blocked('serializer', location, `lets the serializer reach ${owner.name}, which would ${how}.`);
  if (isHooked(change) || isRenamed(change)) return differs(`find $${name} changed in its metadata`);
  if (!field || !isExposed(change)) return undefined;
  // This normalizer goes through the properties class by class, and writes from the subclass's scope.
  const byProperty = `${SYMFONY.namespace}Normalizer\\PropertyNormalizer`;
  if (losesStoredData(change) && namesClass(project, byProperty)) return differs(`find $${name} in the subclasses too`);
  const getter = conventionalMethod(owner, GETTER_PREFIXES, name);
  if (!getter || attributeOf(getter) !== name) return differs(`gain the key ${name}`);
  if (!findMark(denormalised(project), owner)) return undefined;
  if (gainsType(change)) return differs(`check what it writes to $${name} against a new type`);
  if (conventionalMethod(owner, ['set'], name)) return undefined;
  if (writable === 'public') return differs(`start to write $${name}`);
  if (isMet(KNOWS_WRITE_VISIBILITY, project)) return undefined;
  const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
  return blocked(
    'framework-version',
    location,
    `lets the serializer fill ${owner.name}, which takes $${name} for writable before ${needed}.`,
  );
};

export const jmsProperty: Guard = (change, { project }) => {
  const location =
    isHooked(change) || isRenamed(change) || gainsType(change) ? findMark(readByJms(project), change.owner) : undefined;
  return (
    location &&
    blocked(
      'serializer',
      location,
      `lets JMS Serializer reach ${change.owner.name}, which would find $${change.name} changed.`,
    )
  );
};

export const serializedAccessor: MethodGuard = (method, _, { project }) => {
  const { owner, facts } = method;
  const location =
    findMark((isSetter(method) ? denormalised : normalised)(project), owner) ?? findMark(calledByJms(project), owner);
  if (!location || facts.visibility !== 'public') return undefined;
  return blocked('serializer', location, `lets the serializer reach ${owner.name}, where it calls ${facts.name}().`);
};
