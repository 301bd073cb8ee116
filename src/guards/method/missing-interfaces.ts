import { append } from '../../base/maps.js';
import { isTestCode } from '../../base/test-code.js';
import type { ClassInfo } from '../../project/model.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';

/** An interface does not require a method that one of its classes lacks. */
export function mayRequire(missing: ClassInfo, key: string, project: Project): boolean {
  return !completeImplementers(project)
    .get(missing)
    ?.some((owner) => !owner.findMethod(key));
}

/** For each interface that cannot be found, its concrete classes whose methods are all known. */
const completeImplementers = perProject((project) => {
  const implementers = new Map<ClassInfo, ClassInfo[]>();
  for (const owner of project.classes) {
    if (owner.facts.form !== 'class' || owner.facts.abstract || isTestCode(owner.file.path)) continue;
    const ancestors = [...owner.ancestors];
    const missing = ancestors.filter((ancestor) => ancestor.missing);
    const isComplete = missing.length > 0 && ancestors.every(hasKnownMethods);
    for (const ancestor of isComplete ? missing : []) append(implementers, ancestor, owner);
  }
  return implementers;
});

function hasKnownMethods({ parent, traits }: ClassInfo): boolean {
  return !parent?.missing && traits.every(({ missing }) => !missing);
}
