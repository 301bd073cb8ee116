import { append, cached } from '../base/maps.js';
import type { GlobalKind, Term, Value } from '../facts/facts.js';
import { operandsOf } from '../facts/packing/terms.js';
import type { Call, FunctionInfo, SourceFile, Use } from '../project/model.js';

/** The facts say where each value of a file comes from. This turns them round. */
export interface Consumers {
  /** The terms that are made from a value, and the calls and uses that have it as receiver, argument or value. */
  of: Map<Value, (Value | Call | Use)[]>;
  /** The functions that return a value. */
  returners: Map<Value, FunctionInfo[]>;
  /** The variables and channels through which other files may get a value. A reference parameter has no name. */
  shares: Map<Value, [kind: GlobalKind, name: string][]>;

  reads: Map<Use, Value>;
  /** By the position of the function. */
  parameters: Map<number, [position: number, value: Value][]>;
}

/** Only the files that a question is about get one. */
const known = new WeakMap<SourceFile, Consumers>();

export function consumersIn(file: SourceFile): Consumers {
  return cached(known, file, () => findConsumers(file));
}

function findConsumers(file: SourceFile): Consumers {
  const consumers: Consumers = {
    of: new Map(),
    returners: new Map(),
    shares: new Map(),

    reads: new Map(),
    parameters: new Map(),
  };
  const add = (value: Value | undefined, consumer: Value | Call | Use): void => {
    if (value !== undefined && file.kindOf(value) !== 'unknown') append(consumers.of, value, consumer);
  };
  for (let value = 0; value < file.packed.termCount; value++) {
    const term = file.term(value);
    addSource(consumers, file, value, term);
    const kinds = operandsOf(term);
    for (let at = 1; at < term.length; at++) if (kinds === '*' || kinds[at - 1] === 'v') add(term[at] as Value, value);
  }
  for (const call of file.calls) {
    const { target, args } = call.facts;
    add(target, call);
    for (const [at, value] of args.entries()) if (value !== target && args.indexOf(value) === at) add(value, call);
  }
  for (const use of file.uses) {
    add(use.facts.receiver, use);
    add(use.facts.value, use);
  }
  for (const scope of file.functions) {
    append(consumers.returners, scope.facts.returns, scope);
    for (const { assigned } of scope.facts.parameters) {
      if (assigned !== undefined) append(consumers.shares, assigned, ['declared', '']);
    }
  }
  for (const [kind, name, value] of file.facts.globals) append(consumers.shares, value, [kind, name]);
  return consumers;
}

function addSource(consumers: Consumers, file: SourceFile, value: Value, term: Term): void {
  const use = term[0] === 'property' ? file.uses[term[1]] : undefined;
  if (use) consumers.reads.set(use, value);
  else if (term[0] === 'parameter') append(consumers.parameters, term[1], [term[2], value]);
}

export function isCall(consumer: Call | Use): consumer is Call {
  return 'args' in consumer.facts;
}
