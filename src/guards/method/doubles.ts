import { cached } from '../../base/maps.js';
import { ACCESSOR_PREFIX, lower } from '../../facts/type-ref.js';
import {
  isWrite,
  locate,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Method,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import { isInside } from '../../project/scopes.js';
import { doublesByClass, doublesByFile, isBuilt, isOwnCode, type Double } from '../../query/doubles/doubles.js';
import type { Trail } from '../../query/doubles/follower.js';
import { keepsRealMethods } from '../../query/doubles/running-code.js';
import { testFilesOf } from '../../query/doubles/test-files.js';
import { ALL_CODE, type TestRun } from '../../query/doubles/test-run.js';
import { callsOn, isLostIn, stubsOn, testRunWith, trailOf, trailWithoutAnswer } from '../../query/doubles/trail.js';
import { literalsOf } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { referencesOf } from '../../query/references.js';
import { certain, possible, suspected, type Evidence } from '../evidence.js';
import { evaluatedOverrides, generatedOverrides, vendorOverrides } from './overrides.js';

/** Whether a test double replaces the method at run time. */

/** What decides which methods a double affects, where it cannot be followed. */
type Traits = Pick<Double, 'class' | 'location' | 'only' | 'runsRealMethods'>;

/**
 * A double answers calls and leaves properties uninitialised, so a call that it may get must stay a call. A stub with
 * one result is left to be judged with the property that would hold the result.
 */
export function* overridesOf(method: Method, project: Project): Generator<Evidence> {
  const { final, visibility } = method.facts;
  if (visibility === 'private') return;
  for (const find of final
    ? []
    : [
        boundDoubles,
        countingStubs,
        askedDoubles,
        unfollowedDoubles,
        strayStubs,
        generatedOverrides,
        evaluatedOverrides,
        vendorOverrides,
      ]) {
    yield* find(method, project);
  }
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

function countingStubs(method: Method, project: Project): Evidence[] {
  const { name, key } = method.facts;
  const fixed = stubsOf(method, project).filter(({ stub }) => !stub.facts.stub || key.startsWith('set'));
  const own = fixed.filter(({ stub, double }) => stub.scope === double.scope);
  const others = fixed.filter(({ stub }) => !own.some((found) => found.stub === stub));
  return [
    ...own.map(({ stub, double }) =>
      certain(
        'mocked',
        locate(stub),
        `stubs ${name}() on a ${double.class.name} in a way that no property can stand for.`,
      ),
    ),
    ...others.map(({ stub, double }) =>
      possible('mocked', locate(stub), `stubs ${name}() on what may be a ${double.class.name}.`),
    ),
  ];
}

function boundDoubles(method: Method, project: Project): Evidence[] {
  const { key, name } = method.facts;
  return doublesOf(method, project)
    .filter(({ only }) => only?.includes(key))
    .map((bound) =>
      certain('mocked', bound.location, `makes a test double of ${bound.class.name}, which replaces ${name}().`),
    );
}

function* askedDoubles(method: Method, project: Project): Generator<Evidence> {
  for (const double of doublesOf(method, project)) {
    const isAsked = (): boolean => !answersLikeField(double, method, project) && mayBeAsked(double, method, project);
    if (isNamedBeside(double, method, project) || isAsked()) yield askedOn(double, method, project);
  }
}

export function askedOn(double: Double, { facts: { key, name } }: Method, project: Project): Evidence {
  const steps = callsOn(trailWithoutAnswer(double, key, project), key)
    .slice(0, 1)
    .map(locate);
  const message = `makes a test double of ${double.class.name}, on which ${name}() may be called.`;
  return suspected('mocked', { location: double.location, certainty: 'possible', steps }, message);
}

/**
 * Whether the getter without a stub gives the kind of value that its field starts with, on a double that runs no code which writes it.
 * Such a call is left to be judged with the property.
 */
export function answersLikeField(double: Double, { facts: { key } }: Method, project: Project): boolean {
  const getter = double.class.findMethod(key);
  const name = key.startsWith('set') ? undefined : getter?.facts.accessor?.body?.plain;
  const field = name === undefined ? undefined : getter?.owner.findField(name);
  const makers = firstMakersOf(double);
  if (!getter || !field || makers.length === 0 || field.facts.visibility === 'public' || field.facts.promoted) {
    return false;
  }
  const hasFinalMethod = ({ methods }: ClassInfo): boolean => [...methods.values()].some(({ facts }) => facts.final);
  if (keepsRealMethods(double, project) || isBuilt(double, project)) return false;
  if ([...double.class.ancestors].some(hasFinalMethod)) return false;
  if ((double.class.findField(field.facts.name) ?? field) !== field) return false;
  const { default: initial, type } = field.facts;
  const term = initial && field.file.term(initial.value);
  const start = term?.[0] === 'type' ? term[1].join() : (term?.[0] ?? (!type && 'null'));
  const isSafe = (use: Use): boolean =>
    use.facts.own ? use.scope.facts.key !== '__clone' || !isWrite(use) : use.facts.access === 'read';
  return (
    makers.every(
      (maker) =>
        maker && project.frameworks.some((framework) => framework.defaultAnswer?.(maker, getter, project) === start),
    ) && project.usesOf(field).every(isSafe)
  );
}

/** A double that another makes is of the same library. */
function firstMakersOf(double: Double): (Call | undefined)[] {
  const lineage = new Set([double]);
  for (const { parents = [] } of lineage) for (const parent of parents) lineage.add(parent);
  return [...lineage].filter(({ isGenerated }) => !isGenerated).map(({ makers }) => makers?.[0]);
}

export function hasProperties({ scope: { file } }: Double, project: Project): boolean {
  return project.frameworks.some((framework) => framework.doublesProperties?.({ file, by: 'a test double' }, project));
}

/** A subclass that the project generates, or a double that a dependency makes. */
function* unfollowedDoubles(method: Method, project: Project): Generator<Evidence> {
  const { key, name } = method.facts;
  for (const flow of project.observers.all('double', method.owner)) {
    const runsRealMethods = flow.by === 'generated code';
    if (!runsRealMethods && flow.file.origin === 'project' && !flow.isRemote) continue;
    if (flow.maker && isOwnCode(flow.maker, project)) continue;
    const double = { ...flow, runsRealMethods };
    const isNeeded =
      flow.only?.includes(key) || mustImplement(flow.class, key) || isNamedBeside(double, method, project);
    if (!isNeeded && (flow.only || !fitsSomeCall(double, method, project))) continue;
    yield suspected('mocked', flow, `may make ${flow.by} of ${flow.class.name}, which replaces ${name}().`);
  }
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
  // Each step is narrower and costlier than the one before.
  const trail = trailWithoutAnswer(double, key, project);
  if (!meetsCall(trail, ALL_CODE, double, method, project)) return false;
  const testRun = testRunWith(double, project);
  if (!meetsCall(trail, testRun, double, method, project)) return false;
  return (
    testRun === ALL_CODE ||
    meetsCall(trailWithoutAnswer(double, key, project, testRun), testRun, double, method, project)
  );
}

function meetsCall(trail: Trail, testRun: TestRun, double: Double, method: FunctionInfo, project: Project): boolean {
  const { key } = method.facts;
  const isSeen = (): boolean => callsOn(trail, key).some((call) => testRun.has(call.scope));
  if (isLostIn(trail, testRun)) {
    const isRefused = !double.isGenerated && double.makers?.every((maker) => isRefusedBy(maker, key, project));
    if (isRefused) return isSeen();
    const traits = { ...double, runsRealMethods: trail.isPartial };
    return (
      fitsSomeCall(traits, method, project, testRun) ||
      isSeen() ||
      (testRun.mayRender() && isReadInTemplates(method, project))
    );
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
function strayStubs(method: Method, project: Project): Evidence[] {
  const { owner, facts } = method;
  const calls = [...project.callsTo(method), ...(owner.facts.final ? [] : project.unknownCalls(facts.key))];
  return calls
    .filter((call) => call.facts.named === 'stub' && !isOnKnownDouble(call, project))
    .map((stub) => possible('mocked', locate(stub), `stubs ${facts.name}() on what may be a ${owner.name}.`));
}

function isOnKnownDouble(stub: Call, project: Project): boolean {
  const doubles = doublesByFile(project).get(stub.file) ?? [];
  return doubles.some((double) => double.class.findMethod(stub.facts.name) && trailOf(double, project).calls.has(stub));
}
