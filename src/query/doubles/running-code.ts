import { cached } from '../../base/maps.js';
import { UNKNOWN } from '../../facts/facts.js';
import type { Token } from '../../graph/core/tokens.js';
import { callsIn, usesIn, type ClassInfo, type FunctionInfo, type Use } from '../../project/model.js';
import { closuresIn } from '../../project/scopes.js';
import { classesOf, type Type } from '../../types/type.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { instancesOf, isMadeUnseen } from '../receivers/makers.js';
import { doublesByFile, type Double } from './doubles.js';
import { isTestCase, testUses } from './test-files.js';

/** A test that may run more functions than this is taken to run all. */
const MOST_FUNCTIONS = 2000;

/** What running a function adds. Many tests run the same functions, so each is looked at once. */
interface Effects {
  callees: Set<FunctionInfo>;
  instances: Set<ClassInfo>;
  /** It makes an object of a class that it does not name. */
  makesUnnamed: boolean;
}

const MAKES_ANY_OBJECT = /^(?:newinstance\w*|newlazy\w+|unserialize)$/;

/**
 * Rapid type analysis over the call graph: from some functions on, a method may run once it is called and its class has
 * an object. Nothing where they are too many.
 */
export function codeRunBy(roots: readonly FunctionInfo[], project: Project): ReadonlySet<FunctionInfo> | undefined {
  const functions = new Set(roots);
  const instances = new Set<ClassInfo>();
  const live = new Set<ClassInfo>();
  const waiting = new Map<ClassInfo, Set<FunctionInfo>>();
  let makesUnnamed = false;
  const run = (callee: FunctionInfo): void => void functions.add(callee);
  const make = (instance: ClassInfo): void => {
    if (instances.size === instances.add(instance).size) return;
    runImplicitly(instance).forEach(run);
    for (const ancestor of instance.ancestors) {
      if (live.size < live.add(ancestor).size) waiting.get(ancestor)?.forEach(run);
    }
  };
  const call = (callee: FunctionInfo): void => {
    const { owner, facts } = callee;
    if (owner && makesUnnamed && mayBeMadeUnnamed(owner, project)) make(owner);
    if (!owner || facts.form !== 'method' || facts.static || live.has(owner)) run(callee);
    else cached(waiting, owner, () => new Set<FunctionInfo>()).add(callee);
  };
  for (const { owner } of roots) if (owner) make(owner);
  for (const scope of functions) {
    if (functions.size > MOST_FUNCTIONS) return undefined;
    const effects = effectsOf(scope, project);
    effects.instances.forEach(make);
    if (effects.makesUnnamed && !makesUnnamed) {
      makesUnnamed = true;
      for (const callees of [...waiting.values()]) callees.forEach(call);
    }
    effects.callees.forEach(call);
  }
  return functions;
}

const known = perProject(() => new Map<FunctionInfo, Effects>());

function effectsOf(scope: FunctionInfo, project: Project): Effects {
  return cached(known(project), scope, () => {
    const { callGraph } = project;
    const sites = callGraph.sitesIn(scope).filter(({ call }) => call?.facts.named !== 'stub');
    const calls = callsIn(scope).filter((call) => call.scope === scope);
    const makers = calls.filter(({ facts }) => (facts.form === 'new' || facts.form === 'static') && !facts.keyword);
    const named = makers.flatMap(({ file, facts }) =>
      [facts.target, facts.result ?? UNKNOWN].flatMap((value) => project.graph.tokensAt(file, value)),
    );
    const doubles = (doublesByFile(project).get(scope.file) ?? []).filter((double) => double.scope === scope);
    return {
      callees: new Set([...sites.flatMap((site) => callGraph.calleesOf(site)), ...closuresIn(scope)]),
      instances: new Set([
        ...named.flatMap(classesOfToken),
        ...usesIn(scope).flatMap((use) => (use.facts.static ? storedIn(use, project) : [])),
        ...doubles.filter((double) => keepsRealMethods(double, project)).map((double) => double.class),
      ]),
      makesUnnamed:
        named.some(({ class: owner, choice }) => !owner && (!choice || !!choice.blindAt)) ||
        calls.some(({ facts }) => MAKES_ANY_OBJECT.test(facts.name)),
    };
  });
}

function classesOfToken({ class: owner, exact, choice }: Token): ClassInfo[] {
  if (owner) return exact ? [owner] : owner.family;
  return choice && !choice.blindAt ? [...choice.classes()] : [];
}

/** An object in a static property may have been made before the test. */
function storedIn(use: Use, project: Project): ClassInfo[] {
  const classesIn = ({ atoms, element }: Type): ClassInfo[] => [
    ...atoms.flatMap(classesOf),
    ...(element ? classesIn(element) : []),
  ];
  return (project.fieldsOf(use) ?? []).flatMap((field) => classesIn(project.fieldType(field)));
}

function keepsRealMethods(double: Double, project: Project): boolean {
  const hasFixedMethods = ({ methods }: ClassInfo): boolean => [...methods.values()].some(({ facts }) => facts.final);
  return (
    !!double.only || testUses('keepsMethods', double, project) || [...double.class.ancestors].some(hasFixedMethods)
  );
}

const implicit = new WeakMap<ClassInfo, FunctionInfo[]>();

/** PHP calls hooks and magic methods, and a library the methods that it declares. */
function runImplicitly(instance: ClassInfo): FunctionInfo[] {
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
