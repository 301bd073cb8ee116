import { cached } from '../../base/maps.js';
import { UNKNOWN } from '../../facts/facts.js';
import type { Token } from '../../graph/core/tokens.js';
import { callsIn, usesIn, type Call, type ClassInfo, type FunctionInfo, type Use } from '../../project/model.js';
import { closuresIn } from '../../project/scopes.js';
import { classesOf, isOpen, type Type } from '../../types/type.js';
import { valueOfCall } from '../calls.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { instancesOf, isMadeUnseen } from '../receivers/makers.js';
import { chainBefore } from './chains.js';
import { doublesByFile, type Double } from './doubles.js';
import { isTestCase, testUses } from './test-files.js';

/** A test that may run more functions than this is taken to run all. */
const MOST_FUNCTIONS = 2000;

/** What running a function adds. Many tests run the same functions, so each is looked at once. */
export interface Effects {
  callees: Set<FunctionInfo>;
  instances: Set<ClassInfo>;
  /** It makes an object of a class that it does not name. */
  makesUnnamed: boolean;
}

export interface RunningCode extends Omit<Effects, 'callees'> {
  functions: Set<FunctionInfo>;
}

export const MAKES_ANY_OBJECT = /^(?:newinstance\w*|newlazy\w+|unserialize)$/;

/** What may run from some functions on, in the project and in its dependencies. */
export function codeRunBy(roots: readonly FunctionInfo[], project: Project): RunningCode | undefined {
  const isDriven = roots.some((root) => buildsOnLibrary(root, 'setup', project));
  const effects = (scope: FunctionInfo): Effects =>
    isDriven ? { ...effectsOf(scope, project), makesUnnamed: true } : effectsOf(scope, project);
  return spreadRun(roots, effects, runImplicitly, project);
}

/** A library's base class may make objects of its own, and start the application. An empty key stands for any method. */
export function buildsOnLibrary({ owner }: FunctionInfo, key: string, project: Project): boolean {
  return [...(owner?.relatives ?? [])].some((relative) => isLibrarys(relative) && !isInert(relative, key, project));
}

export function isLibrarys({ missing, file }: ClassInfo): boolean {
  return missing || file.origin === 'vendor';
}

/**
 * Rapid type analysis over the call graph: from some functions on, a method may run once it is called and its class has
 * an object. Nothing where they are too many, or the effects of one are not known.
 */
export function spreadRun(
  roots: readonly FunctionInfo[],
  findEffects: (scope: FunctionInfo) => Effects | undefined,
  findImplicit: (instance: ClassInfo) => FunctionInfo[],
  project: Project,
): RunningCode | undefined {
  const functions = new Set(roots);
  const instances = new Set<ClassInfo>();
  const live = new Set<ClassInfo>();
  const waiting = new Map<ClassInfo, Set<FunctionInfo>>();
  let makesUnnamed = false;
  const run = (callee: FunctionInfo): void => void functions.add(callee);
  const make = (instance: ClassInfo): void => {
    if (instances.size === instances.add(instance).size) return;
    findImplicit(instance).forEach(run);
    for (const ancestor of instance.ancestors) {
      if (live.size < live.add(ancestor).size) waiting.get(ancestor)?.forEach(run);
    }
  };
  const call = (callee: FunctionInfo): void => {
    const { owner, facts } = callee;
    if (owner && (owner.facts.form === 'enum' || (makesUnnamed && mayBeMadeUnnamed(owner, project)))) make(owner);
    // These run on a double too.
    const isFixed = facts.static || facts.final || facts.visibility === 'private';
    if (!owner || facts.form !== 'method' || isFixed || live.has(owner)) run(callee);
    else cached(waiting, owner, () => new Set<FunctionInfo>()).add(callee);
  };
  for (const { owner } of roots) if (owner) make(owner);
  for (const scope of functions) {
    const effects = findEffects(scope);
    if (!effects || functions.size > MOST_FUNCTIONS) return undefined;
    effects.instances.forEach(make);
    if (effects.makesUnnamed && !makesUnnamed) {
      makesUnnamed = true;
      for (const callees of [...waiting.values()]) callees.forEach(call);
    }
    effects.callees.forEach(call);
  }
  return { functions, instances, makesUnnamed };
}

const known = perProject(() => new Map<FunctionInfo, Effects>());

function effectsOf(scope: FunctionInfo, project: Project): Effects {
  return cached(known(project), scope, () => {
    const { callGraph } = project;
    const sites = callGraph.sitesIn(scope).filter(({ call }) => call?.facts.named !== 'stub');
    const calls = callsIn(scope).filter((call) => call.scope === scope);
    const makers = calls.filter(({ facts }) => facts.form === 'new');
    const chosen = makers
      .filter((call) => !classesMadeBy(call, project))
      .flatMap(({ file, facts }) => project.graph.tokensAt(file, facts.result ?? UNKNOWN));
    const given = scope.file.origin === 'project' ? calls.flatMap((call) => givenByLibrary(call, project)) : [];
    const doubles = (doublesByFile(project).get(scope.file) ?? []).filter((double) => double.scope === scope);
    const made = makers.flatMap((call) => classesMadeBy(call, project) ?? []);
    return {
      callees: new Set([...sites.flatMap((site) => callGraph.calleesOf(site)), ...closuresIn(scope)]),
      instances: new Set([
        ...made,
        ...[...chosen, ...given].flatMap(classesOfToken),
        ...usesIn(scope).flatMap((use) => (use.facts.static ? storedIn(use, project) : [])),
        ...doubles.filter((double) => keepsRealMethods(double, project)).map((double) => double.class),
      ]),
      makesUnnamed:
        made.some((owner) => isApplication(owner, project)) ||
        given.some(({ isOwn, form }) => isOwn || form === 'opaque' || form === 'unnamed') ||
        chosen.some(({ class: owner, choice }) => !owner && (!choice || !!choice.blindAt)) ||
        calls.some(({ facts }) => MAKES_ANY_OBJECT.test(facts.name)),
    };
  });
}

/** The classes that a `new` or a static call spells. */
export function classesMadeBy(
  { file, facts, scope: { owner } }: Call,
  { hierarchy }: Project,
): ClassInfo[] | undefined {
  if (facts.keyword) return facts.keyword === 'parent' ? owner?.parent && [owner.parent] : owner?.family;
  const term = file.term(facts.target);
  return term[0] === 'className' ? [hierarchy.resolve(term[1], file)] : undefined;
}

/** A container or a repository may make an object of the project's, and with it those that it needs. */
function givenByLibrary(call: Call, project: Project): Token[] {
  const { file, facts } = call;
  const { libraries } = project.graph.machinery;
  const isStubbing = (link: Call): boolean => libraries.models.boundaryByName(link.facts.name)?.role === 'ignores';
  if (facts.named || facts.form === 'new' || [call, ...chainBefore(call)].some(isStubbing)) return [];
  const { functions, unknown, missing } = project.targetsOf(call);
  const mayMake = ({ file: { origin }, owner }: FunctionInfo): boolean =>
    origin === 'vendor' && !(owner && isInert(owner, facts.name, project));
  const isUnread = (missing && !isTestCase(call.scope.owner)) || (unknown && functions.length === 0);
  const value = isUnread || functions.some(mayMake) ? valueOfCall(call) : undefined;
  const mayBeOwn = (type: Type): boolean =>
    isOpen(type) ||
    type.atoms.some((atom) => atom.class.family.some(({ inProject }) => inProject)) ||
    (!!type.element && mayBeOwn(type.element));
  return value === undefined || !mayBeOwn(project.typeOf(file, value)) ? [] : project.graph.tokensAt(file, value);
}

function isApplication({ ancestors }: ClassInfo, { frameworks }: Project): boolean {
  return frameworks.some(({ hosts }) => [...ancestors].some(({ name }) => hosts?.test(name)));
}

export function isInert({ name }: ClassInfo, key: string, { frameworks }: Project): boolean {
  return frameworks.some(({ inertCalls }) => inertCalls?.test(`${name}::${key}`));
}

function classesOfToken({ class: owner, exact, choice }: Token): ClassInfo[] {
  if (owner) return exact ? [owner] : owner.family;
  return choice && !choice.blindAt ? [...choice.classes()] : [];
}

/** An object in a static property may have been made before the test. */
export function storedIn(use: Use, project: Project): ClassInfo[] {
  const classesIn = ({ atoms, element }: Type): ClassInfo[] => [
    ...atoms.flatMap(classesOf),
    ...(element ? classesIn(element) : []),
  ];
  return (project.fieldsOf(use) ?? []).flatMap((field) => classesIn(project.fieldType(field)));
}

export function keepsRealMethods(double: Double, project: Project): boolean {
  return !!double.only || testUses('keepsMethods', double, project);
}

const implicit = new WeakMap<ClassInfo, FunctionInfo[]>();

/** PHP calls hooks and magic methods, and a library the methods that it declares. */
export function runImplicitly(instance: ClassInfo): FunctionInfo[] {
  return cached(implicit, instance, () => {
    const ancestors = [...instance.ancestors];
    const isPromised = (key: string): boolean =>
      ancestors.some(
        ({ inProject, missing, methods }) => !inProject && (methods.has(key) || (missing && !isTestCase(instance))),
      );
    const isImplicit = ({ facts: { form, key, visibility } }: FunctionInfo): boolean =>
      form === 'hook' || (form === 'method' && (key.startsWith('__') || (visibility !== 'private' && isPromised(key))));
    return ancestors
      .filter(({ inProject }) => inProject)
      .flatMap((ancestor) => ancestor.file.functions.filter((own) => own.owner === ancestor && isImplicit(own)));
  });
}

const madeUnnamed = perProject(() => new Map<ClassInfo, boolean>());

function mayBeMadeUnnamed(owner: ClassInfo, project: Project): boolean {
  const isMade = (member: ClassInfo): boolean => !isTestCase(member) && isMadeUnseen(member, project);
  return cached(madeUnnamed(project), owner, () => owner.inProject && instancesOf(owner).some(isMade));
}
