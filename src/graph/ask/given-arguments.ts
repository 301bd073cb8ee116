import type { Value } from '../../facts/facts.js';
import { callsIn, type Call, type SourceFile } from '../../project/model.js';

/**
 * Whether the method with the computed name is sure to get an argument. A check of the name, and a callable pair that
 * is made of it, go by the calls beside them that run it.
 */
export function isGivenArgument(call: Call): boolean {
  if (!call.facts.named) return hasArgument(call);
  const runs = callsIn(call.scope).filter((other) => !other.facts.named && isRunOf(call, other));
  return runs.length > 0 && runs.every(hasArgument);
}

function hasArgument({ facts: { args, labels } }: Call): boolean {
  return args.length > 0 && labels?.[0] !== '...';
}

function isRunOf({ facts: { computed } }: Call, { file, facts }: Call): boolean {
  const name = facts.form === 'invoke' ? nameInPair(file, facts.target) : facts.computed;
  return name === computed;
}

function nameInPair(file: SourceFile, callable: Value): Value | undefined {
  const term = file.term(callable);
  if (term[0] === 'is') return nameInPair(file, term[1]);
  return term[0] === 'tuple' ? term[2] : undefined;
}
