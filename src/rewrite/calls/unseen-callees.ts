import { cached } from '../../base/maps.js';
import { builtinClassesWith } from '../../facts/builtins/signatures.js';
import { lower } from '../../facts/type-ref.js';
import type { Call, FunctionInfo, Method, SourceFile } from '../../project/model.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { parameterFor } from '../../types/dispatch.js';
import { ARRAY, OPEN } from '../../types/type.js';

/** PHP's own functions that change the array which they are given. */
const ARRAY_CHANGERS = [
  ...'array_pop array_shift array_push array_unshift array_splice array_walk array_multisort shuffle'.split(' '),
  ...'sort rsort usort asort arsort uasort ksort krsort uksort natsort natcasesort'.split(' '),
];

const callablesByFile = perProject(() => new Map<SourceFile, FunctionInfo[]>());

/** What takes a reference, among the functions that the file declares or names in a string. */
function referenceTakersIn(file: SourceFile, project: Project): FunctionInfo[] {
  return cached(callablesByFile(project), file, () => {
    const names = file.termsOf('string').map((term) => lower(term[1]));
    const named = names.flatMap((name) => project.hierarchy.functionsNamed(name));
    const methods = names.flatMap((name) => project.catalogue.methods.get(name) ?? []);
    const values = file.functions.filter(({ facts }) => facts.form === 'closure' || facts.key === '__invoke');
    return [...named, ...methods, ...values].filter(({ facts }) => facts.parameters.some((one) => one.byReference));
  });
}

const namesakes = perProject(() => new Map<string, Method[]>());

/** Those of the project, of its dependencies and of PHP, such as `bindParam()`. */
function methodsNamed(key: string, project: Project): Method[] {
  const { hierarchy, catalogue, input } = project;
  return cached(namesakes(project), key, () => {
    const foreign = [...builtinClassesWith(key), ...input.vendor.referenceTakersNamed(key)];
    return [
      ...(catalogue.methods.get(key) ?? []),
      ...foreign.flatMap((name) => hierarchy.resolve(name).findMethod(key) ?? []),
    ];
  });
}

/** The file of the call, and those that hand something to its function or to the constructor of its class. */
function filesNear({ file, scope }: Call, project: Project): Set<SourceFile> {
  const entries = [scope, scope.owner?.findMethod('__construct')].filter((entry) => entry !== undefined);
  const callers = entries.filter(({ facts }) => facts.parameters.length > 0).flatMap((entry) => project.callsTo(entry));
  return new Set([file, ...callers.map((caller) => caller.file)]);
}

/**
 * A call through a variable takes its argument by reference if the callee does. Where the callee is not known, it
 * may be any callable that is made nearby, and for an array any of PHP's own that a string names.
 */
export function mayGoByReference(file: SourceFile, argument: [number, number], project: Project): boolean {
  const [index, position] = argument;
  const call = file.call(index);
  const { form, name, args } = call.facts;
  const isThroughVariable = form === 'invoke' || name === '';
  const takes = (callee: FunctionInfo): boolean => !!parameterFor(callee, call, position)?.byReference;
  if (!isThroughVariable) return project.targetsOf(call).unknown && methodsNamed(name, project).some(takes);
  if (project.takesByReference(file, argument) !== undefined) return false;
  if ([...filesNear(call, project)].some((near) => referenceTakersIn(near, project).some(takes))) return true;
  if (form !== 'invoke' || position > 0) return false;
  const mayBeArray = (project.typeOf(file, args[0] ?? 0).flags & (ARRAY | OPEN)) !== 0;
  return mayBeArray && ARRAY_CHANGERS.some((changer) => project.catalogue.isMentioned(changer));
}
