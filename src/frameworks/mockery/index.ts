import { exactly } from '../../base/word-tables.js';
import { recordDouble, recordStub } from '../../facts/summary/calls/doubles.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Framework } from '../../guards/framework.js';
import { hasCall } from '../../query/calls.js';
import { listedStub, MAKERS, spelledDouble, STUBBERS } from './doubles.js';

export const mockery: Framework = {
  name: 'Mockery',
  callRules: [
    { names: exactly('mock spy'), record: (scope, call, args) => recordDouble(scope, call, args) },
    { names: exactly('shouldreceive shouldnotreceive shouldhavereceived allows expects'), intercept: recordStub },
    { names: exactly([...MAKERS, ...STUBBERS].join(' ')), record: recordLiteralArguments },
  ],
  modelled: /^(?:Mockery|Hamcrest)[\\_]/i,
  skipsConstructor: ({ file }) => hasCall(file, /^(?:makepartial|partialmock|passthru)$/),
  guards: [spelledDouble, listedStub],
};
