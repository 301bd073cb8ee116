import { UNKNOWN, type Value } from '../../facts/facts.js';
import type { TypeRef } from '../../facts/type-ref.js';
import { presentElements } from '../../graph/literal-arrays.js';
import { isNearCatch } from '../../guards/caught-errors.js';
import type { Call, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import { valueOfCall } from '../../query/calls.js';
import { consumersIn, isCall } from '../../query/consumers.js';
import type { Project } from '../../query/project.js';
import { parameterFor } from '../../types/dispatch.js';
import { BOOL, NULL, OPEN } from '../../types/type.js';
import { excludesNull } from '../typing/documented-types.js';

/** A call on null or false throws. A read from it only warns, and gives null. */

/** Whether the getter's receiver is seen to be no object at times, and a read would let the program go on. */
export function hidesNull(call: Call, project: Project): boolean {
  const { file, facts, scope } = call;
  if (facts.form !== 'method' || facts.own !== undefined || !facts.site || facts.site.checked) return false;
  if (!(missingValuesOf(file, facts.target, project) & (facts.site.nullsafe ? BOOL : NULL | BOOL))) return false;
  const throwsOnWarning = project.frameworks.some((framework) => framework.throwsOnWarnings?.(project));
  if (throwsOnWarning && !isNearCatch(scope, project, (catcher) => !!catcher.facts.catchesWarnings)) return false;
  return !failsOnNull(call, project);
}

/** The flags of null and false, where the value is seen to be one. An open type does not tell, so its sources must. */
function missingValuesOf(file: SourceFile, value: Value, project: Project, seen = new Set<number>()): number {
  const present = presentElements(file, value);
  if (present) return present.reduce((flags, element) => flags | missingValuesOf(file, element, project, seen), 0);
  const { flags } = project.typeOf(file, value);
  if (!(flags & OPEN) || seen.has(file.firstTerm + value)) return flags & (NULL | BOOL);
  seen.add(file.firstTerm + value);
  const of = (source: SourceFile, operand: Value): number => missingValuesOf(source, operand, project, seen);
  const any = (found: number[]): number => found.reduce((a, b) => a | b, 0);
  const term = file.term(value);
  switch (term[0]) {
    case 'union':
      return any((term.slice(1) as Value[]).map((operand) => of(file, operand)));
    case 'passed':
      return of(file, term[1]);
    case 'isNot':
      return of(file, term[1]) & ~declaredFlags(term[2]);
    case 'offset':
      return NULL;
    case 'result':
      return any(
        project
          .targetsOf(file.call(term[1]))
          .functions.map(
            ({ file: source, facts }) =>
              declaredFlags(facts.returnType?.ref) |
              (source.origin === 'project' && !facts.abstract ? of(source, facts.returns) : 0),
          ),
      );
    case 'parameter': {
      const parameter = file.functions[term[1]]?.facts.parameters[term[2]];
      return declaredFlags(parameter?.type?.ref) | (parameter?.default ? of(file, parameter.default.value) : 0);
    }
    default:
      return 0;
  }
}

function declaredFlags(type: TypeRef = []): number {
  return (type.includes('null') ? NULL : 0) | (type.includes('false') || type.includes('bool') ? BOOL : 0);
}

/** Whether the statement throws as well if the call gives null: it is called on, or must fit a type. */
function failsOnNull(call: Call, project: Project): boolean {
  const { file, facts, scope } = call;
  const value = valueOfCall(call) ?? UNKNOWN;
  const { of, returners } = consumersIn(file);
  // A variable may be used on only some of the paths that follow.
  const isInStatement = (place: { facts: { line: number } }): boolean => place.facts.line === facts.line;
  const rejectsNull = (consumer: Value | Call | Use): boolean => {
    if (typeof consumer === 'number') return false;
    if (!isCall(consumer)) {
      return isInStatement(consumer) && consumer.facts.value === value && isStoredTyped(consumer, project);
    }
    if (consumer.facts.target !== value) return isPassedTyped(consumer, value, project) && isArgumentOf(call, consumer);
    const { site, name } = consumer.facts;
    if (facts.site?.nextCall !== name || site?.nullsafe) return false;
    return !site || name.startsWith('set') || failsOnNull(consumer, project);
  };
  const isReturned = scope.facts.returns === value && returners.get(value)?.includes(scope);
  return !!of.get(value)?.some(rejectsNull) || (!!isReturned && excludesNull(scope.facts.returnType?.ref));
}

function isArgumentOf({ file, facts }: Call, taker: Call): boolean {
  const [position] = facts.site?.argument ?? [];
  return position !== undefined && file.call(position) === taker;
}

/** PHP's own functions take null for a scalar, unless the file is strict. */
function isPassedTyped(call: Call, value: Value, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  const rejects = (callee: FunctionInfo): boolean =>
    (callee.file.origin !== 'builtin' || !!call.file.facts.strictTypes) &&
    excludesNull(parameterFor(callee, call, call.facts.args.indexOf(value))?.type?.ref);
  return !unknown && !missing && functions.length > 0 && functions.every(rejects);
}

function isStoredTyped(write: Use, project: Project): boolean {
  return (
    write.facts.access === 'write' && !!project.fieldsOf(write)?.every(({ facts }) => excludesNull(facts.type?.ref))
  );
}
