import { callsIn, type Call, type FunctionInfo } from '../project/model.js';
import { callsNamed } from '../query/calls.js';
import { perProject } from '../query/per-project.js';
import type { Project } from '../query/project.js';

/** Code that looks at its callers looks at the nearest few. */
const FARTHEST_FRAME = 3;
const MOST_FUNCTIONS = 100;

function takesBacktrace(call: Call, project: Project): boolean {
  const { name } = call.facts;
  if (name === 'debug_backtrace' || name === 'debug_print_backtrace') return true;
  if (name !== 'gettrace' && name !== 'gettraceasstring') return false;
  const { functions, unknown } = project.targetsOf(call);
  return unknown || functions.some(({ file }) => file.origin === 'builtin');
}

/** The functions that pick frames from an exception's trace. One that only logs the trace decides nothing by it. */
const traceReaders = perProject((project): ReadonlyMap<FunctionInfo, Call> => {
  const calls = callsNamed(project, 'gettrace').filter((call) => takesBacktrace(call, project));
  return new Map(calls.map((call) => [call.scope, call]));
});

/** The call that reads a backtrace in which the function stands: in what it calls, or in a caller that catches. */
export function findBacktrace(start: FunctionInfo, project: Project): Call | undefined {
  return findBacktraceIn([start], project) ?? findTraceReader(start, project);
}

/** The call that takes a backtrace in one of the functions, or in what they call. */
export function findBacktraceIn(functions: Iterable<FunctionInfo>, project: Project): Call | undefined {
  const distances = new Map([...functions].map((start) => [start, 0]));
  for (const [scope, distance] of distances) {
    for (const call of callsIn(scope)) {
      if (takesBacktrace(call, project)) return call;
      if (distance >= FARTHEST_FRAME || distances.size >= MOST_FUNCTIONS) continue;
      for (const callee of project.targetsOf(call).functions) {
        if (callee.file.origin === 'project' && !distances.has(callee)) distances.set(callee, distance + 1);
      }
    }
  }
  return undefined;
}

function findTraceReader(thrower: FunctionInfo, project: Project): Call | undefined {
  const readers = traceReaders(project);
  const caller = readers.size > 0 ? project.callsTo(thrower).find(({ scope }) => readers.has(scope)) : undefined;
  return caller && readers.get(caller.scope);
}
