import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import type { Literal } from '../../facts/facts.js';
import { trailOf } from '../../query/doubles/trail.js';
import { lower, shortName } from '../../facts/type-ref.js';
import type { Guard } from '../../guards/guard.js';
import { doubleAt, doubleGuard, replacedMethodGuard } from '../../guards/patterns/doubles.js';
import { abstractPropertyGuard, doubledResults } from '../../guards/patterns/generated-doubles.js';
import { locate, type Call, type ClassInfo, type Method } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { doublesByFile, type Double } from '../../query/doubles/doubles.js';
import { literalsOf } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { doublesMadeBy, expectedResultGuards, MOCKERY_MAKERS } from './doubles.js';

/** Mockery is told of methods in lists, in the keys of arrays, and in chains such as `'getUser->getName'`. */

export const STUBBERS = ['shouldreceive', 'shouldnotreceive', 'allows', 'expects'];

const CHAIN = /^\w+(?:->\w+)+$/;

interface Stubs {
  /** Each replaces one method. */
  doubles: Double[];
  /** Those that Mockery makes for the steps of a chain. */
  links: Double[];
  /** The methods that are stubbed on a double of unknown class, by lower-case name. */
  loose: Map<string, Location>;
}

/** An array that a maker gets is a list of arguments for the constructor, unless it has keys. */
function chainsIn(literal: Literal, ofMaker: boolean): string[] {
  const texts = Array.isArray(literal) ? literal.map(([key, value]) => (ofMaker ? key : (key ?? value))) : [];
  if (!ofMaker && !Array.isArray(literal)) texts.push(literal);
  return texts.filter((text) => typeof text === 'string');
}

function isMaker({ facts: { form, name } }: Call): boolean {
  return MOCKERY_MAKERS.includes(form === 'function' ? `${shortName(name)}()` : name);
}

/** The classes of the double that the call makes or is made on; none where they are not known. */
function classesStubbedBy(call: Call, project: Project): ClassInfo[] {
  const doubles = doublesByFile(project).get(call.file) ?? [];
  const met = isMaker(call)
    ? doublesMadeBy(call, project)
    : doubles.filter((double) => isSetUpBy(double, call, project));
  return met.map((double) => double.class);
}

function isSetUpBy(double: Double, { file, facts }: Call, project: Project): boolean {
  return [...trailOf(double, project).calls].some((call) => call.file === file && call.facts.target === facts.target);
}

/** The classes that the methods are taken to give; none where that is not known of one. */
function resultsOf(methods: Method[], project: Project): ClassInfo[] {
  const results = methods.map((method) => {
    const declared = doubledResults(method, project);
    if (declared.length > 0) return declared;
    return project.typeOf(method.file, method.facts.returns).atoms.map((atom) => atom.class);
  });
  return results.some((classes) => classes.length === 0) ? [] : results.flat();
}

function followChain(chain: string, call: Call, start: ClassInfo[], stubs: Stubs, project: Project): void {
  const keys = chain.split('->').map(lower);
  let classes = start;
  for (const [position, key] of keys.entries()) {
    const declared = classes.flatMap((owner) => owner.findMethod(key) ?? []);
    if (declared.length === 0) cached(stubs.loose, key, () => locate(call));
    for (const owner of classes) stubs.doubles.push(doubleAt(call, owner, [key]));
    if (position === keys.length - 1) return;

    const methods = declared.length > 0 ? declared : (project.catalogue.methods.get(key) ?? []);
    for (const link of methods.flatMap((method) => doubledResults(method, project))) {
      stubs.links.push(doubleAt(call, link));
    }
    classes = [...new Set(resultsOf(methods, project))];
  }
}

const stubsOf = perProject((project) => {
  const stubs: Stubs = { doubles: [], links: [], loose: new Map() };
  const calls = callsNamed(project, ...STUBBERS, ...MOCKERY_MAKERS);
  const spelled = new Set<string>();
  for (const call of calls) {
    const chains = call.facts.literals?.flatMap((literal) => chainsIn(literal, isMaker(call))) ?? [];
    const classes = chains.length > 0 ? classesStubbedBy(call, project) : [];
    for (const chain of chains) {
      spelled.add(`${call.file.path} ${chain}`);
      followChain(chain, call, classes, stubs, project);
    }
  }

  // Expectations may also be built apart from the call that gets them.
  const firstCalls = new Map(calls.toReversed().map((call) => [call.file, call]));
  for (const [file, call] of firstCalls) {
    for (const [text] of literalsOf(file).strings) {
      if (CHAIN.test(text) && !spelled.has(`${file.path} ${text}`)) followChain(text, call, [], stubs, project);
    }
  }
  return stubs;
});

export const stubGuards: Guard[] = [
  doubleGuard((project) => stubsOf(project).doubles),
  replacedMethodGuard(
    perProject((project) => [...stubsOf(project).loose.keys()]),
    ({ owner, facts }, project) => (owner.facts.final ? [] : [stubsOf(project).loose.get(facts.key) ?? []].flat()),
  ),
  abstractPropertyGuard((owner, project) => stubsOf(project).links.filter((link) => link.class.is(owner))),
  ...expectedResultGuards((project) => stubsOf(project).links),
];
