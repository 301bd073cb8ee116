import { cached } from '../../base/maps.js';
import { traceAt } from '../../base/trace.js';
import { stemOf } from '../../facts/text/references.js';
import { attributeOf, isSetter } from '../../guards/accessor-names.js';
import type { MethodGuard } from '../../guards/guard.js';
import type { ClassInfo, Method, SourceFile } from '../../project/model.js';
import { argumentsOf, reaching } from '../../query/class-traces.js';
import { dependsOn } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { FORM } from './forms.js';
import { pathToMethod, stepsByStem, type PathStep } from './property-access.js';

/** A choice field reads a property path from each of its choices, whose class the form need not name. */

export const CHOICE_PATH_OPTIONS =
  /^(?:choice_(?:label|value|name|attr|filter|translation_parameters)|group_by|preferred_choices)$/;

const choicePaths = perProject((project) =>
  stepsByStem(dependsOn(project, FORM) ? project.hierarchy.files : [], CHOICE_PATH_OPTIONS),
);

const classesByFile = new WeakMap<SourceFile, ClassInfo[]>();

/** The classes that are seen among the options of the file's fields. */
function classesInOptions(file: SourceFile, project: Project): ClassInfo[] {
  return cached(classesByFile, file, () => {
    const options = file.calls.filter(({ facts }) => facts.name === 'add').flatMap((call) => argumentsOf(call, 2));
    return [...reaching(project, options, 'everything', true).keys()];
  });
}

/** Where no choice with the method is seen, the path may lead to any class that has it. */
function mayLeadTo({ file }: PathStep, { owner, facts }: Method, project: Project): boolean {
  const seen = classesInOptions(file, project).filter((choice) => choice.findMethod(facts.key));
  return seen.length === 0 || seen.some((choice) => choice.overlaps(owner));
}

/** A step that is spelt as the property still finds it. */
export const choiceGetter: MethodGuard = (method, { name }, { project }) => {
  if (method.facts.visibility !== 'public' || isSetter(method)) return [];
  return [attributeOf(method), method.facts.name]
    .flatMap((spelling) => choicePaths(project).get(stemOf(spelling)) ?? [])
    .filter((step) => step.name !== name && mayLeadTo(step, method, project))
    .map(({ location }) => pathToMethod(traceAt(location, 'possible'), method));
};
