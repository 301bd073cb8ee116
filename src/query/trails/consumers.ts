import { append, cached } from '../../base/maps.js';
import type { GlobalKind, Term, Value } from '../../facts/facts.js';
import { operandsOf } from '../../facts/packing/terms.js';
import type { Call, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';

/** The facts say where each value comes from. This turns them round, for a search that goes forwards. */
export interface Consumers {
  /** The terms that are made from a value, and the calls and uses that have it as receiver, argument or value. */
  of: Map<Value, (Value | Call | Use)[]>;
  /** The functions that return a value. */
  returners: Map<Value, FunctionInfo[]>;
  /** The variables and channels through which other files may get a value. A reference parameter has no name. */
  shares: Map<Value, [kind: GlobalKind, name: string][]>;
  results: Map<Call, Value>;
  reads: Map<Use, Value>;
  /** By the position of the function. */
  parameters: Map<number, [position: number, value: Value][]>;
  /** By the position of the function. */
  closures: Map<number, Value>;
  /** `$this`, by the position of the class. */
  selves: Map<number, Value>;
}

const HOLD_NO_OBJECT = new Set<Term[0]>(['unknown', 'string', 'constant']);

const byFile = perProject(() => new Map<SourceFile, Consumers>());

export function consumersIn(file: SourceFile, project: Project): Consumers {
  return cached(byFile(project), file, () => findConsumers(file, HOLD_NO_OBJECT));
}

const withStrings = new WeakMap<SourceFile, Consumers>();

/** The same, for a search that follows a string. */
export function consumersWithStrings(file: SourceFile): Consumers {
  return cached(withStrings, file, () => findConsumers(file, new Set(['unknown'])));
}

function findConsumers(file: SourceFile, ignored: ReadonlySet<Term[0]>): Consumers {
  const consumers: Consumers = {
    of: new Map(),
    returners: new Map(),
    shares: new Map(),
    results: new Map(),
    reads: new Map(),
    parameters: new Map(),
    closures: new Map(),
    selves: new Map(),
  };
  const add = (value: Value | undefined, consumer: Value | Call | Use): void => {
    if (value !== undefined && !ignored.has(file.kindOf(value))) append(consumers.of, value, consumer);
  };
  for (let value = 0; value < file.packed.termCount; value++) {
    if (ignored.has(file.kindOf(value))) continue;
    const term = file.term(value);
    addSource(consumers, file, value, term);
    const kinds = operandsOf(term);
    for (let at = 1; at < term.length; at++) if (kinds === '*' || kinds[at - 1] === 'v') add(term[at] as Value, value);
  }
  for (const call of file.calls) {
    const { target, args, result } = call.facts;
    if (result !== undefined) consumers.results.set(call, result);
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
  else if (term[0] === 'result') consumers.results.set(file.call(term[1]), value);
  else if (term[0] === 'parameter') append(consumers.parameters, term[1], [term[2], value]);
  else if (term[0] === 'closure') consumers.closures.set(term[1], value);
  else if (term[0] === 'this') consumers.selves.set(term[1], value);
}

/** The files that read a variable of another script, by its name. */
const readersOfGlobals = perProject(({ hierarchy }) => {
  const readers = new Map<string, SourceFile[]>();
  for (const file of hierarchy.files) {
    if (!file.functions.some(({ facts }) => facts.includes)) continue;
    for (const { 1: kind, 2: name } of file.termsOf('global')) if (kind === 'top-level') append(readers, name, file);
  }
  return readers;
});

/** Whether a function or another script may read the script's variable. */
export function isReadAsGlobal(name: string, script: SourceFile, project: Project): boolean {
  if ([name, ''].some((named) => project.catalogue.globals('named', named).length > 0)) return true;
  return !!readersOfGlobals(project)
    .get(name)
    ?.some((reader) => reader !== script);
}

export function isCall(consumer: Call | Use): consumer is Call {
  return 'args' in consumer.facts;
}
