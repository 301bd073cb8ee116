import { append, cached } from '../../base/maps.js';
import type { ClassFacts } from '../../facts/facts.js';
import { partName } from '../../facts/type-ref.js';
import type { Flow } from '../../graph/ask/observers.js';
import { isHooked, replacesMagic, type PropertyChange } from '../../guards/change.js';
import { untilUpgrade, possible } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { mayBeCalledOn } from '../../guards/method/doubles.js';
import { doubleGuard, doublesNamedBy, partedByMaker } from '../../guards/patterns/doubles.js';
import { generatedDoubleGuards, type DoublesOf } from '../../guards/patterns/generated-doubles.js';
import {
  callsIn,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Method,
  type SourceFile,
} from '../../project/model.js';
import { callsNamed, classCalled, hasCall } from '../../query/calls.js';
import type { Double } from '../../query/doubles/doubles.js';
import { testFilesOf } from '../../query/doubles/test-files.js';
import { perProject } from '../../query/per-project.js';
import type { HookStub, Project } from '../../query/project.js';
import { describeRequirement, isMet, mayBeMet, type Requirement } from '../../query/versions.js';
import { provenBy, UNPROVEN } from '../../types/proof/proof.js';
import { MOCKERY_MAKERS } from '../mockery/doubles.js';
import { PROPHECY_MAKERS } from '../prophecy/doubles.js';

/** From here on a double implements abstract properties, and stubs every hook that is not final. */
const DOUBLES_HOOKS: Requirement = { packages: ['phpunit/phpunit'], since: ['11.5'] };
/** Until then, the set hook of a double took only the type of its property. */
const DOUBLES_WIDE_HOOKS: Requirement = { packages: ['phpunit/phpunit'], since: ['11.5.47', '12.5.5'] };

const OTHER_MAKERS = [...MOCKERY_MAKERS, ...PROPHECY_MAKERS];
/** PHPUnit 10 has none of these. */
const OLD_CALLS = /^(?:setmethods|setmethodsexcept|withconsecutive)$/;

const ownDoubles = perProject((project) => partedByMaker(project, OTHER_MAKERS).others);

function intersectionDoubles(project: Project): Double[] {
  const calls = callsNamed(project, 'createmockforintersectionofinterfaces', 'createstubforintersectionofinterfaces');
  return doublesNamedBy(calls, [0], project);
}

export const intersectionDouble = doubleGuard(intersectionDoubles);

export function doublesProperties({ file, by }: Pick<Flow, 'file' | 'by'>, project: Project): boolean {
  if (by === 'generated code' || !isMet(DOUBLES_HOOKS, project)) return false;
  return !callsNamed(project, ...OTHER_MAKERS).some((call) => call.file === file);
}

export function stubOfHook(stub: Call, property: string, project: Project): HookStub | undefined {
  if (!doublesProperties({ file: stub.file, by: 'a test double' }, project)) return undefined;
  return { className: 'PHPUnit\\Framework\\MockObject\\Runtime\\PropertyHook', call: `get('${property}')` };
}

const PLAIN_MAKERS = /^(?:create(?:mock|stub)|get(?:mock|stub)builder)$/;
const PLAIN_STEPS = /^(?:disableoriginal(?:constructor|clone)|getmock)$/;
const MOCK_BUILDER = 'PHPUnit\\Framework\\MockObject\\MockBuilder';
/** These count or refuse the calls of methods that the test does not name. */
const WATCHES_ALL_CALLS = /^(?:at|seal|disableautoreturnvaluegeneration)$/;

export function defaultAnswer(maker: Call, { facts }: Method, project: Project): string | undefined {
  if (!PLAIN_MAKERS.test(maker.facts.name) || !isPlain(maker, project)) return undefined;
  if ([...testFilesOf(maker)].some(watchesAllCalls)) return undefined;
  const parts = facts.returnType?.ref ?? ['null'];
  if (parts.includes('null') || parts.includes('mixed')) return 'null';
  const answer = parts.join();
  return answer === 'bool' ? 'false' : /^(?:int|float|string|array)$/.exec(answer)?.[0];
}

/** A maker of the project's own may only hand the class on to PHPUnit's. */
function isPlain(call: Call, project: Project, path: FunctionInfo[] = []): boolean {
  const isStep = (inner: Call): boolean =>
    PLAIN_MAKERS.test(inner.facts.name) || PLAIN_STEPS.test(inner.facts.name) || classCalled(inner) === MOCK_BUILDER;
  const handsOn = (wrapper: FunctionInfo): boolean => {
    const calls = callsIn(wrapper);
    const isBuilt =
      calls.some(({ facts }) => facts.name === 'getmock') &&
      !calls.some(({ facts }) => facts.name === 'disableoriginalconstructor');
    return (
      !isBuilt &&
      calls.length > 0 &&
      calls.every((inner) => isStep(inner) && isPlain(inner, project, [...path, wrapper]))
    );
  };
  return project
    .targetsOf(call)
    .functions.every(
      (target) => target.owner?.name.startsWith('PHPUnit') || (!path.includes(target) && handsOn(target)),
    );
}

const watching = new WeakMap<SourceFile, boolean>();

/** A stub is recorded right after the call that names it, unless a variable or a constraint gives the name. */
function watchesAllCalls(file: SourceFile): boolean {
  const watches = ({ facts }: Call, position: number): boolean =>
    WATCHES_ALL_CALLS.test(facts.name) || (facts.name === 'method' && file.calls[position + 1]?.facts.named !== 'stub');
  const isStrict = ({ annotations = [] }: ClassFacts): boolean =>
    annotations.some((name) => name.endsWith('DisableReturnValueGenerationForTestDoubles'));
  return cached(watching, file, () => file.calls.some(watches) || file.facts.classes.some(isStrict));
}

/** For the doubles that PHPUnit's generator makes. It gives null or a scalar wherever the return type allows one. */
export function resultDoubleGuards(doubles: (project: Project) => Double[]): Guard[] {
  return generatedDoubleGuards({
    doubles,
    doublesResult: (type) => type.every((part) => /^(?:[\\&]|self$)/.test(partName(part))),
    accepts: () => true,
    doublesProperties: (project) => isMet(DOUBLES_HOOKS, project),
    guardOfMaking: wideHookGuard,
  });
}

export const resultDoubles = resultDoubleGuards((project) => [...ownDoubles(project), ...intersectionDoubles(project)]);

/** A partial double keeps the methods that it is not told to replace, but no hook. `private(set)` makes one final. */
export function stubbedHookGuard(doubles: (project: Project) => Double[]): Guard {
  const byClass = perProject((project) => {
    const partial = new Map<ClassInfo, Double[]>();
    for (const double of mayBeMet(DOUBLES_HOOKS, project) ? doubles(project) : []) {
      append(partial, double.class, double);
    }
    return partial;
  });
  return function* (change, { project }) {
    if (!isHooked(change) || change.writable === 'private') return;
    const message = `makes a test double that may stub the hooks of $${change.name}, as PHPUnit does from 11.5 on.`;
    for (const double of change.owner.family.flatMap((member) => byClass(project).get(member) ?? [])) {
      if (losesHook(double, change, project) && !hasCall(double.scope.file, OLD_CALLS)) {
        yield possible('mocked', double.location, message);
      }
    }
  };
}

/** Whether code that is real on the double today may use the property on it. */
function losesHook(double: Double, change: PropertyChange, project: Project): boolean {
  if (double.only && (change.field || replacesMagic(change))) return true;
  return [...change.hookBodies, ...change.replaced]
    .filter(({ facts }) => double.only !== undefined || facts.final)
    .some((accessor) => mayBeCalledOn(double, accessor, project));
}

export const stubbedHook = stubbedHookGuard(ownDoubles);

function hasWideHook(change: PropertyChange, { proof }: Project): boolean {
  const { setHook, type = UNPROVEN, hookBodies } = change;
  const accepted = hookBodies.flatMap(({ owner, facts }) =>
    facts.parameters.map((parameter) => (parameter.type ? provenBy(parameter.type.ref, owner) : UNPROVEN)),
  );
  return setHook && (replacesMagic(change) ? [UNPROVEN] : accepted).some((taken) => !proof.fits(taken, type));
}

/** A double whose set hook takes less than its parent's is a fatal error as soon as it is made. */
export function wideHookGuard(listDoubles: DoublesOf): Guard {
  return (change, { project }) => {
    if (change.writable === 'private' || !hasWideHook(change, project)) return [];
    if (!mayBeMet(DOUBLES_HOOKS, project) || isMet(DOUBLES_WIDE_HOOKS, project)) return [];
    const needed = describeRequirement(DOUBLES_WIDE_HOOKS, project);
    const message = `may make a test double, for which the wider set hook of $${change.name} needs ${needed}.`;
    return untilUpgrade(
      needed,
      listDoubles(change.owner, project).map(({ location }) => possible('framework-version', location, message)),
    );
  };
}

export const wideHook = wideHookGuard((owner, project) =>
  ownDoubles(project).filter((double) => double.class.is(owner)),
);
