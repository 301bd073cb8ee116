import type { FileFacts, Term, Value } from '../facts.js';
import type { TypePart } from '../type-ref.js';
import { Holds, operandsOf } from './terms.js';

/** Marks the terms that some fact refers to. Most results are never used, nor most variables after their last call. */
export function liveTerms({ terms, calls, uses, observations, globals, functions, classes }: FileFacts): Uint8Array {
  const live = new Uint8Array(terms.length);
  const pending: Value[] = [];
  const mark = (value: Value | undefined): void => {
    if (value === undefined || live[value]) return;
    live[value] = 1;
    pending.push(value);
  };
  for (let value = 0; value < terms.length; value++) {
    const kind = (terms[value] as Term)[0];
    // Framework modules look through a file for the names that it holds, wherever they stand.
    if (kind === 'string' || kind === 'className' || kind === 'constant' || kind === 'this') mark(value);
  }
  for (const { target, computed, args } of calls) {
    mark(target);
    mark(computed);
    for (let position = 0; position < args.length; position++) mark(args[position]);
  }
  for (const { receiver, computed, value } of uses) {
    mark(receiver);
    mark(computed);
    mark(value);
  }
  for (const { value, name } of observations) {
    mark(value);
    mark(name);
  }
  for (const entry of globals) mark(entry[2]);
  for (const { returns, parameters } of functions) {
    mark(returns);
    for (const parameter of parameters) {
      mark(parameter.default?.value);
      mark(parameter.assigned);
    }
  }
  for (const { fields, constants = [] } of classes) {
    for (const field of fields) mark(field.default?.value);
    for (const constant of constants) mark(constant[1]);
  }
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    const term = terms[value] as Term;
    const operands = operandsOf(term);
    for (let at = 1; at < term.length; at++) if (operands === '*' || operands[at - 1] === 'v') mark(term[at] as Value);
  }
  return live;
}

/** What each term can hold, as far as its own file shows. Most arguments are literals, which a search for objects can pass over. */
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
