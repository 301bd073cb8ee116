import type { CallFacts, ParameterFacts, Value } from '../facts/facts.js';
import type { Call, ClassInfo, FunctionInfo, Method } from '../project/model.js';
import type { PublicApi } from '../project/public-api.js';
import { isPrecise, mentionsName, type DeclaredTypes } from './declared.js';
import { argumentsFor, invokedBy, type Dispatch } from './dispatch.js';
import { documentedBy } from './doc-types.js';
import type { Generics } from './generics.js';
import { GivenBack } from './given-back.js';
import { memoOf } from './memos.js';
import type { Slots } from './slots.js';
import type { TermTypes } from './term-types.js';
import {
  ANYTHING,
  instanceOf,
  isOpen,
  join,
  joinAll,
  joinTypes,
  just,
  NOTHING,
  NULL,
  ofAtom,
  type Atom,
  type Type,
} from './type.js';

const DEEPEST_UNION = 8;

/** The type of a call's result, with `static` and templates bound to what the call is made on and with. */
export class CallResults {
  private readonly givenBack: GivenBack;

  constructor(
    private readonly types: TermTypes,
    private readonly declared: DeclaredTypes,
    private readonly generics: Generics,
    private readonly dispatch: Dispatch,
    private readonly slots: Slots,
    private readonly publicApi: PublicApi,
  ) {
    this.givenBack = new GivenBack(types, dispatch, slots);
  }

  of(call: Call): Type {
    const { form, name, target } = call.facts;
    if (form === 'invoke') return this.invoked(this.types.of(call.file, target));
    const { functions, unknown, missing } = this.dispatch.targets(call);
    if (!name) return missing ? ANYTHING : NOTHING;
    if (form === 'function') {
      const results = joinAll(functions, (callee) => this.resultOf(callee, call));
      return missing ? ANYTHING : results;
    }
    const receiver = this.types.of(call.file, target);
    if (isOpen(receiver)) return ANYTHING;
    if ((unknown || missing) && !this.isDeclaredOrTagged(receiver, name)) return ANYTHING;
    return joinAll(receiver.atoms, (atom) => this.resultOn(atom, call));
  }

  /** Whether every path through the method ends in `return $this`, directly or through other methods that do. */
  returnsThis(method: FunctionInfo): boolean {
    const memo = memoOf(method);
    if (memo.returnsThis === undefined) {
      memo.returnsThis = false;
      memo.returnsThis = this.findsOnlyThis(method);
    }
    return memo.returnsThis;
  }

  private findsOnlyThis(method: FunctionInfo): boolean {
    return method.facts.form === 'method' && this.isThis(method, method.facts.returns, 0);
  }

  private isThis(method: FunctionInfo, value: Value, depth: number): boolean {
    const { file, owner } = method;
    const term = file.term(value);
    if (term[0] === 'union') {
      const [, ...alternatives] = term;
      if (depth >= DEEPEST_UNION || alternatives.length === 0) return false;
      return alternatives.every((alternative) => this.isThis(method, alternative, depth + 1));
    }
    if (term[0] !== 'result' || !owner) return term[0] === 'this';
    for (let link = file.call(term[1]).facts; ;) {
      if (!this.keepsThis(link, owner)) return false;
      if (link.keyword === 'parent') return true;
      const receiver = file.term(link.target);
      if (receiver[0] !== 'result') return this.isThis(method, link.target, depth + 1);
      link = file.call(receiver[1]).facts;
    }
  }

  /** Whether the call gives `$this` back when it is made on it. */
  private keepsThis({ keyword, form, name }: CallFacts, owner: ClassInfo): boolean {
    if (keyword !== 'parent' && form !== 'method') return false;
    const callees = keyword
      ? [owner.parent?.findMethod(name)]
      : owner.implementations(name).filter((callee) => !callee.facts.abstract);
    return callees.length > 0 && callees.every((callee) => callee && this.returnsThis(callee));
  }

  private invoked(callee: Type): Type {
    const results = joinAll(callee.atoms, (atom) => {
      const target = invokedBy(atom);
      return atom.args[0] ?? (target ? this.slots.result(target) : ANYTHING);
    });
    const isUnknown = (callee.flags & ~NULL) !== 0;
    return isUnknown ? ANYTHING : results;
  }

  private isDeclaredOrTagged({ atoms }: Type, name: string): boolean {
    return atoms.length > 0 && atoms.every((atom) => this.hasMethod(atom, name) || this.taggedResult(atom, name));
  }

  /** An ancestor that cannot be found may declare the method, but only the project's classes can run it. */
  private hasMethod({ class: owner }: Atom, name: string): boolean {
    if (owner.findMethod(name)) return true;
    if (!owner.inProject || this.publicApi.includes(owner)) return false;
    const instances = owner.family.filter(({ facts }) => facts.form === 'class' && !facts.abstract);
    return instances.length > 0 && instances.every((instance) => instance.findMethod(name));
  }

  private taggedResult(atom: Atom, name: string): Type | undefined {
    return this.declared.tagged(atom, `${name}()`);
  }

  private resultOn(atom: Atom, call: Call): Type {
    const { name } = call.facts;
    const methods = this.dispatch.methodsOn(atom, call);
    const stated = atom.class.findMethod(name);
    if (stated && this.speaksFor(stated, methods)) return this.resultOf(stated, call, atom);
    const tagged = stated ? undefined : this.taggedResult(atom, name);
    const results = joinAll(methods, (method) => this.resultOf(method, call, atom));
    return join(tagged ?? NOTHING, results);
  }

  /** PHP holds every override to a declared result, so a wide family need not be gone through. */
  private speaksFor(stated: Method, methods: Method[]): boolean {
    const { returnType } = stated.facts;
    if (!returnType || !isPrecise(returnType.ref)) return false;
    return methods.includes(stated) && !this.returnsThis(stated);
  }

  private resultOf(callee: FunctionInfo, call: Call, atom?: Atom): Type {
    const receiver = staticType(callee, call, atom);
    if (receiver && this.returnsThis(callee)) return receiver;

    const givenBack = this.givenBack.resultOf(callee, call);
    if (givenBack) return givenBack;

    const source = documentedBy(callee, (facts) => facts.docReturn);
    const { docReturn } = source.facts;
    const returnType = callee.facts.returnType?.ref;
    const documented = !!docReturn && mentionsName(docReturn, dependsOnCall);
    const lateBound = returnType?.includes('static') ? returnType : undefined;
    const ref = documented ? docReturn : lateBound;
    if (!ref) return this.slots.result(callee);

    const bound = call.facts.keyword ? receiver?.atoms[0] : atom;
    const template = (name: string): Type => this.template(name, source, call, bound);
    const result = this.declared.read(ref, { self: source.owner, receiver, template, documented });
    if (isOpen(result)) return this.slots.result(callee);
    return returnType && documented ? this.declared.narrow(result, returnType, { self: callee.owner }) : result;
  }

  /** A function's own template is bound by the call's arguments, and one of its class by the receiver. */
  private template(name: string, { facts, owner }: FunctionInfo, call: Call, atom: Atom | undefined): Type {
    if (!facts.templates?.includes(name)) return atom && owner ? this.generics.argumentOf(atom, owner, name) : ANYTHING;
    const bound = facts.parameters.flatMap((parameter, position) => this.bindings(name, call, parameter, position));
    return bound.length === 0 ? ANYTHING : joinTypes(bound);
  }

  /** What the arguments for one parameter bind a template to. */
  private bindings(template: string, call: Call, parameter: ParameterFacts, position: number): Type[] {
    const elementOf = (type: Type): Type => this.types.elementOf(type);
    const resultOf = (type: Type): Type => this.invoked(type);
    const { docType } = parameter;
    const bound: Type[] = [];
    for (const [value, spread] of argumentsFor(call, parameter, position)) {
      const argument = spread ? ANYTHING : this.types.of(call.file, value);
      const type = docType && this.generics.infer(template, docType, argument, elementOf, resultOf);
      if (type) bound.push(type);
    }
    return bound;
  }
}

function dependsOnCall(typeName: string): boolean {
  return typeName === 'static' || typeName.startsWith('#');
}

/** What `static` means in the callee. `self::`, `parent::` and `static::` pass on the caller's class. */
function staticType({ owner }: FunctionInfo, call: Call, atom: Atom | undefined): Type | undefined {
  if (call.facts.keyword && call.scope.owner) return instanceOf(call.scope.owner);
  if (!atom) return undefined;
  if (owner && !atom.class.is(owner) && owner.is(atom.class)) return instanceOf(owner);
  return atom.form === 'object' ? just(atom) : ofAtom(atom.class, 'object', atom.exact);
}
