import { traceAt } from '../../base/trace.js';
import { fatal, possible, traced, type Evidence } from '../../guards/evidence.js';
import {
  answersLikeField,
  askedOn,
  doublesOf,
  hasProperties,
  isReadInTemplates,
  mayBeCalledOn,
  stubsOf,
} from '../../guards/method/doubles.js';
import { locate, type Call, type ClassInfo, type Method, type Use } from '../../project/model.js';
import type { Double } from '../../query/doubles/doubles.js';
import { callsOn, isLostInTest, stubsOn, testRunWith, trailInTest } from '../../query/doubles/trail.js';
import type { HookStub, Project } from '../../query/project.js';
import { isProven } from '../../types/proof/proof.js';
import { isHook, type PlannedProperty, type PropertySite } from '../declarations/planned-property.js';
import { hasScalar, resultType } from '../typing/property-type.js';

/** Whether the stubs of a getter, each of which gives it one result, can give that to the property. */

/** A stub with one of the doubles that it is made on. */
export interface Stubbing {
  stub: Call;
  double: Double;
}

export function stubbingsOf(getters: readonly Method[], project: Project): Stubbing[] {
  return getters.flatMap((getter) => stubsOf(getter, project));
}

/** The declarations that an object of the class has or fulfils, from the most general down. */
function sitesOn(doubled: ClassInfo, { sites }: PlannedProperty): PropertySite[] {
  return sites.filter(({ owner }) => doubled.is(owner));
}

function hasHook({ getter, setter, field }: PropertySite): boolean {
  return isHook(getter) || isHook(setter) || field?.facts.hooks !== undefined;
}

/** A double that replaces hooks loses an assignment, and any other runs the real hooks. */
export function isAssignable({ class: doubled }: Double, property: PlannedProperty): boolean {
  const sites = sitesOn(doubled, property);
  return sites.some(({ root, writable }) => root && writable === 'public') && !sites.some(hasHook);
}

/** `private(set)` makes a property final, and so keeps its hooks real. */
export function hookStubFor(
  { stub, double }: Stubbing,
  property: PlannedProperty,
  project: Project,
): HookStub | undefined {
  const sites = sitesOn(double.class, property);
  const isAbstract = sites.some(({ isTag }) => !isTag) && sites.every(({ root, getter }) => !root && !isHook(getter));
  const hasGetHook = isAbstract || sites.some(({ getter }) => isHook(getter));
  if (!hasGetHook || sites.some(({ writable }) => writable === 'private') || !hasProperties(double, project)) {
    return undefined;
  }
  return project.frameworks.flatMap((framework) => framework.stubOfHook?.(stub, property.name, project) ?? [])[0];
}

/** Why stubs of the getters must stay. Synonyms would share one property for their two results. */
export function* fixedStubs(
  getters: readonly Method[],
  synonyms: readonly Method[],
  property: PlannedProperty,
  project: Project,
): Generator<Evidence> {
  for (const getter of [...getters, ...synonyms]) {
    for (const double of doublesOf(getter, project)) {
      const differs = answersLikeField(double, getter, project) && !keepsStart(double, property, project);
      if (differs && mayBeCalledOn(double, getter, project)) yield askedOn(double, getter, project);
    }
    for (const stubbing of stubsOf(getter, project)) {
      const { stub, double } = stubbing;
      const stubs = `stubs ${getter.facts.name}()`;
      const isSettable = isAssignable(double, property) || hookStubFor(stubbing, property, project) !== undefined;
      if (!isSettable || synonyms.includes(getter)) {
        const trace = traceAt(locate(stub), stub.scope === double.scope ? 'certain' : 'possible');
        yield fatal(traced('mocked', trace, (would) => `${stubs}, and the double ${would} take no $${property.name}.`));
      }

      const doubt = findDoubt(stubbing, getter, getters, property, project);
      if (doubt) yield possible('mocked', locate(stub), `${stubs}, ${doubt}.`);
    }
  }
}

const EMPTY_VALUE = /^(?:null|false|0(?:\.0*)?|''|""|\[\]|array\(\))$/i;

/** Whether the property starts empty as its field does, and no library that gets the double may write it. */
function keepsStart(double: Double, property: PlannedProperty, project: Project): boolean {
  const sites = sitesOn(double.class, property);
  const site = sites.findLast(({ field }) => field);
  if (!site?.field || site.dropsNull || site.isDeclaredElsewhere || sites.some(hasHook)) return false;
  if (!site.field.facts.default && !site.addsNull && site.type && isProven(site.type)) return false;
  const { file, facts } = site.field;
  const start = facts.default && project.input.source(file.path).slice(facts.default.start, facts.default.end);
  if (start && !EMPTY_VALUE.test(start)) return false;
  if (site.writable !== 'public') return true;
  const testRun = testRunWith(double, project);
  return !!trailInTest(double, project).losses?.every((loss) => loss.way === 'result' || !testRun.suffers(loss));
}

function findDoubt(
  stubbing: Stubbing,
  getter: Method,
  getters: readonly Method[],
  property: PlannedProperty,
  project: Project,
): string | undefined {
  if (!fitsProperty(stubbing, getter, property, project)) return `and its result may not fit $${property.name}`;
  if (mayShareCall(stubbing.double, getter, getters, project)) return 'which may be called with that of another class';
  const isRendered =
    isReadInTemplates(getter, project) &&
    isLostInTest(stubbing.double, project) &&
    testRunWith(stubbing.double, project).mayRender();
  if (isRendered) return 'on a double that a template may read';
  if (!isAssignable(stubbing.double, property)) return undefined;
  if (mayBeRepeated(stubbing, project)) return 'and may do so twice on one double';
  return mayUseStorage(stubbing.double, property, project) ? 'on a double whose own code may use the field' : undefined;
}

function fitsProperty(
  { stub: { file, facts }, double }: Stubbing,
  getter: Method,
  property: PlannedProperty,
  { proof }: Project,
): boolean {
  const type = sitesOn(double.class, property).at(-1)?.type;
  if (!type || !isProven(type) || !facts.stub) return true;
  const given = proof.of(file, facts.stub.value);
  if (isProven(given)) return proof.fits(given, type);
  // The double's method holds its result to the declared type, and may convert a scalar on the way.
  const declared = resultType(getter);
  return !!declared && proof.fits(declared, type) && !(file.facts.strictTypes && hasScalar(type));
}

/** Such a call may be rewritten for the other class, whatever becomes of the stub. */
function mayShareCall(double: Double, getter: Method, getters: readonly Method[], project: Project): boolean {
  const { key } = getter.facts;
  const fitting = isLostInTest(double, project) ? [...project.callsTo(getter), ...project.unknownCalls(key)] : [];
  return [...callsOn(trailInTest(double, project), key), ...fitting].some((call) => {
    if (call.facts.named || !testRunWith(double, project).has(call.scope)) return false;
    const { functions, unknown } = project.targetsOf(call);
    return unknown || functions.some((target) => !getters.some((member) => member === target));
  });
}

/** Of two stubs the first answers, and of two assignments the last. Each test method gets its doubles anew. */
function mayBeRepeated({ stub, double }: Stubbing, project: Project): boolean {
  const others = stubsOn(trailInTest(double, project), stub.facts.name).filter((other) => other !== stub);
  const isInLoop = stub.file.kindOf(stub.facts.target) === 'union' && stub.scope.facts.form !== 'script';
  if (isInLoop) return true;
  if (stub.scope === double.scope) return others.length > 0;
  const isOwnTest = ({ scope }: Call): boolean => scope.facts.key.startsWith('test') && scope !== double.scope;
  return !isOwnTest(stub) || others.some((other) => other.scope === stub.scope || !isOwnTest(other));
}

/** Real code that reads or writes the field on the double today has nothing to do with the stub's result. */
function mayUseStorage(double: Double, property: PlannedProperty, project: Project): boolean {
  const { uses, isPartial } = trailInTest(double, project);
  const isLost = isLostInTest(double, project);
  const roots = sitesOn(double.class, property).flatMap(({ root }) => root ?? []);
  const fieldUses = roots.flatMap((root) => project.usesOf(root));
  const mayRun = ({ facts, scope }: Use): boolean => !facts.own || !!scope.facts.final;
  const meets = (use: Use): boolean => uses.has(use) || (isLost && mayRun(use));
  return (
    isPartial || fieldUses.some((use) => meets(use) && (use.facts.own || testRunWith(double, project).has(use.scope)))
  );
}
