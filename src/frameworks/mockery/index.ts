import { exactly } from '../../base/word-tables.js';
import type { CallFacts } from '../../facts/facts.js';
import { recordDouble, recordStub } from '../../facts/summary/calls/doubles.js';
import { recordAllStrings, recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Scope } from '../../facts/summary/state/scope.js';
import type { Framework } from '../../guards/framework.js';
import type { Argument, ArgumentList } from '../../php/nodes.js';
import { hasCall } from '../../query/calls.js';
import { STUBBERS, stubGuards } from './chains.js';
import { MAKERS, resultDoubles, spelledDouble } from './doubles.js';

/** Where an argument is not spelt out, any string of the file may be a chain in it. */
function recordLooseChains(scope: Scope, _: CallFacts, { items }: ArgumentList): void {
  const isSpelled = ({ value }: Argument): boolean =>
    value.kind === 'array'
      ? !value.items.some((item) => item?.spread)
      : ['string', 'classConstant'].includes(value.kind);
  if (!items.every(isSpelled)) recordAllStrings(scope);
}

export const mockery: Framework = {
  name: 'Mockery',
  callRules: [
    { names: exactly('mock spy'), record: (scope, call, args) => recordDouble(scope, call, args) },
    { names: exactly('shouldreceive shouldnotreceive shouldhavereceived allows expects'), intercept: recordStub },
    { names: exactly([...MAKERS, ...STUBBERS].join(' ')), record: recordLiteralArguments },
    { names: exactly([...MAKERS, 'shouldreceive', 'allows'].join(' ')), record: recordLooseChains },
  ],
  modelled: /^(?:Mockery|Hamcrest)[\\_]/i,
  skipsConstructor: ({ file }) => hasCall(file, /^(?:makepartial|partialmock|passthru)$/),
  guards: [spelledDouble, ...stubGuards, ...resultDoubles],
};
