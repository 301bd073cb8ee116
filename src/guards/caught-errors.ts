import type { Value } from '../facts/facts.js';
import { callsIn, type Call, type FunctionInfo, type SourceFile } from '../project/model.js';
import type { Project } from '../query/project.js';

/** Beyond this many calls from another file, a catch is a program's last resort and tells no failure from another. */
const CATCH_DISTANCE = 2;
const MOST_FUNCTIONS = 200;

/** Whether an error in the function is caught by it or by a near caller. */
export function isErrorCaught(scope: FunctionInfo, project: Project, distance = CATCH_DISTANCE): boolean {
  return hasCatcher(scope, project, distance, ({ facts }) => !!facts.catchesErrors);
}

/** Whether that catch also looks at the error's message. */
export function isErrorRead(scope: FunctionInfo, project: Project): boolean {
  return hasCatcher(scope, project, 1, ({ facts }) => !!facts.catchesErrors && !!facts.readsErrors);
}

function hasCatcher(
  start: FunctionInfo,
  project: Project,
  distance: number,
  catches: (scope: FunctionInfo) => boolean,
): boolean {
  const reached = new Map([[start, distance]]);
  for (const [scope, left] of reached) {
    if (catches(scope) || (scope.facts.form === 'closure' && isRunByCatcher(scope, project, catches))) return true;
    const isCallable = scope.facts.form === 'method' || scope.facts.form === 'function';
    const goesOn = isCallable && reached.size < MOST_FUNCTIONS && (left > 0 || scope.file.facts.catchesErrors);
    for (const { scope: caller } of goesOn ? project.callsTo(scope) : []) {
      const next = caller.file === scope.file && scope.file.facts.catchesErrors ? left : left - 1;
      if (next >= 0 && !reached.has(caller)) reached.set(caller, next);
    }
  }
  return false;
}

/** A closure may be run by anything in its file, or by a helper that it is handed to. */
function isRunByCatcher(closure: FunctionInfo, project: Project, catches: (scope: FunctionInfo) => boolean): boolean {
  const { file, facts } = closure;
  const around = file.functions[facts.outer ?? -1];
  const takesIt = (call: Call): boolean =>
    call.facts.args.some((value) => file.functions[closureIn(file, value)] === closure);
  return (
    (!!file.facts.catchesErrors && file.functions.some(catches)) ||
    (!!around && callsIn(around).some((call) => takesIt(call) && project.targetsOf(call).functions.some(catches)))
  );
}

function closureIn(file: SourceFile, value: Value): number {
  const term = file.term(value);
  return term[0] === 'closure' ? term[1] : -1;
}
