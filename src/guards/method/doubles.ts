import { cached } from '../../base/maps.js';
import { ACCESSOR_PREFIX, lower, shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import { isInside } from '../../flow/scopes.js';
import {
  locate,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Method,
  type SourceFile,
} from '../../project/model.js';
import { doublesByClass, doublesByFile, type Double } from '../../query/doubles/doubles.js';
import { testFilesOf } from '../../query/doubles/passages.js';
import { ALL_CODE, type TestRun } from '../../query/doubles/test-run.js';
import { callsOn, stubsOn, testRunWith, trailInTest, trailOf, trailWithoutAnswer } from '../../query/doubles/trail.js';
import type { Trail } from '../../query/doubles/trail-search.js';
import { literalsOf } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { isMentionOfNamesake } from '../../query/receivers/other-meanings.js';
import { referencesOf } from '../../query/references.js';
import { certain, possible, suspected, type Evidence } from '../evidence.js';

/** Whether something replaces the method at run time. */

/** What decides which methods a double affects, where it cannot be followed. */
type Traits = Pick<Double, 'class' | 'location' | 'only' | 'runsRealMethods'>;

/**
 * A double answers calls and leaves properties uninitialised, so a call that it may get must stay a call. A stub with
 * one result is left to be judged with the property that would hold the result.
 */
export function findOverride(method: Method, project: Project): Evidence | undefined {
  const { final, visibility } = method.facts;
  if (final || visibility === 'private') return undefined;
  return (
    findBoundDouble(method, project) ??
    findCountingStub(method, project) ??
    findAskedDouble(method, project) ??
    findUnfollowedDouble(method, project) ??
    findStrayStub(method, project) ??
    findGeneratedOverride(method, project)
  );
}

/** The doubles of the method's class and of its descendants. */
export function doublesOf({ owner }: Pick<Method, 'owner'>, project: Project): Double[] {
  return owner.family.flatMap((member) => doublesByClass(project).get(member) ?? []);
}

/** Each stub of the method with a double that it is seen to be made on. */
export function stubsOf(method: Method, project: Project): { stub: Call; double: Double }[] {
  const { key } = method.facts;
  const stubs = project.catalogue.calls(key).filter(({ facts }) => facts.named === 'stub');
  if (stubs.length === 0) return [];
  const files = new Set(stubs.map(({ file }) => file));
  // A stub in any other file is a stray one.
  const isBeside = (double: Double): boolean => [...testFilesOf(double)].some((file) => files.has(file));
  return doublesOf(method, project)
    .filter(isBeside)
    .flatMap((double) => stubsOn(trailOf(double, project), key).map((stub) => ({ stub, double })));
}

function findCountingStub(method: Method, project: Project): Evidence | undefined {
  const { name, key } = method.facts;
  const fixed = stubsOf(method, project).filter(({ stub }) => !stub.facts.stub || key.startsWith('set'));
  const found =
    fixed.find(({ stub, double }) => stub.scope === double.scope) ??
    fixed.find(({ stub }) => !project.isWithdrawn(locate(stub)));
  if (!found) return undefined;
  const { stub, double } = found;
  const doubled = double.class.name;
  return stub.scope === double.scope
    ? certain('mocked', locate(stub), `stubs ${name}() on a ${doubled} in a way that no property can stand for.`)
    : possible('mocked', locate(stub), `stubs ${name}() on what may be a ${doubled}.`);
}

function findBoundDouble(method: Method, project: Project): Evidence | undefined {
  const bound = doublesOf(method, project).find(({ only }) => only?.includes(method.facts.key));
  if (!bound) return undefined;
  const message = `makes a test double of ${bound.class.name}, which replaces ${method.facts.name}().`;
  return certain('mocked', bound.location, message);
}

function findAskedDouble(method: Method, project: Project): Evidence | undefined {
  const { name } = method.facts;
  const doubles = doublesOf(method, project).filter(({ location }) => !project.isWithdrawn(location));
  const met = doubles.find((double) => isNamedBeside(double, method, project) || mayBeAsked(double, method, project));
  if (!met) return undefined;
  const steps = callsOn(trailWithoutAnswer(met, method.facts.key, project), method.facts.key)
    .slice(0, 1)
    .map(locate);
  const message = `makes a test double of ${met.class.name}, on which ${name}() may be called.`;
  return suspected('mocked', { location: met.location, certainty: 'possible', steps }, message);
}

export function hasProperties({ scope: { file } }: Double, project: Project): boolean {
  return project.frameworks.some((framework) => framework.doublesProperties?.({ file, by: 'a test double' }, project));
}

/** A subclass that the project generates, or a double that a dependency makes. */
function findUnfollowedDouble(method: Method, project: Project): Evidence | undefined {
  const matters = (flow: Flow): boolean => {
    const runsRealMethods = flow.by === 'generated code';
    if (!runsRealMethods && flow.file.origin === 'project') return false;
    const double = { ...flow, runsRealMethods };
    const { key } = method.facts;
    if (flow.only?.includes(key) || mustImplement(flow.class, key) || isNamedBeside(double, method, project)) {
      return true;
    }
    return !flow.only && fitsSomeCall(double, method, project);
  };
  const flow = project.observers.find('double', method.owner, matters);
  return (
    flow && suspected('mocked', flow, `makes ${flow.by} of ${flow.class.name}, which replaces ${method.facts.name}().`)
  );
}

/** Whether the double replaces the method, and either a call can meet it or it must implement the method. */
export function affects(double: Double, method: Method, project: Project, tagged: readonly ClassInfo[] = []): boolean {
  const { key } = method.facts;
  if (double.only?.includes(key) || mustImplement(double.class, key, tagged)) return true;
  return isNamedBeside(double, method, project) || mayBeAsked(double, method, project);
}

/** Whether the method is abstract in the class, and stands for a property that one of its ancestors would declare. */
export function mustImplement(doubled: ClassInfo, key: string, tagged: readonly ClassInfo[] = []): boolean {
  if (!doubled.findMethod(key)?.facts.abstract) return false;
  return [...doubled.ancestors].some((ancestor) => ancestor.methods.has(key) && !tagged.includes(ancestor));
}

/** A string or an array key in the test may be what a stub is made from. */
function isNamedBeside(double: Traits | Double, { facts: { key } }: Method, project: Project): boolean {
  const { path } = double.location;
  if (project.catalogue.findMention(key, (mention) => mention.location.path === path)) return true;
  return 'scope' in double && keysIn(double.scope.file).has(key);
}

const keysByFile = new WeakMap<SourceFile, Set<string>>();

function keysIn(file: SourceFile): Set<string> {
  return cached(keysByFile, file, () => new Set(literalsOf(file).keys.map(([key]) => lower(key))));
}

function mayBeAsked(double: Double, method: Method, project: Project): boolean {
  const isReplaced = !double.only || !!double.class.findMethod(method.facts.key)?.facts.abstract;
  return isReplaced && mayBeCalledOn(double, method, project);
}

/** Whether a call of the method may meet the double, and find no stub that gives it one result. */
export function mayBeCalledOn(double: Double, method: FunctionInfo, project: Project): boolean {
  const { key } = method.facts;
  if (!double.makers) return fitsSomeCall(double, method, project);
  const anywhere = trailWithoutAnswer(double, key, project);
  if (!meetsCall(anywhere, ALL_CODE, double, method, project)) return false;
  const testRun = testRunWith(double, project);
  if (!meetsCall(anywhere, testRun, double, method, project)) return false;
  if (!anywhere.isLost || testRun === ALL_CODE) return true;
  const inTest = trailInTest(double, key, project);
  return meetsCall(inTest, testRun, double, method, project) || inTest.isStatic;
}

function meetsCall(trail: Trail, testRun: TestRun, double: Double, method: FunctionInfo, project: Project): boolean {
  const { key } = method.facts;
  const isSeen = (): boolean =>
    callsOn(trail, key).some((call) => mayBeReceiver(double, call, project) && testRun.has(call.scope));
  if (trail.isLost) {
    const isRefused = !double.isGenerated && double.makers?.every((maker) => isRefusedBy(maker, key, project));
    if (isRefused) return isSeen();
    const traits = { ...double, runsRealMethods: trail.isPartial };
    return fitsSomeCall(traits, method, project, testRun) || isSeen() || isReadInTemplates(method, project);
  }
  // The test may get the double back by reflection.
  const isBeside = (call: Call): boolean => call.facts.named !== 'stub' && isInside(call.scope, double.scope);
  return isSeen() || project.unknownCalls(key).some(isBeside);
}

function isRefusedBy(maker: Call, key: string, project: Project): boolean {
  return project.frameworks.some((framework) => framework.refusesCall?.(maker, key, project));
}

export function isReadInTemplates({ facts: { key } }: FunctionInfo, project: Project): boolean {
  const { attributes, calls } = referencesOf(project);
  return (
    !key.startsWith('set') &&
    (calls.has(key) || [key, key.replace(ACCESSOR_PREFIX, '')].some((name) => attributes.get(name)))
  );
}

/** A trail does not tell a double from the array that holds it, nor from that array's other elements. */
function mayBeReceiver(double: Traits, call: Call, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  return unknown || missing || functions.some(({ owner }) => !owner || owner.overlaps(double.class));
}

function fitsSomeCall(double: Traits, method: FunctionInfo, project: Project, testRun = ALL_CODE): boolean {
  const mayBeMade = ({ facts, scope }: Call): boolean => facts.named !== 'stub' && testRun.has(scope);
  const fits = project.callsTo(method).some((call) => mayMeet(call, double, project) && mayBeMade(call));
  return fits || project.unknownCalls(method.facts.key).some(mayBeMade);
}

/** Whether the types allow the call to be made on the double. */
export function mayMeet({ file, facts, scope }: Call, double: Traits, project: Project): boolean {
  // In a full double, no real method runs but a constructor and those that cannot be replaced.
  const { visibility, final, name } = scope.facts;
  const isReplaceable = visibility === 'public' && !final && !name.startsWith('__');
  if (facts.own !== undefined && isReplaceable && !double.runsRealMethods && !double.only) return false;
  return project.typeOf(file, facts.target).atoms.some((atom) => !atom.exact && atom.class.overlaps(double.class));
}

/** A stub on an object that no known double is seen to be. */
function findStrayStub(method: Method, project: Project): Evidence | undefined {
  const { owner, facts } = method;
  const calls = [...project.callsTo(method), ...(owner.facts.final ? [] : project.unknownCalls(facts.key))];
  const stubs = calls.filter((call) => call.facts.named === 'stub' && !project.isWithdrawn(locate(call)));
  const stub = stubs.find((call) => !isOnKnownDouble(call, project));
  return stub && possible('mocked', locate(stub), `stubs ${facts.name}() on what may be a ${owner.name}.`);
}

function isOnKnownDouble(stub: Call, project: Project): boolean {
  const doubles = doublesByFile(project).get(stub.file) ?? [];
  return doubles.some((double) => double.class.findMethod(stub.facts.name) && trailOf(double, project).calls.has(stub));
}

function findGeneratedOverride(method: Method, project: Project): Evidence | undefined {
  const { owner, facts } = method;
  if (owner.facts.final) return undefined;
  const mention = project.catalogue.findMention(
    facts.key,
    ({ kind }, file) =>
      (kind === 'declaration' && !isMentionOfNamesake(file, method, project)) ||
      (kind === 'unparsed' && mayExtend(file, owner)),
  );
  if (!mention) return undefined;
  const reason = mention.kind === 'unparsed' ? 'unparsed-file' : 'generated-override';
  return possible(reason, mention.location, `may declare an override of ${facts.name}().`);
}

function mayExtend(unparsed: SourceFile, owner: ClassInfo): boolean {
  const words = unparsed.mentions.map(([, word]) => lower(word));
  return words.includes(lower(shortName(owner.name))) && (words.includes('extends') || words.includes('implements'));
}
