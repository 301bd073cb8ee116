import { append, cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import type { Call, SourceFile } from '../project/model.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';

/** Finds calls by what they are written as. */

export function callsNamed({ catalogue }: Project, ...keys: string[]): Call[] {
  return new Array<Call>().concat(...keys.map((key) => catalogue.calls(key)));
}

/** The class that a static call or `new` names, or nothing. */
export function classCalled({ file, facts }: Call): string {
  const term = file.term(facts.target);
  return term[0] === 'className' ? term[1] : '';
}

/** The call whose result this one is made on. */
export function receiverCall({ file, facts }: Call): Call | undefined {
  const term = file.term(facts.target);
  return term[0] === 'result' ? file.call(term[1]) : undefined;
}

/** The `new` expressions that name their class, by its full name as written. */
export const constructionsOf = perProject(({ catalogue }): ReadonlyMap<string, Call[]> => {
  const constructions = new Map<string, Call[]>();
  for (const call of catalogue.calls('__construct')) {
    const name = classCalled(call);
    if (name) append(constructions, name, call);
  }
  return constructions;
});

/** Whether the call may go to a dependency, and not only to the project's own code or to PHP. */
export function leavesProject(call: Call, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  return unknown || missing || functions.some(({ file }) => file.origin === 'vendor');
}

/** Whether the file has a call whose lower-case name matches. */
export function hasCall(file: SourceFile, names: RegExp): boolean {
  return file.calls.some(({ facts }) => names.test(facts.name));
}

const results = new WeakMap<SourceFile, Map<Call, Value>>();

/** The term of the call's result, where code takes that. */
export function valueOfCall(call: Call): Value | undefined {
  const { file, facts } = call;
  const entryOf = (value: Value): [Call, Value] => [file.call(file.term(value)[1] as number), value];
  return facts.result ?? cached(results, file, () => new Map(file.valuesOf('result').map(entryOf))).get(call);
}
