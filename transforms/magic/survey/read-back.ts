import { isThis } from '../../../src/facts/summary/state/shapes.js';
import type { Node } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import { allSteps, type ReadBack } from '../../../src/rewrite/specialiser/frame.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { changedBy } from '../../../src/rewrite/specialiser/syntax.js';
import { onlyResult, resultsOf, slotOf } from './reading.js';

/** A variable, a class name and a change all mean something else in another method. */
function isTiedToMethod(node: Node): boolean {
  if (node.kind === 'variable') return !isThis(node);
  if (node.kind === 'constant') return node.name.text.startsWith('__');
  return 'class' in node || node.kind === 'closure' || changedBy(node).length > 0;
}

/** Whether the code is `if (array_key_exists('key', $this->bag)) return $this->bag['key'];` and a rejection. */
function onlyAsksForKey(get: Residual): boolean {
  const [first] = get.statements;
  const [result, ...others] = resultsOf(get).filter((value) => value.kind !== 'constant');
  const slot = slotOf(result);
  if (first?.kind !== 'if' || slot?.key === undefined || others.length > 0) return false;
  const test = `array_key_exists('${slot.key}',$this->${slot.field})`;
  const read = `return$this->${slot.field}['${slot.key}'];`;
  const code = get.text.replace(/\s+/g, '');
  const isRejectedFirst = code.startsWith(`if(!${test}){throw`) && code.endsWith(`}${read}`);
  return code.startsWith(`if(${test}){${read}}`) || (isRejectedFirst && get.statements.length === 2);
}

/** The expression that can stand in `__set` for a read of the name. */
export function readBackOf(get: Residual | undefined): ReadBack | undefined {
  if (!get || get.trace.failure) return undefined;
  const result = onlyResult(get);
  if (result ? findNode(result, isTiedToMethod) : !onlyAsksForKey(get)) return undefined;
  const step = allSteps(get.steps).find((other) => other.kind === 'return' && (result ?? other.code?.slot));
  if (step?.kind !== 'return' || !step.code) return undefined;
  return { frame: step.frame, code: step.code, needsWrite: !result };
}
