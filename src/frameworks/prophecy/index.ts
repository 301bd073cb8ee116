import { exactly } from '../../base/word-tables.js';
import { recordDouble } from '../../facts/summary/calls/doubles.js';
import type { Framework } from '../../guards/framework.js';

export const prophecy: Framework = {
  name: 'Prophecy',
  callRules: [
    {
      names: exactly('prophesize prophesise willimplement willextend'),
      record: (scope, call, args) => recordDouble(scope, call, args),
    },
  ],
  modelled: /^Prophecy\\/i,
};
