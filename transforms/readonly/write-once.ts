import { ownField } from '../../src/facts/summary/state/scope.js';
import type { Method } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import type { Candidate } from '../accessors/candidates/candidates.js';
import type { AccessorPlan } from '../accessors/index.js';
import { findNode, isThrow, methodNode } from '../specialiser/syntax.js';

/** Whether a setter opens by throwing once the object holds a value. As a set hook it keeps that exception. */
function isWriteOnce({ setters, roots }: Candidate, project: Project): boolean {
  const guards = (setter: Method): boolean => {
    const [first] =
      setter.facts.accessor?.body?.plain === undefined ? (methodNode(project, setter)?.body?.statements ?? []) : [];
    if (first?.kind !== 'if' || !findNode(first.then, isThrow)) return false;
    const testsField = findNode(
      first.condition,
      (node) => node.kind === 'property' && roots.some(({ facts }) => facts.name === ownField(node)),
    );
    return !!testsField && !findNode(first.condition, (node) => node.kind === 'variable' && node.name !== 'this');
  };
  return setters.some(({ members }) => members.some(guards));
}

/** The accessors that `readonly` converts when it runs without `accessors`. */
export function writeOnceAccessors(plans: readonly AccessorPlan[], project: Project): AccessorPlan[] {
  return plans
    .filter(({ candidate }) => isWriteOnce(candidate, project))
    .map((plan) => ({ ...plan, finding: { ...plan.finding, transform: 'readonly' } }));
}
