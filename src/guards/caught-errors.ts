import type { FunctionInfo } from '../project/model.js';
import { perProject } from '../query/per-project.js';
import type { Project } from '../query/project.js';

/** All that may run inside a function which tells a `TypeError` from any other error. */
const underTypeCatch = perProject(({ hierarchy, callGraph }) => {
  const catching = hierarchy.files.filter(({ facts }) => facts.catchesErrors).flatMap(({ functions }) => functions);
  return callGraph.below(catching.filter(({ facts }) => facts.catchesTypeErrors));
});

/**
 * Whether code can tell one error in the function from another: by catching `TypeError` anywhere above it. A catch of
 * all errors takes both alike, but so near it is likely to be meant for this one.
 */
export function isErrorCaught(scope: FunctionInfo, project: Project): boolean {
  return underTypeCatch(project).has(scope) || isNearCatch(scope, project, ({ facts }) => !!facts.catchesErrors);
}

/** Whether a catch near the function looks at the error's message. */
export function isErrorRead(scope: FunctionInfo, project: Project): boolean {
  return isNearCatch(scope, project, ({ facts }) => !!facts.catchesErrors && !!facts.readsErrors);
}

/** In the function, in a caller of it, or in a function of a caller's file that leads to that caller. */
export function isNearCatch(
  start: FunctionInfo,
  { callGraph }: Project,
  catches: (scope: FunctionInfo) => boolean,
): boolean {
  const near = new Set(
    [start, ...callGraph.callersOf(start)].filter(({ file }) => file.facts.catchesErrors && file.origin === 'project'),
  );
  for (const scope of near) {
    if (catches(scope)) return true;
    for (const caller of callGraph.callersOf(scope)) if (caller.file === scope.file) near.add(caller);
  }
  return false;
}
