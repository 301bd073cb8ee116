import { ownField } from '../../src/facts/summary/state/shapes.js';
import { findNode } from '../../src/php/walk.js';
import type { Field, Method } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import type { Claim } from '../../src/rewrite/claim.js';
import { isThrow, methodNode } from '../../src/rewrite/specialiser/syntax.js';

function opensByThrowing(setter: Method, fields: readonly Field[], project: Project): boolean {
  if (setter.facts.accessor?.body?.plain !== undefined) return false;
  const first = methodNode(project, setter)?.body?.statements[0];
  if (first?.kind !== 'if' || !findNode(first.then, isThrow)) return false;
  const testsField = findNode(
    first.condition,
    (node) => node.kind === 'property' && fields.some(({ facts }) => facts.name === ownField(node)),
  );
  return !!testsField && !findNode(first.condition, (node) => node.kind === 'variable' && node.name !== 'this');
}

/** Whether a setter opens by throwing once the object holds a value. As a set hook it keeps that exception. */
export function isWriteOnce({ setters, fields }: Claim, project: Project): boolean {
  return setters.some((setter) => opensByThrowing(setter, fields, project));
}
