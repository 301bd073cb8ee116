import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import { referencesOf } from '../facts/text/read-text.js';
import { locateText, stemOf } from '../facts/text/references.js';
import { isExposed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, MethodGuard } from '../guards/guard.js';
import { locate, type Call, type ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { attributeOf, conventionalMethod, isSetter, snakeCase } from './accessor-names.js';
import { entities } from './doctrine.js';
import { argumentsOf, findMark, mappingsOf, markedWith, perProject, reaching, type Marks } from './marks.js';
import { callsNamed, dependsOn, isCallInto, stringAt, type Library } from './usage.js';
import { describeRequirement, isMet, type Requirement } from './versions.js';

/** Symfony's PropertyAccess turns `first_name` into `getFirstName()`, and takes a property only if it is spelt as the path is. */

const PROPERTY_ACCESS: Library = {
  packages: ['symfony/property-access'],
  namespace: 'Symfony\\Component\\PropertyAccess\\',
  core: 'PropertyAccessor',
};
export const GETTER_PREFIXES = ['get', 'is', 'has'];

/** Older versions take a `private(set)` or get-only property for writable, and the write throws. */
export const KNOWS_WRITE_VISIBILITY: Requirement = {
  packages: ['symfony/property-info', 'symfony/symfony', 'symfony/property-access', 'symfony/serializer'],
  since: ['6.4.44', '7.4.17', '8.1.5'],
};

/** The classes that reach the calls, by the stem of the path; under `*` where the path is computed or has several steps. */
function classesByPath(project: Project, keys: string[]): Map<string, Marks> {
  const calls = new Map<string, Call[]>();
  for (const call of dependsOn(project, PROPERTY_ACCESS) ? callsNamed(project, ...keys) : []) {
    const {
      file,
      facts: { args },
    } = call;
    if (args.length >= 2 && isCallInto(PROPERTY_ACCESS.namespace, call, project)) {
      append(calls, stemOf(stringAt(file, args[1]) ?? '*'), call);
    }
  }
  return new Map(
    [...calls].map(([path, group]) => {
      const objects = group.flatMap((call) => argumentsOf(call, 0));
      return [path, reaching(project, objects, path === '*' ? 'everything' : 'value')];
    }),
  );
}

const accessed = perProject((project) => classesByPath(project, ['getvalue', 'setvalue', 'isreadable', 'iswritable']));
const written = perProject((project) => classesByPath(project, ['setvalue', 'iswritable']));

function findPath(classes: Map<string, Marks>, owner: ClassInfo, name: string): Location | undefined {
  return [classes.get(stemOf(name)), classes.get('*')].map((marks) => marks && findMark(marks, owner)).find(Boolean);
}

export const accessedProperty: Guard = (change, { project }) => {
  const { owner, name, writable } = change;
  const read = isExposed(change) ? findPath(accessed(project), owner, name) : undefined;
  if (!read) return undefined;
  const getter = conventionalMethod(owner, [...GETTER_PREFIXES, ''], stemOf(name));
  if (!getter) {
    return blocked('property-path', read, `may ask a ${owner.name} for ${name}, which it cannot read today.`);
  }
  const write = conventionalMethod(owner, ['set'], stemOf(name)) ? undefined : findPath(written(project), owner, name);
  if (!write || (writable !== 'public' && isMet(KNOWS_WRITE_VISIBILITY, project))) return undefined;
  return writable === 'public'
    ? blocked('property-path', write, `may write ${name} on a ${owner.name}, which it cannot today.`)
    : blocked(
        'framework-version',
        write,
        `would take $${name} for writable before ${describeRequirement(KNOWS_WRITE_VISIBILITY, project)}.`,
      );
};

/** The paths in options of attributes and annotations, such as a constraint's `propertyPath`. */
const pathsInMarkers = perProject((project) => {
  const paths = new Map<string, Location>();
  for (const owner of markedWith(project, /\\(?:Constraints|Annotation|Attribute|Metadata)\\/).keys()) {
    for (const [, path = ''] of project.input
      .source(owner.file.path)
      .matchAll(/(?:[pP]ropertyPath|Property)['"]? ?(?:=>|[:=]) ?['"]([\w.]+)/g)) {
      for (const step of path.split('.')) cached(paths, stemOf(step), () => locate(owner));
    }
  }
  return paths;
});

/** Fixture files set each key below a class's name. */
const fixtures = perProject(
  (project) =>
    new Map(
      [...mappingsOf(project, 'fixture')].map(([owner, mapping]) => [
        owner,
        { mapping, stems: new Set(mapping.body.split(/\W+/).map(stemOf)) },
      ]),
    ),
);

function findFixture(owner: ClassInfo, name: string, project: Project): Location | undefined {
  const fixture = findMark(fixtures(project), owner);
  return fixture?.stems.has(stemOf(name)) ? locateText(fixture.mapping) : undefined;
}

export function findWrittenPath(owner: ClassInfo, name: string, project: Project): Location | undefined {
  return findPath(written(project), owner, name) ?? findFixture(owner, name, project);
}

/** A workflow keeps its state through `getMarking()` and `setMarking()` unless it is told another name. */
const markings = perProject((project) => {
  const calls = callsNamed(project, 'apply', 'can', 'getenabledtransitions').filter((call) =>
    isCallInto('Symfony\\Component\\Workflow\\', call, project),
  );
  return reaching(
    project,
    calls.flatMap((call) => argumentsOf(call, 0)),
    'value',
  );
});
const WORKFLOW: Library = {
  packages: ['symfony/workflow'],
  namespace: 'Symfony\\Component\\Workflow\\',
  core: 'Workflow',
};
const usesWorkflows = perProject((project) => dependsOn(project, WORKFLOW));

export const propertyPath: MethodGuard = (method, change, { project }) => {
  const { owner, facts } = method;
  if (facts.visibility !== 'public') return undefined;
  const attribute = attributeOf(method);
  const stem = stemOf(attribute);
  const configured = referencesOf(project)
    .paths.get(stem)
    ?.find(({ name }) => name !== change.name);
  const isState = usesWorkflows(project) && (stem === 'marking' || project.catalogue.isMentioned(attribute));
  const location =
    findPath(accessed(project), owner, attribute) ??
    findPath(accessed(project), owner, facts.name) ??
    (configured && locateText(configured)) ??
    pathsInMarkers(project).get(stem) ??
    (isSetter(method) ? findFixture(owner, attribute, project) : undefined) ??
    (isState ? findMark(markings(project), owner) : undefined);
  return location && blocked('property-path', location, `has a property path that may lead to ${facts.name}().`);
};

/** Criteria, admin panels and data grids name an entity's members in strings. A string that is spelt as the property still finds it. */
export const entityPath: MethodGuard = (method, { name }, { project }) => {
  if (!findMark(entities(project), method.owner)) return undefined;
  const attribute = attributeOf(method);
  for (const spelling of [attribute, snakeCase(attribute)].filter((other) => other !== name)) {
    const mention = project.catalogue.findMention(
      spelling,
      ({ kind, word }, file) => kind === 'string' && word === spelling && file !== method.file,
    );
    const evidence = `has the string ${spelling}, which as a path leads to ${method.facts.name}() and not to $${name}.`;
    if (mention) return blocked('property-path', mention.location, evidence);
  }
  return undefined;
};
