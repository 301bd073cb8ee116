import { cached } from '../../base/maps.js';
import type { Loss } from '../../graph/ask/probes.js';
import type { ClassInfo, FunctionInfo, Method } from '../../project/model.js';
import { isInside, outermost } from '../../project/scopes.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { renderCalls } from '../templates/views.js';
import type { Double } from './doubles.js';
import { codeRunBy } from './running-code.js';
import { isCalledByPhp, sealedRunOf } from './sealed-runs.js';
import { isTestCase } from './test-files.js';

/** The code that may run while a double exists. */
export interface TestRun {
  has(scope: FunctionInfo): boolean;
  /** Whether code may really take the double there. */
  suffers(loss: Loss): boolean;
  mayRender(): boolean;
}

export const ALL_CODE: TestRun = { has: () => true, suffers: () => true, mayRender: () => true };

const SETS_UP = /^(?:setup|teardown)/;
const SETS_UP_BY_TAG = /(?:^@|\\)(?:before|after)(?:class)?$/i;

const runs = perProject(() => new Map<FunctionInfo, TestRun>());

/** What may run in the tests that get the double. It is worked out when it is first asked about. */
export function testRunOf(double: Double, project: Project): TestRun {
  const lineage = new Set([double]);
  for (const { parents = [] } of lineage) for (const parent of parents) lineage.add(parent);
  const makers = [...new Set([...lineage].map(({ scope }) => scope))];
  const runOf = (maker: FunctionInfo): TestRun => cached(runs(project), maker, () => findRun(maker, project));
  return {
    has: (scope) => makers.some((maker) => isInside(scope, maker) || runOf(maker).has(scope)),
    suffers: (loss) => makers.some((maker) => runOf(maker).suffers(loss)),
    mayRender: () => makers.some((maker) => runOf(maker).mayRender()),
  };
}

function findRun(maker: FunctionInfo, project: Project): TestRun {
  const roots = rootsOf(maker, project);
  if (!roots) return ALL_CODE;
  const sealed = sealedRunOf(roots, project);
  if (sealed) {
    const has = (scope: FunctionInfo): boolean => sealed.has(outermost(scope));
    const isCalledUnseen = (scope: FunctionInfo): boolean =>
      scope.facts.form === 'closure' ||
      isCalledByPhp(scope) ||
      (roots.includes(scope) && project.callsTo(scope).length === 0);
    return {
      has,
      mayRender: () => false,
      suffers: ({ scope, way }) => has(scope) && way !== 'argument' && (way !== 'result' || isCalledUnseen(scope)),
    };
  }
  const run = codeRunBy(roots, project);
  if (!run) return ALL_CODE;
  const { functions, instances, makesUnnamed } = run;
  // Any script may be included.
  const has = (scope: FunctionInfo): boolean =>
    outermost(scope).facts.form === 'script' || functions.has(outermost(scope));
  const renders =
    makesUnnamed ||
    [...functions].some(({ facts }) => facts.includes) ||
    renderCalls(project).some(({ scope }) => functions.has(outermost(scope)));
  // Unread code may ask an object for the double that it holds.
  const isAsked = (method: FunctionInfo): boolean =>
    project.graph.isExposed(method) && !!method.owner?.family.some((member) => instances.has(member));
  return {
    has,
    suffers: ({ scope, way }) => has(scope) || (way === 'result' && isAsked(scope)),
    mayRender: () => renders,
  };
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
