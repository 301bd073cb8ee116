import type { Expression } from '../../../php/nodes.js';
import { NULL } from '../../facts.js';
import type { Scope } from './scope.js';
import { isRepeatable, isThis, unwrapped } from './shapes.js';

/** Which expressions are known to give something other than null or false on the path at hand. */

const LONGEST_EXPRESSION = 120;

/** Each variable is followed by an arrow, so that an assignment to it ends what is known. */
function pathOf(text: string): string {
  return `has ${text.replaceAll('?->', '->').replace(/\$\w+/g, '$&->')}`;
}

function isTracked(node: Expression): boolean {
  return node.end - node.start <= LONGEST_EXPRESSION && isRepeatable(node);
}

/** What holds for an element or a member holds for what it is taken from. */
export function markPresent(scope: Scope, expression: Expression): void {
  const node = unwrapped(expression);
  // A list has a first element once one is appended.
  if (node.kind === 'offset' && !node.offset && isTracked(node.base)) {
    return scope.variables.narrow(pathOf(`${scope.recorder.text(node.base)}[0]`), NULL);
  }
  if (!isTracked(node) || isThis(node)) return;
  scope.variables.narrow(pathOf(scope.recorder.text(node)), NULL);
  if (node.kind === 'offset') markPresent(scope, node.base);
  if (node.kind === 'property' || node.kind === 'methodCall') markPresent(scope, node.object);
}

export function markKeyPresent({ recorder, variables }: Scope, array: Expression, key: Expression): void {
  if (isTracked(array) && isTracked(key)) {
    variables.narrow(pathOf(`${recorder.text(array)}[${recorder.text(key)}]`), NULL);
  }
}

export function isPresent({ recorder, variables }: Scope, expression: Expression): boolean {
  const node = unwrapped(expression);
  return (
    variables.narrowsProperties && isTracked(node) && variables.narrowed(pathOf(recorder.text(node))) !== undefined
  );
}
