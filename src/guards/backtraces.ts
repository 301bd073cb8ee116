import type { Call, FunctionInfo } from '../project/model.js';
import { callsNamed } from '../query/calls.js';
import { perProject } from '../query/per-project.js';
import type { Project } from '../query/project.js';

function takesBacktrace(call: Call, project: Project): boolean {
  const { name } = call.facts;
  if (name !== 'gettrace' && name !== 'gettraceasstring') return true;
  const { functions, unknown } = project.targetsOf(call);
  return unknown || functions.some(({ file }) => file.origin === 'builtin');
}

function byScope(keys: string[], project: Project): Map<FunctionInfo, Call> {
  const calls = callsNamed(project, ...keys).filter((call) => takesBacktrace(call, project));
  return new Map(calls.map((call) => [call.scope, call]));
}

/** For each call that takes a backtrace, the functions that may stand in it. */
const backtraces = perProject((project) => {
  const takers = byScope(['debug_backtrace()', 'debug_print_backtrace()', 'gettrace', 'gettraceasstring'], project);
  // Code that picks frames from an exception's trace also sees what it has called. One that logs the trace decides nothing by it.
  const readers = byScope(['gettrace'], project);
  return [...takers].map(([scope, call]) => {
    const thrown = readers.has(scope)
      ? project.callGraph.sitesIn(scope).flatMap((site) => project.callGraph.calleesOf(site))
      : [];
    return { call, frames: new Set([...project.callGraph.above([scope]), ...thrown]) };
  });
});

/** The calls that read a backtrace in which one of the functions may stand. */
export function backtracesWith(functions: readonly FunctionInfo[], project: Project): Call[] {
  if (functions.length === 0) return [];
  return backtraces(project).flatMap(({ call, frames }) => (functions.some((scope) => frames.has(scope)) ? call : []));
}
