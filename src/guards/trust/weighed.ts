import type { Project } from '../../query/project.js';
import type { PropertyChange } from '../change.js';
import type { Evidence } from '../evidence.js';
import type { Guard, GuardContext, MethodGuard } from '../guard.js';

/** The same guards, with their evidence put before the run's review where it has one. */

function propertyOf({ owner, name }: PropertyChange, { subject }: GuardContext): string {
  return subject ?? `${owner.name}::$${name}`;
}

export function weighed(guard: Guard): Guard {
  return (change, context) => {
    const { review, project } = context;
    if (!review) return guard(change, context);
    const ask = (view: Project): Evidence | undefined => guard(change, { ...context, project: view });
    return review.weigh({ property: propertyOf(change, context), project, ask });
  };
}

export function weighedForMethod(guard: MethodGuard): MethodGuard {
  return (method, change, context) => {
    const { review, project } = context;
    if (!review) return guard(method, change, context);
    const ask = (view: Project): Evidence | undefined => guard(method, change, { ...context, project: view });
    return review.weigh({ property: propertyOf(change, context), method: method.facts.name, project, ask });
  };
}

/** For a check that is no guard. It is weighed where the context has a subject. */
export function weigh(
  { review, project, subject }: GuardContext,
  ask: (project: Project) => Evidence | undefined,
): Evidence | undefined {
  return review && subject !== undefined ? review.weigh({ property: subject, project, ask }) : ask(project);
}
