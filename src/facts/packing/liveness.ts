import type { FileFacts, Term, Value } from '../facts.js';
import { operandsOf } from './terms.js';

/** Flags the terms that a fact refers to. Most results are never used, nor most variables after their last call. */
export function liveTerms(facts: FileFacts): Uint8Array {
  const { terms } = facts;
  const live = new Uint8Array(terms.length);
  const pending: Value[] = [];
  const keep = (value: Value | undefined): void => {
    if (value === undefined || live[value]) return;
    live[value] = 1;
    pending.push(value);
  };
  for (let value = 0; value < terms.length; value++) {
    const kind = (terms[value] as Term)[0];
    // Framework modules look through a file for the names that it holds, wherever they stand.
    if (kind === 'string' || kind === 'className' || kind === 'constant' || kind === 'this') keep(value);
  }
  visitRoots(facts, keep);
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    const term = terms[value] as Term;
    const operands = operandsOf(term);
    for (let at = 1; at < term.length; at++) if (operands === '*' || operands[at - 1] === 'v') keep(term[at] as Value);
  }
  return live;
}

/** Visits the values that facts other than terms refer to. */
function visitRoots(facts: FileFacts, visit: (value: Value | undefined) => void): void {
  const { calls, uses, observations, globals, functions, classes } = facts;
  for (const [, , operands] of facts.literals.spellings) operands.forEach((operand) => visit(operand));
  for (const { target, computed, args, stub } of calls) {
    visit(target);
    visit(stub?.value);
    visit(computed);
    for (let position = 0; position < args.length; position++) visit(args[position]);
  }
  for (const { receiver, computed, value } of uses) {
    visit(receiver);
    visit(computed);
    visit(value);
  }
  for (const { value, name } of observations) {
    visit(value);
    visit(name);
  }
  for (const entry of globals) visit(entry[2]);
  for (const { returns, captured, parameters } of functions) {
    visit(returns);
    visit(captured);
    for (const parameter of parameters) {
      visit(parameter.default?.value);
      visit(parameter.assigned);
    }
  }
  for (const { fields, constants = [] } of classes) {
    for (const field of fields) visit(field.default?.value);
    for (const constant of constants) visit(constant[1]);
  }
}
