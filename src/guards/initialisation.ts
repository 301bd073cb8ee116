import type { UseFacts } from '../facts/facts.js';
import type { Flow } from '../flow/observers.js';
import { callsIn, usesIn, type ClassInfo, type Field, type Method } from '../project/model.js';
import type { Project } from '../query/project.js';
import { activeAnnotation } from './annotations.js';
import { concreteClasses } from './change.js';
import { isReflectedInto } from './property/reflection.js';

const DEEPEST_CALL = 6;
const CALL_STEP = /^(parent::)?(.*)\(\)$/;

/** Whether objects of the class come to be, or have the field filled, in some way other than by their code. */
export function isFilledFromOutside(field: Field, project: Project): boolean {
  return (
    activeAnnotation(field.facts) !== undefined ||
    isReflectedInto(field, project) ||
    isFilledByFramework(field, project)
  );
}

function isFilledByFramework({ owner }: Field, project: Project): boolean {
  return project.frameworks.some((framework) => framework.fills?.(owner, project));
}

/** Whether real methods may run on an object whose constructor has not. */
function maySkipConstructor(owner: ClassInfo, { observers, frameworks }: Project): boolean {
  const isUnbuilt = (double: Flow): boolean =>
    double.by === 'generated code' || frameworks.some((framework) => framework.skipsConstructor?.(double));
  return (observers.find('bare-instance', owner) ?? observers.find('double', owner, isUnbuilt)) !== undefined;
}

/** Whether every constructor assigns the field on every path, before anything can read it. */
export function isAlwaysAssigned(field: Field, project: Project): boolean {
  if (maySkipConstructor(field.owner, project)) return false;
  if (activeAnnotation(field.facts) !== undefined || isFilledByFramework(field, project)) return false;
  const instances = concreteClasses(field);
  const isAssigned = (instance: ClassInfo): boolean =>
    new Construction(instance, field, project).assigns(instance.findMethod('__construct'), 0);
  return instances.length > 0 && instances.every(isAssigned);
}

/** Whether a read of the field can never meet an uninitialised property. */
export function alwaysHasValue(field: Field, project: Project): boolean {
  const { type, default: initial, hooks, abstract } = field.facts;
  if (hooks?.get !== undefined || abstract) return true;
  if (field.owner.inProject && project.usesOf(field).some(({ facts }) => facts.access === 'unset')) return false;
  return !type || !!initial || isAlwaysAssigned(field, project);
}

/** What the making of an instance of exactly one class does to one field. */
class Construction {
  constructor(
    private readonly instance: ClassInfo,
    private readonly field: Field,
    private readonly project: Project,
  ) {}

  assigns(method: Method | undefined, depth: number): boolean {
    const { file, owner, facts } = this.field;
    if (!method || depth > DEEPEST_CALL) return false;
    if (facts.promoted && method === file.functions[facts.promoted[0]]) return true;
    const seesField = facts.visibility !== 'private' || method.owner.sharesScopeWith(owner);
    for (const [step, end] of method.facts.always ?? []) {
      const [, parent, key] = CALL_STEP.exec(step) ?? [];
      const callee = key === undefined ? undefined : this.callee(method, key, !!parent);
      const isAssigned = callee ? this.assigns(callee, depth + 1) : step === facts.name && seesField;
      if (isAssigned) return !this.mayRead(method, end, depth, callee);
    }
    return false;
  }

  private callee(from: Method, key: string, onParent: boolean): Method | undefined {
    if (onParent) return from.owner.parent?.findMethod(key);
    const own = from.owner.methods.get(key);
    return own?.facts.visibility === 'private' ? own : this.instance.findMethod(key);
  }

  /** Whether the method can read the field before the offset, apart from within the call that assigns it. */
  private mayRead(method: Method, before: number, depth: number, assigner?: Method): boolean {
    if (method.file.origin === 'builtin') return false;
    const escapes = (method.facts.escapesAt ?? Infinity) < before && !this.project.returnsThis(method);
    if (escapes || depth > DEEPEST_CALL) return true;
    if (usesIn(method).some(({ facts }) => facts.start < before && this.isRead(facts))) return true;
    return callsIn(method).some(({ facts }) => {
      if (facts.own === undefined || facts.own >= before) return false;
      const callee = this.callee(method, facts.name, facts.keyword === 'parent');
      return !callee || (callee !== assigner && !callee.facts.static && this.mayRead(callee, Infinity, depth + 1));
    });
  }

  private isRead({ own, name, access }: UseFacts): boolean {
    return !!own && (!name || name === this.field.facts.name) && access !== 'write' && access !== 'isset';
  }
}
