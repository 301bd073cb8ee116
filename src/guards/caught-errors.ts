import { callsTaking } from '../flow/scopes.js';
import type { FunctionInfo } from '../project/model.js';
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

type Catches = (scope: FunctionInfo) => boolean;

function hasCatcher(start: FunctionInfo, project: Project, distance: number, catches: Catches): boolean {
  const reached = new Map([[start, distance]]);
  for (const [scope, left] of reached) {
    const { form } = scope.facts;
    if (catches(scope) || (form === 'closure' && isRunByCatcher(scope, project, catches))) return true;
    const { catchesErrors } = scope.file.facts;
    const isCallable = form === 'method' || form === 'function';
    if (!isCallable || reached.size >= MOST_FUNCTIONS || (left === 0 && !catchesErrors)) continue;
    for (const { scope: caller } of project.callsTo(scope)) {
      const next = caller.file === scope.file && catchesErrors ? left : left - 1;
      if (next >= 0 && !reached.has(caller)) reached.set(caller, next);
    }
  }
  return false;
}

/** A closure may be run by anything in its file, or by a function that it is handed to. */
function isRunByCatcher(closure: FunctionInfo, project: Project, catches: Catches): boolean {
  const { file } = closure;
  if (file.facts.catchesErrors && file.functions.some(catches)) return true;
  return callsTaking(closure).some((call) => project.targetsOf(call).functions.some(catches));
}
