import { cached } from '../../base/maps.js';
import type { ClassInfo, FunctionInfo, Method } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { isMadeUnseen } from '../trails/births.js';
import { effectsOf } from './effects.js';
import { isTestCase } from './passages.js';

/** A run that grows past this keeps the functions that lie nearest to the test. */
const MOST_FUNCTIONS = 1500;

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
    for (const effect of effectsOf(scope, this.project)) {
      if (effect.kind === 'call') this.call(effect.callee);
      else if (effect.kind === 'call-like') this.callLike(effect.pattern);
      else if (effect.kind === 'make') this.addInstance(effect.instance);
      else this.makeUnnamed();
    }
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
    for (const owner of this.liveClasses) {
      for (const method of methodsLike(pattern, owner, this.project)) this.run(method);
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
      if (this.liveClasses.has(ancestor)) for (const method of implicit) this.run(method);
      else this.addLiveClass(ancestor, implicit);
      for (const hook of hooks) this.run(hook);
    }
  }

  private addLiveClass(owner: ClassInfo, implicit: ReadonlySet<Method>): void {
    this.liveClasses.add(owner);
    const matching = new Set<Method>();
    for (const pattern of this.calledPatterns) {
      for (const method of methodsLike(pattern, owner, this.project)) matching.add(method);
    }
    for (const method of owner.methods.values()) {
      if (implicit.has(method) || this.called.has(method) || matching.has(method)) this.run(method);
    }
  }
}

const matches = perProject(() => new Map<string, Map<ClassInfo, Method[]>>());

/** A name of which nothing is known is one that stands in some string. */
function methodsLike(pattern: string, owner: ClassInfo, project: Project): Method[] {
  const isLike = ({ facts: { key, name } }: Method): boolean =>
    pattern === '*' ? project.catalogue.isMentioned(name) : matchesPattern(pattern, key);
  const byClass = cached(matches(project), pattern, () => new Map<ClassInfo, Method[]>());
  return cached(byClass, owner, () => [...owner.methods.values()].filter(isLike));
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

const madeUnnamed = perProject(() => new Map<ClassInfo, boolean>());

function mayBeMadeUnnamed(owner: ClassInfo, project: Project): boolean {
  const isMade = (member: ClassInfo): boolean =>
    member.facts.form === 'class' && !member.facts.abstract && !isTestCase(member) && isMadeUnseen(member, project);
  return cached(madeUnnamed(project), owner, () => owner.inProject && owner.family.some(isMade));
}
