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
import { annotatedWith, argumentsOf, findInFamily, reaching, type ClassTraces } from '../../query/class-traces.js';
import { dependsOn, importsOf, isCallInto } from '../../query/libraries.js';
import { literalsOf, optionValues, projectClassesIn, stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { referencesOf } from '../../query/references.js';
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

function findPath(classes: ClassesByPath, owner: ClassInfo, name: string): Trace | undefined {
  const candidates = [classes.get(stemOf(name)), classes.get('*')];
  return candidates.map((traces) => traces && findInFamily(traces, owner)).find(Boolean);
}

export function findWrittenPath(owner: ClassInfo, name: string, project: Project): Trace | undefined {
  return findPath(written(project), owner, name);
}

export const accessedProperty: Guard = (change, { project }) => {
  const { owner, name, writable } = change;
  const read = isExposed(change) ? findPath(accessed(project), owner, name) : undefined;
  if (!read) return undefined;
  if (!conventionalMethod(owner, [...GETTER_PREFIXES, ''], stemOf(name))) {
    return suspected('property-path', read, `may ask a ${owner.name} for ${name}, which it cannot read today.`);
  }
  const write = conventionalMethod(owner, ['set'], stemOf(name)) ? undefined : findWrittenPath(owner, name, project);
  if (!write) return undefined;
  if (writable === 'public') {
    return suspected('property-path', write, `may write ${name} on a ${owner.name}, which it cannot today.`);
  }
  const assignment = findPath(assigned(project), owner, name);
  if (assignment) {
    const message = `may write ${name} on a ${owner.name}, which would throw an Error in place of its own exception.`;
    return suspected('property-path', assignment, message);
  }
  if (isMet(KNOWS_WRITE_VISIBILITY, project)) return undefined;
  const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
  return traced('framework-version', write, `would take $${name} for writable before ${needed}.`);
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
function findAnnotatedPath(stem: string, holder: ClassInfo, project: Project): Location | undefined {
  const mayStartAt = (owner: ClassInfo): boolean => {
    const imported = importsOf(owner.file).flatMap((name) => project.hierarchy.projectClass(name) ?? []);
    return [owner, ...imported, ...projectClassesIn(owner.file, project)].some((start) => start.overlaps(holder));
  };
  const steps = annotatedPaths(project).get(stem) ?? [];
  const step = steps.find(({ owner, isFirst }) => !isFirst || mayStartAt(owner));
  return step && locate(step.owner);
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
function findSpeltPath(stem: string, { name, owner }: PropertyChange, project: Project): Trace | undefined {
  const configured = referencesOf(project)
    .paths.get(stem)
    ?.find((step) => step.name !== name);
  const inCode = constraintPaths(project)
    .get(stem)
    ?.find((step) => step.name !== name);
  const location = configured ? locateText(configured) : (findAnnotatedPath(stem, owner, project) ?? inCode?.location);
  return location && traceAt(location, 'possible');
}

export function pathToMethod(trace: Trace, { facts }: Method): Evidence {
  return suspected('property-path', trace, `has a property path that may lead to ${facts.name}().`);
}

export const propertyPath: MethodGuard = (method, change, { project }) => {
  const { owner, facts } = method;
  if (facts.visibility !== 'public') return undefined;
  const attribute = attributeOf(method);
  const candidates = [stemOf(attribute), '*', stemOf(facts.name)].flatMap((stem) => accessed(project).get(stem) ?? []);
  const trace =
    candidates.map((traces) => findInFamily(traces, owner)).find(Boolean) ??
    findSpeltPath(stemOf(attribute), change, project);
  return trace && pathToMethod(trace, method);
};
