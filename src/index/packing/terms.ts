import type { FileFacts, Term, Value } from '../facts.js';
import type { TypeRef } from '../type-ref.js';
import { readNumber, readString, readType, writeNumber, writeString, writeType, type Reader, type Writer } from './bytes.js';

/** What follows each kind of term: `v` a value, `n` a number, `s` a string, `t` a type, `*` a count and that many values. */
const OPERANDS: Record<Term[0], string> = {
  unknown: '', type: 't', string: 's', className: 's', classOf: 'v', new: 'v', container: 'vv', copy: 'v', this: 'n', closure: 'n',
  parameter: 'nn', result: 'n', property: 'n', constant: 'vs', array: '*', tuple: '*', element: 'v', offset: 'v', item: 'vn', key: 'v',
  generator: 'v', union: '*', derived: '*', fields: 'v', reflector: 'v', reflected: 'v', serialized: 'v', unserialized: '', arithmetic: 'svv',
  is: 'vt', isNot: 'vt', documented: 'vt', passed: 'vnn', global: 'ss', sharedVariable: 's',
};

const KINDS = Object.keys(OPERANDS) as Term[0][];
const CODES = new Map(KINDS.map((kind, code) => [kind, code]));
const OPERANDS_BY_CODE = Object.values(OPERANDS);

export function writeTerm(writer: Writer, term: Term): void {
  const code = CODES.get(term[0]) as number;
  writeNumber(writer, code);
  if (OPERANDS_BY_CODE[code] === '*') writeNumber(writer, term.length - 1);
  for (let at = 1; at < term.length; at++) {
    const operand = term[at];
    if (typeof operand === 'number') writeNumber(writer, operand);
    else if (typeof operand === 'string') writeString(writer, operand);
    else writeType(writer, operand as TypeRef);
  }
}

export function readKind(reader: Reader): Term[0] {
  return KINDS[readNumber(reader)] as Term[0];
}

export function readTerm(reader: Reader): Term {
  const code = readNumber(reader);
  const operands = OPERANDS_BY_CODE[code] as string;
  const count = operands === '*' ? readNumber(reader) : operands.length;
  const term = new Array<unknown>(count + 1);
  term[0] = KINDS[code];
  for (let at = 0; at < count; at++) {
    const operand = operands === '*' ? 'v' : operands[at];
    term[at + 1] = operand === 's' ? readString(reader) : operand === 't' ? readType(reader) : readNumber(reader);
  }
  return term as Term;
}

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
    const operands = OPERANDS_BY_CODE[CODES.get(term[0]) as number] as string;
    for (let at = 1; at < term.length; at++) if (operands === '*' || operands[at - 1] === 'v') mark(term[at] as Value);
  }
  return live;
}
