import { cached } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import { isUnresolved } from '../../flow/escapes/indirect-calls.js';
import { isInside } from '../../flow/scopes.js';
import {
  callsIn,
  usesIn,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Method,
  type Use,
} from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { classesOf, type Type } from '../../types/type.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { isMadeUnseen } from '../trails/births.js';
import { doublesByFile, type Double } from './doubles.js';
import { isTestCase, testUses } from './passages.js';

/** A run that grows past this keeps the functions that lie nearest to the test. */
const MOST_FUNCTIONS = 1500;

const MAKES_ANY_OBJECT = /^(?:newinstance\w*|newlazy\w+|unserialize)$/;

/** Rapid type analysis: from some functions on, a method may run once it is called and its class has an object. */
export class CallGraphSearch {
  private readonly functions = new Set<FunctionInfo>();
  private readonly instances = new Set<ClassInfo>();
  /** The ancestors of the instances. */
  private readonly liveClasses = new Set<ClassInfo>();
  private readonly called = new Set<FunctionInfo>();
  /** The lower-case names of the calls on unknown receivers. */
  private readonly calledKeys = new Set<string>();
  private readonly calledPatterns = new Set<string>();
  /** Some code makes an object of a class that it does not name. */
  private makesUnnamed = false;

  constructor(private readonly project: Project) {}

  from(roots: readonly FunctionInfo[]): ReadonlySet<FunctionInfo> {
    for (const root of roots) this.run(root);
    for (const { owner } of roots) if (owner) this.addInstance(owner);
    for (const scope of this.functions) {
      if (this.functions.size > MOST_FUNCTIONS) break;
      this.visit(scope);
    }
    return this.functions;
  }

  private run(callee: FunctionInfo): void {
    if (callee.file.origin === 'project') this.functions.add(callee);
  }

  private visit(scope: FunctionInfo): void {
    const { project } = this;
    for (const call of callsIn(scope)) this.visitCall(call);
    for (const use of usesIn(scope)) if (use.facts.static) this.addStoredInstances(use);
    for (const double of doublesByFile(project).get(scope.file) ?? []) {
      if (isInside(double.scope, scope) && keepsRealMethods(double, project)) this.addInstance(double.class);
    }
  }

  private visitCall(call: Call): void {
    const { project } = this;
    const { form, name, named, computed } = call.facts;
    if (named === 'stub' || named === 'check') return;
    if (MAKES_ANY_OBJECT.test(name)) this.makeUnnamed();
    if (form === 'new' || form === 'static') this.addClassesNamedBy(call);
    const targets = project.targetsOf(call);
    if (form === 'invoke' && isUnresolved(targets)) this.callLike('*');
    if (targets.unknown && form !== 'new') this.callLike(name);
    for (const pattern of computed === undefined ? [] : project.namesOf(call.file, computed)) {
      this.callLike(lower(pattern));
    }
    for (const callee of targets.functions) this.call(callee);
  }

  private call(callee: FunctionInfo): void {
    this.called.add(callee);
    if (!callee.owner || callee.facts.static || this.isLive(callee.owner)) this.run(callee);
  }

  private callLike(pattern: string): void {
    const isExact = !pattern.includes('*');
    const known = isExact ? this.calledKeys : this.calledPatterns;
    if (known.has(pattern)) return;
    known.add(pattern);
    if (isExact) {
      for (const method of this.project.catalogue.methods.get(pattern) ?? []) this.call(method);
      return;
    }
    for (const { methods } of this.liveClasses) {
      for (const method of methods.values()) if (this.isCalled(method)) this.run(method);
    }
  }

  /** A name of which nothing is known is one that stands in some string. */
  private isCalled(method: Method): boolean {
    if (this.called.has(method)) return true;
    const { key, name } = method.facts;
    for (const pattern of this.calledPatterns) {
      if (pattern === '*' ? this.project.catalogue.isMentioned(name) : matchesPattern(pattern, key)) return true;
    }
    return false;
  }

  private addClassesNamedBy({ file, facts }: Call): void {
    if (facts.keyword) return;
    const { atoms } = this.project.typeOf(file, facts.target);
    if (atoms.length === 0 && facts.form === 'new') this.makeUnnamed();
    for (const owner of atoms.flatMap(classesOf)) this.addInstance(owner);
  }

  /** An object in a static property may have been made before the test. */
  private addStoredInstances(use: Use): void {
    for (const field of this.project.fieldsOf(use) ?? []) {
      for (let type: Type | undefined = this.project.fieldType(field); type; type = type.element) {
        for (const owner of type.atoms.flatMap(classesOf)) this.addInstance(owner);
      }
    }
  }

  private makeUnnamed(): void {
    if (this.makesUnnamed) return;
    this.makesUnnamed = true;
    for (const callee of this.called) this.call(callee);
  }

  private isLive(owner: ClassInfo): boolean {
    if (this.makesUnnamed && !this.liveClasses.has(owner) && mayBeMadeUnnamed(owner, this.project)) {
      this.addInstance(owner);
    }
    return this.liveClasses.has(owner);
  }

  private addInstance(instance: ClassInfo): void {
    if (this.instances.has(instance)) return;
    this.instances.add(instance);
    for (const { ancestor, implicit, hooks } of layersOf(instance)) {
      this.liveClasses.add(ancestor);
      for (const method of ancestor.methods.values()) {
        if (implicit.has(method) || this.isCalled(method)) this.run(method);
      }
      for (const hook of hooks) this.run(hook);
    }
  }
}

/** One of the project's ancestors of a class, with its code that runs on an instance with no call in sight. */
interface Layer {
  ancestor: ClassInfo;
  implicit: Set<Method>;
  hooks: FunctionInfo[];
}

const layers = new WeakMap<ClassInfo, Layer[]>();

function layersOf(instance: ClassInfo): Layer[] {
  const layerOf = (ancestor: ClassInfo): Layer => ({
    ancestor,
    implicit: new Set([...ancestor.methods.values()].filter((method) => isCalledImplicitly(method, instance))),
    hooks: ancestor.file.functions.filter(({ facts, owner }) => facts.form === 'hook' && owner === ancestor),
  });
  return cached(layers, instance, () => [...instance.ancestors].filter(({ inProject }) => inProject).map(layerOf));
}

/** PHP calls the magic methods, and a library those that it declares. */
function isCalledImplicitly({ facts: { key, visibility } }: Method, instance: ClassInfo): boolean {
  if (key.startsWith('__')) return true;
  const mayDeclare = ({ inProject, missing, methods }: ClassInfo): boolean =>
    !inProject && (methods.has(key) || (missing && !isTestCase(instance)));
  return visibility !== 'private' && [...instance.ancestors].some(mayDeclare);
}

function keepsRealMethods(double: Double, project: Project): boolean {
  const hasFixedMethods = ({ methods }: ClassInfo): boolean => [...methods.values()].some(({ facts }) => facts.final);
  return (
    !!double.only || testUses('keepsMethods', double, project) || [...double.class.ancestors].some(hasFixedMethods)
  );
}

const madeUnnamed = perProject(() => new Map<ClassInfo, boolean>());

function mayBeMadeUnnamed(owner: ClassInfo, project: Project): boolean {
  const isMade = (member: ClassInfo): boolean =>
    member.facts.form === 'class' && !member.facts.abstract && !isTestCase(member) && isMadeUnseen(member, project);
  return cached(madeUnnamed(project), owner, () => owner.inProject && owner.family.some(isMade));
}
