import { exactly } from '../../base/word-tables.js';
import { recordDouble } from '../../facts/summary/calls/doubles.js';
import type { Framework } from '../../guards/framework.js';
import { partedByMaker } from '../../guards/patterns/doubles.js';
import { PROPHECY_MAKERS, prophesiedResultGuards } from './doubles.js';

export const prophecy: Framework = {
  name: 'Prophecy',
  callRules: [
    { names: exactly(PROPHECY_MAKERS.join(' ')), record: (scope, call, args) => recordDouble(scope, call, args) },
  ],
  boundaries: () => [{ names: /^Prophecy\\/i, role: 'ignores' }],
  doubleWords: {
    compares: /^(?:exact|is)$/,
    answers: /^willreturn$/,
    takesCallback: /^(?:will|that|should)$/,
    addsType: /^(?:willimplement|willextend)$/,
    skipsConstructor: /^prophesi[sz]e$/,
  },
  guards: prophesiedResultGuards((project) => partedByMaker(project, PROPHECY_MAKERS).made),
};
