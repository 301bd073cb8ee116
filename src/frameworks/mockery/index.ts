import { exactly } from '../../base/word-tables.js';
import { UNKNOWN, type CallFacts, type Value } from '../../facts/facts.js';
import { callNamed, recordConstantStub, recordDouble, recordStub } from '../../facts/summary/calls/doubles.js';
import { recordAllStrings, recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Scope } from '../../facts/summary/state/scope.js';
import { lower } from '../../facts/type-ref.js';
import type { Framework } from '../../guards/framework.js';
import { namedWriteGuard } from '../../guards/patterns/outside-writes.js';
import { callsOrStubs } from '../../guards/patterns/stubs.js';
import type { Argument, ArgumentList, MethodCall } from '../../php/nodes.js';
import { callsNamed, hasCall } from '../../query/calls.js';
import { STUBBERS, stubGuards } from './chains.js';
import { MAKERS, resultDoubles, spelledDouble } from './doubles.js';
import { refusesCall } from './strictness.js';

/** Where an argument is not spelt out, any string of the file may be a chain in it. */
function recordLooseChains(scope: Scope, _: CallFacts, { items }: ArgumentList): void {
  const isSpelled = ({ value }: Argument): boolean =>
    value.kind === 'array'
      ? !value.items.some((item) => item?.spread)
      : ['string', 'classConstant'].includes(value.kind);
  if (!items.every(isSpelled)) recordAllStrings(scope);
}

/** `Mockery::mock(Parcel::class)` is an instance of that class. */
function doubleMadeBy({ recorder }: Scope, { form, target, args }: CallFacts): Value | undefined {
  const [maker, doubled] = [target, args[0] ?? UNKNOWN].map((value) => recorder.term(value));
  const isMockery = form === 'static' && maker?.[0] === 'className' && maker[1] === 'Mockery';
  if (!isMockery || args.length !== 1 || doubled?.[0] !== 'className') return undefined;
  return recorder.add(['type', [`\\${doubled[1]}`]]);
}

/** These settings give back the double that they are made on. */
function sameDouble({ recorder }: Scope, { target }: CallFacts): Value | undefined {
  return recorder.term(target)[0] === 'type' ? target : undefined;
}

/** `shouldReceive('getGrams')->andReturn(2500)`, with nothing between them that counts calls. */
function recordAnswer(scope: Scope, last: MethodCall): void {
  const written = last.name.kind === 'identifier' ? lower(last.name.text) : '';
  const constant = last.args.items.length === 0 ? /null|true|false/.exec(written)?.[0] : undefined;
  const answer = constant ?? callNamed(last, /^andreturns?$/, 1);
  const naming = callNamed(last.object, /^(?:shouldreceive|allows)$/, 1);
  if (answer && naming) recordConstantStub(scope, { double: naming.object, naming, last, answer });
}

/** `andSet()` and `set()` have the double assign to a property, from its own class. */
const assignedByExpectation = namedWriteGuard((project) =>
  callsNamed(project, 'andset', 'set').filter(
    ({ file }) => callsOrStubs(file, 'shouldreceive') || callsOrStubs(file, 'allows'),
  ),
);

export const mockery: Framework = {
  name: 'Mockery',
  callRules: [
    {
      names: exactly('mock spy'),
      record: (scope, call, args) => recordDouble(scope, call, args),
      result: doubleMadeBy,
    },
    { names: exactly('makepartial shouldignoremissing shouldallowmockingprotectedmethods'), result: sameDouble },
    { names: /^andreturn(?:s|null|true|false)?$/, statement: recordAnswer },
    { names: exactly('shouldreceive shouldnotreceive shouldhavereceived allows expects'), intercept: recordStub },
    { names: exactly([...MAKERS, ...STUBBERS].join(' ')), record: recordLiteralArguments },
    { names: exactly([...MAKERS, 'shouldreceive', 'allows'].join(' ')), record: recordLooseChains },
  ],
  boundaries: () => [
    {
      calls: /^(?:should(?:not)?(?:have)?received?|allows|andreturn\w*)$/,
      isKnownByName: true,
      gives: 'Mockery\\Expectation',
      role: 'ignores',
    },
    { names: /^(?:Mockery|Hamcrest)(?:[\\_]|$)/i, role: 'ignores' },
  ],
  skipsConstructor: ({ file }) => hasCall(file, /^(?:makepartial|partialmock|passthru)$/),
  inertCalls: /^Mockery(?:\\|::)/,
  refusesCall,
  doubleWords: {
    compares: /^(?:with|mustbe|anyof|notanyof|not|contains|hasvalue|subset|issame|isequal)$/,
    answers: /^andreturns?$/,
    answersFromList: /^andreturnvalues$/,
    matches: /^with$/,
    takesCallback: /^(?:andreturnusing|withargs|on|capture)$/,
    givesSelf: /^andreturnself$/,
    givesArgument: /^(?:andreturnarg|capture)$/,
    keepsMethods: /^(?:makepartial|partialmock|passthru|shoulddefermissing)$/,
    skipsConstructor: /^(?:mock|spy)$/,
  },
  guards: [spelledDouble, ...stubGuards, ...resultDoubles, assignedByExpectation],
};
