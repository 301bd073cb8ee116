import { cached } from '../../base/maps.js';
import { exactly } from '../../base/word-tables.js';
import { UNKNOWN, type Literal } from '../../facts/facts.js';
import { lower } from '../../facts/type-ref.js';
import { callsOrStubs } from '../../guards/patterns/stubs.js';
import { unpassedTerm, type Call, type SourceFile } from '../../project/model.js';
import { callsNamed, hasCall } from '../../query/calls.js';
import { testFilesOf } from '../../query/doubles/test-files.js';
import { classNamesIn } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { STUBBERS } from './chains.js';

/** A mock throws on a call that it was not told to expect, so a test that passes makes none. */

const LOOSENERS = ['shouldignoremissing', 'makepartial', 'shoulddefermissing'];
const LOOSENER = exactly(LOOSENERS.join(' '));
const REFUSAL = /(?:BadMethodCall|NoMatchingExpectation)Exception$/;

export function refusesCall(maker: Call, key: string, project: Project): boolean {
  if (!isStrictMaker(maker) || isSetUpElsewhere(project)) return false;
  const users = project.callsTo(maker.scope).map(({ file }) => file);
  return [...testFilesOf(maker), ...users].every((file) => {
    const expected = cached(expectations, file, () => ({ keys: expectedIn(file) })).keys;
    return expected !== undefined && !expected.has(key) && !callsOrStubs(file, key);
  });
}

function isStrictMaker({ file, facts: { name, target, args } }: Call): boolean {
  const maker = file.term(target);
  const isMockery = maker[0] === 'className' && maker[1] === 'Mockery';
  return isMockery && name === 'mock' && file.kindOf(args[0] ?? UNKNOWN) === 'className';
}

/** Whether a helper loosens the mock that it is given, or tells it of methods that it does not spell. */
const isSetUpElsewhere = perProject((project) => {
  const vague = callsNamed(project, 'shouldreceive', 'allows').filter((call) => !namesIn(call));
  return [...callsNamed(project, ...LOOSENERS), ...vague].some(isOnParameter);
});

function isOnParameter({ file, facts }: Call): boolean {
  return unpassedTerm(file, facts.target)[0] === 'parameter';
}

const expectations = new WeakMap<SourceFile, { keys: Set<string> | undefined }>();

/** The lower-case names that the file lists for its mocks; undefined where any call may pass. */
function expectedIn(file: SourceFile): Set<string> | undefined {
  if (hasCall(file, LOOSENER) || classNamesIn(file).some((name) => REFUSAL.test(name))) return undefined;
  const setUps = file.calls.filter(({ facts }) => facts.name === 'mock' || STUBBERS.includes(facts.name));
  const names = setUps.map(namesIn);
  return names.every((found) => found !== undefined) ? new Set(names.flat()) : undefined;
}

function namesIn({ facts: { name, args, literals } }: Call): string[] | undefined {
  const texts = args.flatMap((_, position) => textsOf(literals?.[position] ?? null, name === 'mock'));
  const isSpelt = texts.every((text): text is string => typeof text === 'string' && !text.includes('*'));
  return isSpelt ? texts.flatMap((text) => lower(text).split(/\W+/)) : undefined;
}

/** A list without keys holds the constructor's arguments for a maker, and names for any other call. */
function textsOf(literal: Literal, ofMaker: boolean): Literal[] {
  if (!Array.isArray(literal)) return typeof literal === 'object' && literal !== null ? [] : [literal];
  return literal.flatMap(([key, value]) => key ?? (ofMaker ? [] : [value]));
}
