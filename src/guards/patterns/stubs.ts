import { cached } from '../../base/maps.js';
import { UNKNOWN } from '../../facts/facts.js';
import { lower } from '../../facts/type-ref.js';
import { callsIn, type Call, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { isInside } from '../../project/scopes.js';
import { receiverCall } from '../../query/calls.js';
import { methodsBefore } from '../../query/doubles/chains.js';
import { literalsOf } from '../../query/literals.js';

/** What a test tells its doubles. */

const GIVES_ANSWER = /^(?:will(?!implement|extend)|andreturn|andthrow|andyield|passthru)/;

const answers = new WeakMap<FunctionInfo, Set<string>>();

/** Whether the function says what the method does: in an expectation, or under its name in an array. */
export function givesAnswer(scope: FunctionInfo, key: string): boolean {
  const keys = cached(answers, scope, () => {
    const { file } = scope;
    const listed = literalsOf(file).keys.filter(([, position]) => isInside(file.functions[position], scope));
    const answering = callsIn(scope).filter(({ facts }) => GIVES_ANSWER.test(facts.name));
    const refused = callsIn(scope)
      .filter(({ facts }) => facts.named === 'stub')
      .filter(isNeverExpected);
    return new Set([
      ...refused.map(({ facts }) => facts.name),
      ...listed.map(([name]) => lower(name)),
      ...answering.flatMap(methodsBefore).map(({ key: name }) => name),
    ]);
  });
  return keys.has(key);
}

/** `expects($this->never())->method('name')` throws before the double makes a result. The stub follows that call. */
function isNeverExpected(stub: Call): boolean {
  const { file } = stub;
  const expectation = receiverCall(file.call(file.calls.indexOf(stub) - 1));
  const matcher = expectation?.facts.name === 'expects' ? file.term(expectation.facts.args[0] ?? UNKNOWN) : undefined;
  return matcher?.[0] === 'result' && file.call(matcher[1]).facts.name === 'never';
}

const calledNames = new WeakMap<SourceFile, Set<string>>();

/** Whether the file calls or stubs a method by this lower-case name. */
export function callsOrStubs(file: SourceFile, key: string): boolean {
  return cached(calledNames, file, () => new Set(file.calls.map(({ facts }) => facts.name))).has(key);
}
