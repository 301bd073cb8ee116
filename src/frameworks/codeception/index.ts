import type { Framework } from '../../guards/framework.js';
import { doubleGuard, doublesNamedBy } from '../../guards/patterns/doubles.js';
import type { Call } from '../../project/model.js';
import { callsNamed, classCalled } from '../../query/calls.js';

const MAKERS = ['make', 'makeempty', 'makeemptyexcept', 'construct', 'constructempty', 'constructemptyexcept'];

function isCodeception(call: Call): boolean {
  if (/^Codeception\\(?:Util\\)?Stub$/.test(classCalled(call))) return true;
  return call.facts.own !== undefined && !!call.scope.owner?.isA('Codeception\\Test\\Unit');
}

export const codeception: Framework = {
  name: 'Codeception',
  modelled: /^Codeception\\/i,
  guards: [
    doubleGuard((project) => doublesNamedBy(callsNamed(project, ...MAKERS).filter(isCodeception), [0], project)),
  ],
};
