import { cached } from '../../base/maps.js';
import type { Call } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { doublesByFile, type Double } from './doubles.js';
import { ALL_CODE, testRunOf, type TestRun } from './test-run.js';
import { TrailSearch, type Trail } from './trail-search.js';

const trails = perProject(() => new Map<Double, Trail>());

export function trailOf(double: Double, project: Project): Trail {
  const known = trails(project);
  return cached(known, double, () => {
    // Two doubles may answer with each other.
    known.set(double, { calls: new Set(), uses: new Set(), isLost: true, isPartial: true, isStatic: false });
    return searchOf(double, undefined, project).run();
  });
}

const unanswered = perProject(() => new Map<Double, Map<string, Trail>>());

/** Where the double goes without having come through a stub that gives the method one result. */
export function trailWithoutAnswer(double: Double, key: string, project: Project): Trail {
  if (!isAnswered(double, key, project)) return trailOf(double, project);
  const byKey = cached(unanswered(project), double, () => new Map<string, Trail>());
  return cached(byKey, key, () => searchOf(double, key, project).runLazily());
}

function isAnswered(double: Double, key: string, project: Project): boolean {
  return stubsOn(trailOf(double, project), key).some(({ facts }) => facts.stub);
}

const inTests = perProject(() => new Map<Double, Map<string | undefined, Trail>>());

/**
 * The same within the code that its test may run, which takes longer to find. All objects of a class share a field, so
 * a trail through one is often lost in code that the test never runs.
 */
export function trailInTest(double: Double, key: string, view: Project): Trail {
  const project = view.whole ?? view;
  const answered = isAnswered(double, key, project) ? key : undefined;
  const answers = (answer: Call): Call[] | undefined =>
    callsAnsweredBy(answer, project) ?? callsNamedByStub(answer, project);
  const byKey = cached(inTests(project), double, () => new Map<string | undefined, Trail>());
  return cached(byKey, answered, () =>
    new TrailSearch(double, answered, testRunOf(double, project), project, answers).runLazily(),
  );
}

export function stubsOn({ calls }: Trail, key: string): Call[] {
  return [...calls].filter(({ facts }) => facts.named === 'stub' && facts.name === key);
}

/** The calls by this lower-case name that are seen to meet the double. */
export function callsOn({ calls }: Trail, key: string): Call[] {
  return [...calls].filter(({ facts }) => facts.named !== 'stub' && facts.name === key);
}

/** The code that may meet the double. */
export function testRunWith(double: Double, view: Project): TestRun {
  const outlivesTest = trailOf(double, view).isStatic && trailInTest(double, '', view).isStatic;
  return outlivesTest ? ALL_CODE : testRunOf(double, view.whole ?? view);
}

function searchOf(double: Double, answered: string | undefined, view: Project): TrailSearch {
  // Trails are kept, so none may depend on what is withdrawn from one guard.
  const project = view.whole ?? view;
  return new TrailSearch(double, answered, ALL_CODE, project, (answer) => callsAnsweredBy(answer, project));
}

/** The calls that get what a call such as `willReturn()` is given; nothing where they are not known. */
export function callsAnsweredBy(answer: Call, project: Project): Call[] | undefined {
  const methods = methodsBefore(answer);
  const key = (methods.find(({ isStub }) => isStub) ?? methods.at(-1))?.key ?? '';
  const candidates = (doublesByFile(project).get(answer.file) ?? []).filter(
    (double) => double.class.findMethod(key) && mayMake(double, answer),
  );
  const chain = chainBefore(answer).map((position) => answer.file.call(position));
  const owners = candidates
    .map((double) => trailOf(double, project))
    .filter(({ calls }) => chain.some((link) => calls.has(link)));
  const isKnown = owners.length > 0 && !owners.some(({ isLost }) => isLost);
  return isKnown ? owners.flatMap((trail) => callsOn(trail, key)) : undefined;
}

/** A double that one test makes is not set up by another. */
function mayMake({ scope }: Double, answer: Call): boolean {
  return scope === answer.scope || !scope.facts.key.startsWith('test') || answer.scope.facts.form === 'closure';
}

function chainBefore({ file, facts }: Call): number[] {
  const links: number[] = [];
  for (let term = file.term(facts.target); term[0] === 'result'; term = file.term(file.call(term[1]).facts.target)) {
    links.push(term[1]);
  }
  return links;
}

/** The methods that the chain before the call calls or stubs. A stub is recorded right after the call that names it. */
export function methodsBefore(call: Call): { key: string; isStub: boolean }[] {
  return chainBefore(call).map((position) => {
    const next = call.file.call(position + 1).facts;
    const isStub = next.named === 'stub';
    return { key: isStub ? next.name : call.file.call(position).facts.name, isStub };
  });
}

/** All calls by the name of the method that the answer is for. */
export function callsNamedByStub(answer: Call, project: Project): Call[] | undefined {
  const stubbed = methodsBefore(answer).find(({ isStub }) => isStub);
  return stubbed && project.catalogue.calls(stubbed.key);
}
