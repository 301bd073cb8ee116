import type { Flow } from '../flow/observers.js';
import { isFilledByFramework } from '../frameworks/index.js';
import { callsIn, usesIn, type Call, type ClassInfo, type Field, type Method } from '../project/model.js';
import type { Project } from '../query/project.js';
import { activeAnnotation } from './method/methods.js';
import { isReflectedInto } from './property/observed.js';

const DEEPEST_CALL = 6;

/** Whether objects of the class come to be, or have the field filled, in some way other than by their code. */
export function isFilledFromOutside(field: Field, project: Project): boolean {
  return (
    activeAnnotation(field.facts) !== undefined ||
    isReflectedInto(field, project) ||
    isFilledByFramework(field, project)
  );
}

/** A partial double that is made without its constructor runs real methods on an empty object. */
function runsRealCodeUnbuilt({ only, by, file }: Flow): boolean {
  const calls = (pattern: RegExp): boolean => file.calls.some(({ facts }) => pattern.test(facts.name));
  return (
    by !== 'a test double' ||
    calls(/^(?:makepartial|createpartialmock|partialmock|passthru)$/) ||
    (only !== undefined && (calls(/^disableoriginalconstructor$/) || !calls(/^getmockbuilder$/)))
  );
}

/** Whether every constructor assigns the field on every path, before anything can read it. */
export function isAlwaysAssigned(field: Field, project: Project): boolean {
  const {
    owner,
    facts: { name },
  } = field;
  const skipsConstructor =
    project.observers.find('bare-instance', owner) ?? project.observers.find('double', owner, runsRealCodeUnbuilt);
  if (skipsConstructor || activeAnnotation(field.facts) !== undefined || isFilledByFramework(field, project)) {
    return false;
  }
  const concrete = owner.family.filter(({ facts }) => facts.form === 'class' && !facts.abstract);
  return concrete.length > 0 && concrete.every((instance) => assigns(instance, instance.findMethod('__construct'), 0));

  function callee(instance: ClassInfo, from: Method, key: string, onParent: boolean): Method | undefined {
    const own = from.owner.methods.get(key);
    return onParent
      ? from.owner.parent?.findMethod(key)
      : own?.facts.visibility === 'private'
        ? own
        : instance.findMethod(key);
  }

  function assigns(instance: ClassInfo, method: Method | undefined, depth: number): boolean {
    if (!method || depth > DEEPEST_CALL) return false;
    if (field.facts.promoted && method === field.file.functions[field.facts.promoted[0]]) return true;
    for (const [step, end] of method.facts.always ?? []) {
      const [, parent, key] = /^(parent::)?(.*)\(\)$/.exec(step) ?? [];
      const inner = key === undefined ? undefined : callee(instance, method, key, !!parent);
      const seesField = field.facts.visibility !== 'private' || method.owner.sharesScopeWith(owner);
      if (inner ? assigns(instance, inner, depth + 1) : step === name && seesField) {
        return !mayRead(instance, method, end, depth, inner);
      }
    }
    return false;
  }

  /** Whether the method can read the field before the offset, apart from within the call that assigns it. */
  function mayRead(instance: ClassInfo, method: Method, before: number, depth: number, assigner?: Method): boolean {
    if (method.file.origin === 'builtin') return false;
    const escapes = (method.facts.escapesAt ?? Infinity) < before && !project.returnsThis(method);
    if (escapes || depth > DEEPEST_CALL) return true;
    if (
      usesIn(method).some(
        ({ facts }) =>
          facts.own &&
          facts.start < before &&
          (facts.name === name || !facts.name) &&
          facts.access !== 'write' &&
          facts.access !== 'isset',
      )
    ) {
      return true;
    }
    return callsIn(method).some(({ facts }: Call) => {
      if (facts.own === undefined || facts.own >= before) return false;
      const inner = callee(instance, method, facts.name, facts.keyword === 'parent');
      return inner ? inner !== assigner && !inner.facts.static && mayRead(instance, inner, Infinity, depth + 1) : true;
    });
  }
}

/** Whether a read of the field can never meet an uninitialised property. */
export function alwaysHasValue(field: Field, project: Project): boolean {
  const { type, default: initial, hooks, abstract } = field.facts;
  if (hooks?.get !== undefined || abstract) return true;
  if (field.owner.inProject && project.usesOf(field).some(({ facts }) => facts.access === 'unset')) return false;
  return !type || !!initial || isAlwaysAssigned(field, project);
}
