import type { FunctionFacts } from '../../facts/facts.js';
import { partName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import { replacedMethodGuard } from '../../guards/patterns/doubles.js';
import type { SourceFile } from '../../project/model.js';
import { hasCall, receiverCall } from '../../query/calls.js';
import { projectClassesIn, quotes } from '../../query/literals.js';
import type { Project } from '../../query/project.js';

/** PHPUnit answers a method that was not stubbed with a further double of its return type. */

/** Finds a call of the getter on the result of such a method. */
export const generatedDouble = replacedMethodGuard((getter, project) => {
  if (getter.owner.facts.final) return undefined;
  for (const call of project.callsTo(getter)) {
    const source = receiverCall(call);
    if (source?.facts.form !== 'method' || source.facts.own !== undefined) continue;
    for (const { owner, facts } of project.targetsOf(source).functions) {
      if (!owner || facts.final || !returnsOneClass(facts)) continue;
      const double = project.observers.find('double', owner, (flow) =>
        leavesUnstubbed(flow, facts, call.file, project),
      );
      if (double) return double.location;
    }
  }
  return undefined;
});

function returnsOneClass({ returnType }: FunctionFacts): boolean {
  const [part, other] = returnType?.ref ?? [];
  return part !== undefined && other === undefined && partName(part).startsWith('\\');
}

/** Whether a test makes a full double, does not stub the method, and names a class of the file that calls it. */
function leavesUnstubbed(
  { only, file: test }: Flow,
  method: FunctionFacts,
  caller: SourceFile,
  project: Project,
): boolean {
  if (only || !hasCall(test, /^(?:create|get)(?:mock|stub)/)) return false;
  const isListed = test.facts.observations.some((observation) => observation.only?.includes(method.key));
  if (isListed || quotes(test, method.name)) return false;
  return test === caller || projectClassesIn(test, project).some(({ file }) => file === caller);
}
