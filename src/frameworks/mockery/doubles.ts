import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import type { Literal } from '../../facts/facts.js';
import { isName, lower } from '../../facts/type-ref.js';
import { doubleGuard, doublesNamedBy, replacedMethodGuard, type Double } from '../../guards/patterns/doubles.js';
import { locate, type Call } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { projectClassesInText } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';

export const MAKERS = ['mock', 'spy', 'namedmock', 'instancemock', 'partialmock'];
export const STUBBERS = ['shouldreceive', 'shouldnotreceive', 'allows', 'expects'];

const PARTIAL = /\[([\w, ]+)\]$/;

/** `'Foo, Bar'`, `'Foo[getX]'`, `Foo::class . '[getX]'` and `'alias:Foo'`. The facts show a plain name as a double. */
function spelledBy(call: Call, project: Project): Double[] {
  const texts = (call.facts.literals ?? []).filter((literal) => typeof literal === 'string');
  return texts
    .filter((text) => !isName(text))
    .flatMap((text) => {
      const only = PARTIAL.exec(text)?.[1]?.split(/[, ]+/).map(lower);
      return projectClassesInText(text, project).map((doubled) => ({ class: doubled, location: locate(call), only }));
    });
}

export const spelledDouble = doubleGuard((project) => {
  const calls = callsNamed(project, ...MAKERS, 'mock()', 'spy()', 'namedmock()');
  return [...calls.flatMap((call) => spelledBy(call, project)), ...doublesNamedBy(calls, [1, 2, 3], project)];
});

/** The methods in a name, in a chain such as `'getUser->getName'`, or in the keys or the items of an array. */
function methodsIn(literal: Literal): string[] {
  if (Array.isArray(literal)) return literal.flatMap(([key, value]) => methodsIn(key ?? value));
  return typeof literal === 'string' ? literal.split('->') : [];
}

/** The methods that Mockery is told of in those ways, whatever the double's class. */
const stubs = perProject((project) => {
  const locations = new Map<string, Location>();
  for (const call of callsNamed(project, ...STUBBERS)) {
    for (const name of call.facts.literals?.flatMap(methodsIn) ?? []) {
      cached(locations, lower(name), () => locate(call));
    }
  }
  return locations;
});

export const listedStub = replacedMethodGuard(({ owner, facts }, project) =>
  owner.facts.final ? undefined : stubs(project).get(facts.key),
);
