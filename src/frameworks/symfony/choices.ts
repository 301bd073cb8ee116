import { conventionalMethod, GETTER_PREFIXES } from '../../guards/accessor-names.js';
import { stemOf } from '../../facts/text/references.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { argumentsOf, reaching } from '../../query/class-traces.js';
import { dependsOn } from '../../query/libraries.js';
import type { Project } from '../../query/project.js';
import { FORM } from './forms.js';
import type { PathStep } from './paths.js';
import { optionSteps } from './property-access.js';

/** A choice field reads a property path from each of its choices, whose class the form need not name. */

export const CHOICE_PATH_OPTIONS =
  /^(?:choice_(?:label|value|name|attr|filter|translation_parameters)|group_by|preferred_choices)$/;

/** The classes that are seen among the options of the file's fields. */
function classesInOptions(file: SourceFile, project: Project): ClassInfo[] {
  const options = file.calls.filter(({ facts }) => facts.name === 'add').flatMap((call) => argumentsOf(call, 2));
  return [...reaching(project, options, 'everything', true).keys()];
}

/** Where no choice with such a getter is seen, the path may lead to any class that has one. */
export function choiceSteps(project: Project): PathStep[] {
  return (dependsOn(project, FORM) ? project.hierarchy.files : []).flatMap((file) => {
    let choices: ClassInfo[] | undefined;
    return optionSteps(file, CHOICE_PATH_OPTIONS, (owner, path) => {
      choices ??= classesInOptions(file, project);
      const seen = choices.filter((choice) =>
        conventionalMethod(choice, [...GETTER_PREFIXES, ''], stemOf(path).replace(/\W.*/, '')),
      );
      return seen.length === 0 || seen.some((choice) => choice.overlaps(owner));
    });
  });
}
