import type { Value } from '../facts/facts.js';
import type { Call, FunctionInfo } from '../project/model.js';
import { isPrecise, mentionsName, type DeclaredTypes } from './declared.js';
import { argumentsFor, type Dispatch } from './dispatch.js';
import type { Generics } from './generics.js';
import { memoOf } from './memos.js';
import { documentedBy, type Slots } from './slots.js';
import type { TermTypes } from './term-types.js';
import { ANYTHING, isOpen, join, joinAll, just, NOTHING, NULL, ofAtom, type Atom, type Type } from './type.js';

/** The type of a call's result, with `static` and templates bound to what the call is made on and with. */
export class CallResults {
  constructor(
    private readonly types: TermTypes,
    private readonly declared: DeclaredTypes,
    private readonly generics: Generics,
    private readonly dispatch: Dispatch,
    private readonly slots: Slots,
  ) {}

  of(call: Call): Type {
    const { dispatch } = this;
    const { form, name, target } = call.facts;
    if (form === 'invoke') return this.invoked(this.types.of(call.file, target));
    const { functions, unknown, missing } = dispatch.targets(call);
    if (form === 'function' || !name) {
      return join(
        missing ? ANYTHING : NOTHING,
        name ? joinAll(functions, (callee) => this.resultOf(callee, call)) : NOTHING,
      );
    }
    const receiver = this.types.of(call.file, target);
    if (isOpen(receiver)) return ANYTHING;
    const tagged = (atom: Atom): Type | undefined =>
      atom.class.findMethod(name) ? undefined : this.declared.tagged(atom, `${name}()`);
    const explained =
      receiver.atoms.length > 0 &&
      (unknown || missing) &&
      receiver.atoms.every((atom) => atom.class.findMethod(name) ?? tagged(atom));
    return (unknown || missing) && !explained
      ? ANYTHING
      : joinAll(receiver.atoms, (atom) => {
          const methods = dispatch.methodsOn(atom, call);
          const stated = atom.class.findMethod(name);
          // PHP holds every override to a declared result, so a wide family need not be gone through.
          const decided =
            stated?.facts.returnType &&
            isPrecise(stated.facts.returnType.ref) &&
            methods.includes(stated) &&
            !this.returnsThis(stated);
          return join(
            tagged(atom) ?? NOTHING,
            joinAll(decided ? [stated] : methods, (method) => this.resultOf(method, call, atom)),
          );
        });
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
    const { file, facts } = method;
    const isThis = (value: Value, depth: number): boolean => {
      const term = file.term(value);
      if (term[0] === 'union') {
        return depth < 8 && term.length > 1 && (term.slice(1) as Value[]).every((inner) => isThis(inner, depth + 1));
      }
      const call = term[0] === 'result' ? file.call(term[1]).facts : undefined;
      if (!call || !method.owner) return term[0] === 'this';
      if (call.keyword !== 'parent' && (call.form !== 'method' || !isThis(call.target, depth))) return false;
      const callees = call.keyword
        ? [method.owner.parent?.findMethod(call.name)]
        : method.owner.implementations(call.name).filter((callee) => !callee.facts.abstract);
      return callees.length > 0 && callees.every((callee) => callee && this.returnsThis(callee));
    };
    return facts.form === 'method' && isThis(facts.returns, 0);
  }

  private invoked(callee: Type): Type {
    const unknown = (callee.flags & ~NULL) !== 0;
    return join(
      unknown ? ANYTHING : NOTHING,
      joinAll(callee.atoms, (atom) => {
        const target = atom.closure ?? atom.class.findMethod('__invoke');
        return atom.args[0] ?? (target ? this.slots.result(target) : ANYTHING);
      }),
    );
  }

  private resultOf(callee: FunctionInfo, call: Call, atom?: Atom): Type {
    const { declared, generics, slots } = this;
    const late = call.facts.keyword && call.scope.owner;
    const known =
      atom && callee.owner && !atom.class.is(callee.owner) && callee.owner.is(atom.class)
        ? ofAtom(callee.owner, 'object', false)
        : undefined;
    const receiver = late
      ? ofAtom(late, 'object', false)
      : atom && (known ?? (atom.form === 'object' ? just(atom) : ofAtom(atom.class, 'object', atom.exact)));
    if (receiver && this.returnsThis(callee)) return receiver;

    const source = documentedBy(callee, (facts) => facts.docReturn);
    const { docReturn, templates, parameters } = source.facts;
    const returnType = callee.facts.returnType?.ref;
    const dependsOnCall = (name: string): boolean => name === 'static' || name.startsWith('#');
    const documented = !!docReturn && mentionsName(docReturn, dependsOnCall);
    const ref = documented ? docReturn : returnType?.includes('static') ? returnType : undefined;
    if (!ref) return slots.result(callee);

    const template = (name: string): Type => {
      if (!templates?.includes(name)) {
        return atom && source.owner ? generics.argumentOf(atom, source.owner, name) : ANYTHING;
      }
      const bound = parameters
        .flatMap((parameter, position) =>
          argumentsFor(call, parameter, position).map(([value, spread]) => {
            const argument = spread ? ANYTHING : this.types.of(call.file, value);
            return (
              parameter.docType &&
              generics.infer(
                name,
                parameter.docType,
                argument,
                (type) => this.types.elementOf(type),
                (type) => this.invoked(type),
              )
            );
          }),
        )
        .filter((type) => type !== undefined);
      return bound.length === 0 ? ANYTHING : joinAll(bound, (type) => type);
    };
    const result = declared.read(ref, { self: source.owner, receiver, template, documented });
    if (isOpen(result)) return slots.result(callee);
    return returnType && documented ? declared.narrow(result, returnType, { self: callee.owner }) : result;
  }
}
