import { isName, lower } from '../../facts/type-ref.js';
import type { Guard } from '../../guards/guard.js';
import { doubleAt, doubleGuard, doublesNamedBy, partedByMaker } from '../../guards/patterns/doubles.js';
import { generatedDoubleGuards } from '../../guards/patterns/generated-doubles.js';
import { callsOrStubs } from '../../guards/patterns/stubs.js';
import type { Call, SourceFile } from '../../project/model.js';
import { callsNamed, hasCall, receiverCall } from '../../query/calls.js';
import type { Double } from '../../query/doubles/doubles.js';
import { projectClassesInText, quotes } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';

export const MAKERS = ['mock', 'spy', 'namedmock', 'instancemock', 'partialmock'];
/** With the helper functions. */
export const MOCKERY_MAKERS = [...MAKERS, 'mock()', 'spy()', 'namedmock()'];

const PARTIAL = /\[([\w, ]+)\]$/;

/** `'Foo, Bar'`, `'Foo[getX]'`, `Foo::class . '[getX]'` and `'alias:Foo'`. The facts show a plain name as a double. */
function spelledBy(call: Call, project: Project): Double[] {
  const texts = (call.facts.literals ?? []).filter((literal) => typeof literal === 'string');
  return texts
    .filter((text) => !isName(text))
    .flatMap((text) => {
      const only = PARTIAL.exec(text)?.[1]?.split(/[, ]+/).map(lower);
      const replacesClass = /^(?:alias|overload):/.test(text);
      return projectClassesInText(text, project).map((doubled) => ({
        ...doubleAt(call, doubled, only),
        replacesClass,
      }));
    });
}

export function doublesMadeBy(call: Call, project: Project): Double[] {
  return [...spelledBy(call, project), ...doublesNamedBy([call], [0, 1, 2, 3], project)];
}

const spelledDoubles = perProject((project) => {
  const calls = callsNamed(project, ...MOCKERY_MAKERS);
  return [...calls.flatMap((call) => spelledBy(call, project)), ...doublesNamedBy(calls, [1, 2, 3], project)];
});

export const spelledDouble = doubleGuard(spelledDoubles);

/** `shouldReceive('name')` or `allows()->name()`. A call that is not expected throws, or runs the real method. */
function expects(file: SourceFile, key: string): boolean {
  const isExpectation = (call: Call): boolean =>
    call.facts.named === 'stub' || /^(?:allows|expects|should\w+)$/.test(receiverCall(call)?.facts.name ?? '');
  return callsOrStubs(file, key) && file.calls.some((call) => call.facts.name === key && isExpectation(call));
}

/** An expectation with no answer gives a double, and so does any call on a spy. */
export function expectedResultGuards(doubles: (project: Project) => Double[]): Guard[] {
  return generatedDoubleGuards({
    doubles,
    doublesResult: (type) => !type.includes('null'),
    accepts({ scope: { file } }, { facts }) {
      const isLenient = callsOrStubs(file, 'shouldignoremissing') || hasCall(file, /(?:^|\\)spy$/);
      return isLenient || expects(file, facts.key) || quotes(file, facts.name);
    },
  });
}

export const resultDoubles = expectedResultGuards((project) => [
  ...partedByMaker(project, MOCKERY_MAKERS).made,
  ...spelledDoubles(project),
]);
