import type { FileFacts, Term, Value } from '../facts.js';
import type { TypePart } from '../type-ref.js';
import { Holds, operandsOf } from './terms.js';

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

/**
 * What each term can hold, as far as its own file shows.
 * Most arguments are literals, which a search for objects can pass over.
 */
export function contentsOf(terms: readonly Term[], live: Uint8Array): Uint8Array {
  const contents = new Uint8Array(terms.length).fill(Holds.anything);
  for (let value = 0; value < terms.length; value++) {
    if (live[value]) contents[value] = heldBy(terms[value] as Term, contents);
  }
  return contents;
}

function heldBy(term: Term, contents: Uint8Array): number {
  switch (term[0]) {
    case 'unknown':
      return Holds.nothing;
    case 'type':
      return term[1].some(mayBeClass) ? Holds.anything : Holds.nothing;
    case 'string':
      return Holds.names;
    case 'isNot':
      return contents[term[1]] as number;
    case 'array':
    case 'tuple':
    case 'union': {
      let most: number = Holds.nothing;
      for (let at = 1; at < term.length; at++) most = Math.max(most, contents[term[at] as Value] as number);
      return most;
    }
    default:
      return Holds.anything;
  }
}

function mayBeClass(part: TypePart): boolean {
  return typeof part !== 'string' || part.startsWith('\\') || part === 'iterable';
}
