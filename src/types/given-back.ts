import { UNKNOWN, type Term, type Value } from '../facts/facts.js';
import type { TypeRef } from '../facts/type-ref.js';
import type { Call, FunctionInfo, SourceFile } from '../project/model.js';
import type { Dispatch } from './dispatch.js';
import type { Slots } from './slots.js';
import type { TermTypes } from './term-types.js';
import { ANYTHING, join, joinAll, NOTHING, type Type } from './type.js';

/** A function such as `dispatch($event)` gives each caller that caller's own argument back, and no other's. */
export class GivenBack {
  constructor(
    private readonly types: TermTypes,
    private readonly dispatch: Dispatch,
    private readonly slots: Slots,
  ) {}

  /** Nothing where the callee neither returns its first argument nor hands it on to a namesake. */
  resultOf(callee: FunctionInfo, { file, facts }: Call): Type | undefined {
    const [argument] = facts.args;
    if (argument === undefined || facts.labels || !this.givesBack(callee)) return undefined;
    return join(this.types.of(file, argument), this.otherResultsOf(callee, new Set()));
  }

  private givesBack(callee: FunctionInfo): boolean {
    const { parameters, returnType, docReturn, abstract } = callee.facts;
    const [first] = parameters;
    if (!first || first.variadic || first.byReference || abstract || callee.file.origin === 'builtin') return false;
    // A function that tests an untyped value returns only a part of what it is given.
    if (first.type?.ref.join() !== 'object' && returnType?.ref.join() !== 'object') return false;
    if (![first.type?.ref, returnType?.ref, docReturn].every(isVague)) return false;
    return alternativesOf(callee).some((value) => this.isFirst(callee, value) || this.relayOf(callee, value));
  }

  /** What the callee and its relays return besides the argument. */
  private otherResultsOf(callee: FunctionInfo, visited: Set<FunctionInfo>): Type {
    if (visited.has(callee)) return NOTHING;
    visited.add(callee);
    if (!this.givesBack(callee)) return this.slots.result(callee);
    return joinAll(alternativesOf(callee), (value) => {
      if (this.isFirst(callee, value)) return NOTHING;
      const relay = this.relayOf(callee, value);
      if (!relay) return this.types.of(callee.file, value);
      const { functions, unknown, missing } = this.dispatch.targets(relay);
      return unknown || missing ? ANYTHING : joinAll(functions, (next) => this.otherResultsOf(next, visited));
    });
  }

  private isFirst(callee: FunctionInfo, start: Value): boolean {
    const { file } = callee;
    const values = new Set([start]);
    for (const value of values) {
      const term = file.term(value);
      if (term[0] === 'union' && term.length > 1) {
        const [, ...alternatives] = term;
        for (const alternative of alternatives) values.add(alternative);
      } else if (term[0] === 'is' || term[0] === 'isNot' || term[0] === 'passed') {
        values.add(term[1]);
      } else if (term[0] !== 'parameter' || file.functions[term[1]] !== callee || term[2] !== 0) {
        return false;
      }
    }
    return ![...values].some((value) => this.isRebound(file, file.term(value)));
  }

  private isRebound(file: SourceFile, term: Term): boolean {
    return term[0] === 'passed' && this.dispatch.rebinds(file.call(term[2]), term[3]);
  }

  /** The call, where the value is what a namesake makes of the same argument, as in a decorator. */
  private relayOf(callee: FunctionInfo, value: Value): Call | undefined {
    const term = callee.file.term(value);
    const call = term[0] === 'result' ? callee.file.call(term[1]) : undefined;
    const isRelay = call?.facts.name === callee.facts.key && !call.facts.labels;
    return isRelay && this.isFirst(callee, call.facts.args[0] ?? UNKNOWN) ? call : undefined;
  }
}

/** Any other type may convert a value, or tells more of it than flow does. */
function isVague(type: TypeRef | undefined): boolean {
  return !type || type.every((part) => part === 'object' || part === 'mixed');
}

function alternativesOf({ file, facts }: FunctionInfo): Value[] {
  const term = file.term(facts.returns);
  if (term[0] !== 'union') return [facts.returns];
  const [, ...alternatives] = term;
  return alternatives;
}
