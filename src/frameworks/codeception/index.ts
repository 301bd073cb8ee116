import { within } from '../../base/word-tables.js';
import type { Framework } from '../../guards/framework.js';
import { doubleGuard, doublesNamedBy } from '../../guards/patterns/doubles.js';
import type { Call } from '../../project/model.js';
import { callsNamed, classCalled } from '../../query/calls.js';
import type { Double } from '../../query/doubles/doubles.js';
import type { Project } from '../../query/project.js';
import { resultDoubleGuards, stubbedHookGuard, wideHookGuard } from '../phpunit/doubles.js';

const PARTIAL_MAKERS = ['make', 'construct'];
const EMPTY_MAKERS = ['makeempty', 'makeemptyexcept', 'constructempty', 'constructemptyexcept'];

function isCodeception(call: Call): boolean {
  if (/^Codeception\\(?:Util\\)?Stub$/.test(classCalled(call))) return true;
  return call.facts.own !== undefined && !!call.scope.owner?.isA('Codeception\\Test\\Unit');
}

function stubsMadeBy(project: Project, makers: string[]): Double[] {
  return doublesNamedBy(callsNamed(project, ...makers).filter(isCodeception), [0], project);
}

/** `make()` and `construct()` replace only the methods that they are given. */
function partialStubs(project: Project): Double[] {
  return stubsMadeBy(project, PARTIAL_MAKERS).map((double) => ({ ...double, only: [] }));
}

function stubs(project: Project): Double[] {
  return stubsMadeBy(project, [...PARTIAL_MAKERS, ...EMPTY_MAKERS]).map((double) => ({
    ...double,
    runsRealMethods: true,
  }));
}

export const codeception: Framework = {
  name: 'Codeception',
  boundaries: () => [{ names: within('Codeception\\', 'Stub Util\\Stub Test'), role: 'ignores' }],
  guards: [
    doubleGuard(stubs),
    ...resultDoubleGuards((project) => stubsMadeBy(project, EMPTY_MAKERS)),
    stubbedHookGuard(partialStubs),
    wideHookGuard((owner, project) => stubs(project).filter((double) => double.class.is(owner))),
  ],
};
