import type { Location } from '../../base/location.js';
import { traceAt, type Trace } from '../../base/trace.js';
import { UNKNOWN } from '../../facts/facts.js';
import { locateText } from '../../facts/text/references.js';
import type { Sink } from '../../graph/ask/reach.js';
import { locate, unpassedTerm, type Call, type ClassInfo, type SourceFile } from '../../project/model.js';
import { annotatedWith, argumentsOf, reaching, tracesInFamily, type ClassTraces } from '../../query/class-traces.js';
import { callsInto, dependsOn, importsOf } from '../../query/libraries.js';
import { literalsOf, optionValues, projectClassesIn } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { isOnlyCalledByName } from '../../query/receivers/makers.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { component } from './components.js';
import { stepsOf, type PathStep } from './paths.js';

/** The property paths in calls, in attributes, in options and in configuration. */

const PROPERTY_ACCESS = component('property-access', 'PropertyAccess', 'PropertyAccessor');
export const VALIDATOR = component('validator', 'Validator', 'Validation');

/** Such as a constraint's `propertyPath`. */
export const ANNOTATION_PATH_OPTIONS = /(?:[pP]ropertyPath|Property)$/;

const DEEPEST_HELPER = 4;

const ACCESSES: Record<string, PathStep['access']> = {
  getvalue: 'read',
  isreadable: 'read',
  setvalue: 'write',
  iswritable: 'probe',
};

/** The texts that an argument may be. The call's literal arguments must be recorded. */
export function pathsAt({ file, facts }: Call, position: number, project: Project): string[] {
  const literal = facts.labels ? undefined : facts.literals?.[position];
  return typeof literal === 'string' && !literal.includes('*')
    ? [literal]
    : project.namesOf(file, facts.args[position]);
}

export function placesAt(...locations: Location[]): Trace[] {
  return locations.map((location) => traceAt(location, 'possible'));
}

/** A helper that gets both from its callers takes the paths of each on the objects of that one. */
function pathsWithStarts(call: Call, project: Project, positions = [0, 1], depth = 0): [string, Sink[]][] {
  const { file, facts, scope } = call;
  const [object = 0, path = 1] = positions;
  const paths = depth === 0 ? pathsAt(call, path, project) : project.namesOf(file, facts.args[path]);
  const passed = positions.flatMap((position) => {
    const term = unpassedTerm(file, facts.args[position] ?? UNKNOWN);
    return term[0] === 'parameter' && file.functions[term[1]] === scope ? term[2] : [];
  });
  const isHelper = paths.includes('*') && passed.length === 2 && !facts.labels && depth < DEEPEST_HELPER;
  const isClosed = isHelper && scope.facts.form === 'method' && isOnlyCalledByName(scope, project);
  const callers = isClosed ? project.callGraph.sitesTo(scope).flatMap((site) => site.call ?? []) : [];
  const givesBoth = ({ facts: { args, labels } }: Call): boolean => !labels && args.length > Math.max(...passed);
  return callers.length > 0 && callers.every(givesBoth)
    ? [...new Set(callers)].flatMap((caller) => pathsWithStarts(caller, project, passed, depth + 1))
    : paths.map((text) => [text, argumentsOf(call, object)]);
}

/** A path that is computed, or has several steps, may lead on to any object within. */
export function calledSteps(project: Project): PathStep[] {
  const calls = dependsOn(project, PROPERTY_ACCESS)
    ? callsInto(project, PROPERTY_ACCESS.namespace, ...Object.keys(ACCESSES))
    : [];
  return calls.flatMap((call) =>
    (call.facts.args.length > 1 ? pathsWithStarts(call, project) : []).flatMap(([path, starts]) => {
      let reached: ClassTraces | undefined;
      const tracesTo = (owner: ClassInfo): Iterable<Trace> =>
        tracesInFamily((reached ??= reaching(project, starts, /\W/.test(path) ? 'public' : 'value')), owner);
      const steps = stepsOf(path, { access: ACCESSES[call.facts.name] ?? 'read', tracesTo }, []);
      return steps.map((step) => ({ ...step, tracesTo, isVague: false }));
    }),
  );
}

/** A path in an attribute starts at the annotated class, or at one that its file names. */
export function annotatedSteps(project: Project): PathStep[] {
  return [...annotatedWith(project, /\\(?:Constraints|Annotation|Attribute|Metadata)\\/).keys()].flatMap(
    (annotated) => {
      const { file } = annotated;
      const places = placesAt(locate(annotated));
      const tracesTo = (owner: ClassInfo): Trace[] => {
        const imported = importsOf(file).flatMap((name) => project.hierarchy.projectClass(name) ?? []);
        return [annotated, ...imported, ...projectClassesIn(file, project)].some((start) => start.overlaps(owner))
          ? places
          : [];
      };
      return optionValues(file, ANNOTATION_PATH_OPTIONS).flatMap((path) =>
        path === '*' ? [] : stepsOf(path, { access: 'read', tracesTo }, places),
      );
    },
  );
}

/** The steps of the paths that a file gives to matching options, on the classes that pass the test. */
export function optionSteps(
  file: SourceFile,
  options: RegExp,
  mayStartAt: (owner: ClassInfo, step: string) => boolean,
): PathStep[] {
  return literalsOf(file).options.flatMap(([option, path, line]) => {
    if (!options.test(option) || path === '*') return [];
    const places = placesAt({ path: file.path, line });
    const tracesTo = (owner: ClassInfo): Trace[] => (mayStartAt(owner, path) ? places : []);
    return stepsOf(path, { access: 'read', isVague: true, tracesTo }, places);
  });
}

export function constraintSteps(project: Project): PathStep[] {
  const files = dependsOn(project, VALIDATOR) ? project.hierarchy.files : [];
  return files.flatMap((file) => optionSteps(file, /[pP]ropertyPath$/, () => true));
}

export function configuredSteps(project: Project): PathStep[] {
  return [...referencesOf(project).paths.values()]
    .flat()
    .map((step) => ({
      name: step.name,
      access: 'read',
      isVague: true,
      tracesTo: () => placesAt(...placesOf(step).map(locateText)),
    }));
}
