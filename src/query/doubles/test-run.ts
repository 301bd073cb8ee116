import { cached } from '../../base/maps.js';
import type { ClassInfo, FunctionInfo, Method } from '../../project/model.js';
import { isInside, outermost } from '../../project/scopes.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import type { Double } from './doubles.js';
import { codeRunBy } from './running-code.js';
import { isTestCase } from './test-files.js';

/** The code that may run while a double exists. */
export interface TestRun {
  has(scope: FunctionInfo): boolean;
}

export const ALL_CODE: TestRun = { has: () => true };

const SETS_UP = /^(?:setup|teardown)/;
const SETS_UP_BY_TAG = /(?:^@|\\)(?:before|after)(?:class)?$/i;

const runs = perProject(() => new Map<FunctionInfo, TestRun>());

/** What may run in the tests that get the double. It is worked out when it is first asked about. */
export function testRunOf(double: Double, project: Project): TestRun {
  const lineage = new Set([double]);
  for (const { parents = [] } of lineage) for (const parent of parents) lineage.add(parent);
  const makers = [...new Set([...lineage].map(({ scope }) => scope))];
  const runOf = (maker: FunctionInfo): TestRun => cached(runs(project), maker, () => findRun(maker, project));
  return { has: (scope) => makers.some((maker) => isInside(scope, maker) || runOf(maker).has(scope)) };
}

function findRun(maker: FunctionInfo, project: Project): TestRun {
  const roots = rootsOf(maker, project);
  const functions = roots && codeRunBy(roots, project);
  // Any script may be included.
  return functions
    ? { has: (scope) => outermost(scope).facts.form === 'script' || functions.has(outermost(scope)) }
    : ALL_CODE;
}

/** The methods that a test runner calls around the maker; nothing where other code than tests may call it. */
function rootsOf(maker: FunctionInfo, project: Project): FunctionInfo[] | undefined {
  const scopes = new Set([outermost(maker)]);
  const roots = new Set<FunctionInfo>();
  for (const scope of scopes) {
    const { owner } = scope;
    const callers = project.callsTo(scope);
    const isInTest = !!owner?.family.some(isTestCase);
    if (!isInTest && (callers.length === 0 || project.hasUnseenCallers(scope))) return undefined;
    for (const call of callers) scopes.add(outermost(call.scope));
    if (owner && isInTest) for (const root of [scope, ...runAround(scope, owner, project)]) roots.add(root);
  }
  return [...roots];
}

function runAround(scope: FunctionInfo, { relatives }: ClassInfo, project: Project): Method[] {
  const methods = [...relatives]
    .filter(({ inProject }) => inProject)
    .flatMap((relative) => [...relative.methods.values()]);
  const isUncalled = (method: FunctionInfo): boolean => project.callsTo(method).length === 0;
  const hasDependents = methods.some((method) => isTagged(method, /depends/i));
  // What a fixture, a data provider or a depended-on test makes may go to any test of the class.
  const isShared = hasDependents || setsUp(scope) || (!isTest(scope) && isUncalled(scope));
  const takesData = isShared || scope.facts.parameters.length > 0;
  return methods.filter((method) => {
    if (isTest(method)) return isShared;
    return setsUp(method) || (takesData && method.facts.visibility === 'public' && isUncalled(method));
  });
}

function isTest(method: FunctionInfo): boolean {
  return method.facts.key.startsWith('test') || isTagged(method, /(?:^@|\\)test$/i);
}

function setsUp(method: FunctionInfo): boolean {
  return SETS_UP.test(method.facts.key) || isTagged(method, SETS_UP_BY_TAG);
}

function isTagged({ facts }: FunctionInfo, pattern: RegExp): boolean {
  return !!facts.annotations?.some((name) => pattern.test(name));
}
