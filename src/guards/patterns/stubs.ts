import { cached } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import { isInside } from '../../flow/scopes.js';
import { callsIn, type Call, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { literalsOf } from '../../query/literals.js';

/** What a test tells its doubles. */

const GIVES_ANSWER = /^(?:will(?!implement|extend)|andreturn|andthrow|andyield|passthru)/;

const answers = new WeakMap<FunctionInfo, Set<string>>();

/** Whether the function says what the method gives: at the end of an expectation, or under its name in an array. */
export function givesAnswer(scope: FunctionInfo, key: string): boolean {
  const keys = cached(answers, scope, () => {
    const { file } = scope;
    const listed = literalsOf(file).keys.filter(([, position]) => isInside(file.functions[position], scope));
    const answering = callsIn(scope).filter(({ facts }) => GIVES_ANSWER.test(facts.name));
    return new Set([...listed.map(([name]) => lower(name)), ...answering.flatMap(methodsBefore)]);
  });
  return keys.has(key);
}

/** The methods that the chain before the call calls or stubs. A stub is recorded right after the call that names it. */
function methodsBefore({ file, facts }: Call): string[] {
  const keys: string[] = [];
  for (let term = file.term(facts.target); term[0] === 'result';) {
    const [link, next] = file.callsBetween(term[1], term[1] + 2);
    if (!link) break;
    keys.push(next?.facts.named === 'stub' ? next.facts.name : link.facts.name);
    term = file.term(link.facts.target);
  }
  return keys;
}

const calledNames = new WeakMap<SourceFile, Set<string>>();

/** Whether the file calls or stubs a method by this lower-case name. */
export function callsOrStubs(file: SourceFile, key: string): boolean {
  return cached(calledNames, file, () => new Set(file.calls.map(({ facts }) => facts.name))).has(key);
}
