import { cached } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import { isUnresolved } from '../../flow/escapes/indirect-calls.js';
import { isInside } from '../../flow/scopes.js';
import { callsIn, usesIn, type Call, type ClassInfo, type FunctionInfo, type Use } from '../../project/model.js';
import { classesOf, type Type } from '../../types/type.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { doublesByFile, type Double } from './doubles.js';
import { testUses } from './passages.js';

/** What running a function adds to a call graph. Many tests run the same functions, so each is looked at once. */
export type Effect =
  | { kind: 'call'; callee: FunctionInfo }
  /** A call on an unknown receiver, by a lower-case name with `*` for any text. */
  | { kind: 'call-like'; pattern: string }
  | { kind: 'make'; instance: ClassInfo }
  /** It makes an object of a class that it does not name. */
  | { kind: 'make-unnamed' };

const MAKES_ANY_OBJECT = /^(?:newinstance\w*|newlazy\w+|unserialize)$/;

const known = perProject(() => new Map<FunctionInfo, Effect[]>());

/** In the order of the code, and each only the first time. */
export function effectsOf(scope: FunctionInfo, project: Project): Effect[] {
  return cached(known(project), scope, () => new EffectList(project).of(scope));
}

class EffectList {
  private readonly bySubject = new Map<FunctionInfo | ClassInfo | string | undefined, Effect>();

  constructor(private readonly project: Project) {}

  of(scope: FunctionInfo): Effect[] {
    const { project } = this;
    for (const call of callsIn(scope)) this.visitCall(call);
    for (const use of usesIn(scope)) if (use.facts.static) this.addStoredInstances(use);
    for (const double of doublesByFile(project).get(scope.file) ?? []) {
      if (isInside(double.scope, scope) && keepsRealMethods(double, project)) this.make(double.class);
    }
    return [...this.bySubject.values()];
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
    for (const callee of targets.functions) this.bySubject.set(callee, { kind: 'call', callee });
  }

  private addClassesNamedBy({ file, facts }: Call): void {
    if (facts.keyword) return;
    const { atoms } = this.project.typeOf(file, facts.target);
    if (atoms.length === 0 && facts.form === 'new') this.makeUnnamed();
    for (const owner of atoms.flatMap(classesOf)) this.make(owner);
  }

  /** An object in a static property may have been made before the test. */
  private addStoredInstances(use: Use): void {
    for (const field of this.project.fieldsOf(use) ?? []) {
      for (let type: Type | undefined = this.project.fieldType(field); type; type = type.element) {
        for (const owner of type.atoms.flatMap(classesOf)) this.make(owner);
      }
    }
  }

  private callLike(pattern: string): void {
    this.bySubject.set(pattern, { kind: 'call-like', pattern });
  }

  private make(instance: ClassInfo): void {
    this.bySubject.set(instance, { kind: 'make', instance });
  }

  private makeUnnamed(): void {
    this.bySubject.set(undefined, { kind: 'make-unnamed' });
  }
}

function keepsRealMethods(double: Double, project: Project): boolean {
  const hasFixedMethods = ({ methods }: ClassInfo): boolean => [...methods.values()].some(({ facts }) => facts.final);
  return (
    !!double.only || testUses('keepsMethods', double, project) || [...double.class.ancestors].some(hasFixedMethods)
  );
}
