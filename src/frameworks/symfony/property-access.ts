import type { Location } from '../../base/location.js';
import { append } from '../../base/maps.js';
import { traceAt, type Trace } from '../../base/trace.js';
import { locateText, stemOf } from '../../facts/text/references.js';
import type { Sink } from '../../graph/ask/reach.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES } from '../../guards/accessor-names.js';
import { isExposed, type PropertyChange } from '../../guards/change.js';
import { suspected, traced, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { locate, type ClassInfo, type Method, type SourceFile } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { annotatedWith, argumentsOf, reaching, tracesInFamily, type ClassTraces } from '../../query/class-traces.js';
import { dependsOn, importsOf, isCallInto } from '../../query/libraries.js';
import { literalsOf, optionValues, projectClassesIn, stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { component } from './components.js';

/** PropertyAccess turns `first_name` into `getFirstName()`, and takes a property only if it is spelt as the path is. */

const PROPERTY_ACCESS = component('property-access', 'PropertyAccess', 'PropertyAccessor');
export const VALIDATOR = component('validator', 'Validator', 'Validation');

/** Older versions take a `private(set)` or get-only property for writable. `setValue()` does so in every version. */
export const KNOWS_WRITE_VISIBILITY: Requirement = {
  packages: ['symfony/property-info', 'symfony/symfony', 'symfony/property-access', 'symfony/serializer'],
  since: ['6.4.44', '7.4.17', '8.1.5'],
};

/** Such as a constraint's `propertyPath`. */
export const ANNOTATION_PATH_OPTIONS = /(?:[pP]ropertyPath|Property)$/;

/** By the stem of a path; under `*` where the path is computed or has several steps. */
type ClassesByPath = Map<string, ClassTraces>;

function classesByPath(project: Project, keys: string[]): ClassesByPath {
  const classes: ClassesByPath = new Map();
  if (!dependsOn(project, PROPERTY_ACCESS)) return classes;
  const objects = new Map<string, Sink[]>();
  for (const call of callsNamed(project, ...keys)) {
    const { args } = call.facts;
    if (args.length < 2 || !isCallInto(PROPERTY_ACCESS.namespace, call, project)) continue;
    for (const sink of argumentsOf(call, 0)) append(objects, stemOf(stringAt(call.file, args[1]) ?? '*'), sink);
  }
  for (const [path, sinks] of objects) {
    classes.set(path, reaching(project, sinks, path === '*' ? 'everything' : 'value'));
  }
  return classes;
}

const accessed = perProject((project) => classesByPath(project, ['getvalue', 'setvalue', 'isreadable', 'iswritable']));
const written = perProject((project) => classesByPath(project, ['setvalue', 'iswritable']));
const assigned = perProject((project) => classesByPath(project, ['setvalue']));

function pathsTo(classes: ClassesByPath, owner: ClassInfo, name: string): Trace[] {
  return [stemOf(name), '*']
    .flatMap((stem) => classes.get(stem) ?? [])
    .flatMap((traces) => [...tracesInFamily(traces, owner)]);
}

export function writtenPaths(owner: ClassInfo, name: string, project: Project): Trace[] {
  return pathsTo(written(project), owner, name);
}

export const accessedProperty: Guard = function* (change, { project }) {
  const { owner, name, writable } = change;
  const differing = (traces: Trace[], message: string): Evidence[] =>
    traces.map((trace) => suspected('property-path', trace, message));
  if (!isExposed(change)) return;
  if (!conventionalMethod(owner, [...GETTER_PREFIXES, ''], stemOf(name))) {
    yield* differing(
      pathsTo(accessed(project), owner, name),
      `may ask a ${owner.name} for ${name}, which it cannot read today.`,
    );
  }
  const writes = conventionalMethod(owner, ['set'], stemOf(name)) ? [] : writtenPaths(owner, name, project);
  if (writes.length === 0) return;
  const writing = `may write ${name} on a ${owner.name}`;
  if (writable === 'public') {
    yield* differing(writes, `${writing}, which it cannot today.`);
    return;
  }
  yield* differing(
    pathsTo(assigned(project), owner, name),
    `${writing}, which would throw an Error in place of its own exception.`,
  );
  if (isMet(KNOWS_WRITE_VISIBILITY, project)) return;
  const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
  for (const write of writes) {
    yield {
      ...traced('framework-version', write, (would) => `${would} take $${name} for writable before ${needed}.`),
      upgrade: needed,
    };
  }
};

/** A step of a path in an attribute or annotation of the class. */
interface AnnotatedStep {
  owner: ClassInfo;
  isFirst: boolean;
}

/** By stem. */
const annotatedPaths = perProject((project) => {
  const steps = new Map<string, AnnotatedStep[]>();
  for (const owner of annotatedWith(project, /\\(?:Constraints|Annotation|Attribute|Metadata)\\/).keys()) {
    for (const path of optionValues(owner.file, ANNOTATION_PATH_OPTIONS)) {
      for (const [position, step] of path.split(/\W+/).entries()) {
        append(steps, stemOf(step), { owner, isFirst: position === 0 });
      }
    }
  }
  return steps;
});

/** A path starts at the annotated class, or at one that its file names. */
function annotatedPathsTo(stem: string, holder: ClassInfo, project: Project): Location[] {
  const mayStartAt = (owner: ClassInfo): boolean => {
    const imported = importsOf(owner.file).flatMap((name) => project.hierarchy.projectClass(name) ?? []);
    return [owner, ...imported, ...projectClassesIn(owner.file, project)].some((start) => start.overlaps(holder));
  };
  const steps = annotatedPaths(project).get(stem) ?? [];
  return steps.filter(({ owner, isFirst }) => !isFirst || mayStartAt(owner)).map(({ owner }) => locate(owner));
}

/** The steps of the paths that code gives to constraints, by stem. */
const constraintPaths = perProject((project) => {
  const files = dependsOn(project, VALIDATOR) ? project.hierarchy.files : [];
  return stepsByStem(files, /[pP]ropertyPath$/);
});

export interface PathStep {
  /** As written. */
  name: string;
  file: SourceFile;
  location: Location;
}

/** The steps of the paths that the files give to matching options. */
export function stepsByStem(files: readonly SourceFile[], options: RegExp): Map<string, PathStep[]> {
  const steps = new Map<string, PathStep[]>();
  for (const file of files) {
    for (const [option, path, line] of literalsOf(file).options) {
      const location = { path: file.path, line };
      for (const name of options.test(option) ? path.split(/\W+/) : []) {
        append(steps, stemOf(name), { name, file, location });
      }
    }
  }
  return steps;
}

/** A path that is spelt as the property still finds it. */
function speltPaths(stem: string, { name, owner }: PropertyChange, project: Project): Trace[] {
  const misses = (step: { name: string }): boolean => step.name !== name;
  const configured = (referencesOf(project).paths.get(stem) ?? []).filter(misses).flatMap(placesOf).map(locateText);
  const inCode = (constraintPaths(project).get(stem) ?? []).filter(misses).map(({ location }) => location);
  return [...configured, ...annotatedPathsTo(stem, owner, project), ...inCode].map((place) =>
    traceAt(place, 'possible'),
  );
}

export function pathToMethod(trace: Trace, { facts }: Method): Evidence {
  return suspected('property-path', trace, `has a property path that may lead to ${facts.name}().`);
}

export const propertyPath: MethodGuard = (method, change, { project }) => {
  const { owner, facts } = method;
  if (facts.visibility !== 'public') return [];
  const attribute = attributeOf(method);
  const seen = [attribute, facts.name].flatMap((name) => pathsTo(accessed(project), owner, name));
  return [...seen, ...speltPaths(stemOf(attribute), change, project)].map((trace) => pathToMethod(trace, method));
};
