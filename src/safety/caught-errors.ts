import type { Value } from '../index/facts.js';
import { callsIn, type Call, type FunctionInfo, type SourceFile } from '../index/model.js';
import type { Project } from '../index/project.js';

/** Beyond this, a catch is a program's last resort and tells no failure from another. */
const CATCH_DISTANCE = 2;

/** Whether an error in the function is caught by it or by a near caller. A closure may be run by anything in its file, or by any helper. */
export function isErrorCaught(scope: FunctionInfo, project: Project, distance = CATCH_DISTANCE): boolean {
  const { form, catchesErrors, outer } = scope.facts;
  if (catchesErrors) return true;
  if (form === 'closure') {
    const around = scope.file.functions[outer ?? -1];
    const isHandedToCatcher = ({ facts, file }: Call): boolean => facts.args.some((value) => file.functions[closureIn(file, value)] === scope);
    return !!scope.file.facts.catchesErrors || (!!around && callsIn(around).some((call) => isHandedToCatcher(call) && project.targetsOf(call).functions.some(({ facts }) => facts.catchesErrors)));
  }
  return distance > 0 && (form === 'method' || form === 'function') && project.callsTo(scope).some((call) => isErrorCaught(call.scope, project, distance - 1));
}

function closureIn({ facts }: SourceFile, value: Value): number {
  const term = facts.terms[value];
  return term?.[0] === 'closure' ? term[1] : -1;
}
