import type { Term } from '../facts.js';
import type { TypeRef } from '../type-ref.js';
import {
  readNumber,
  readString,
  readType,
  writeNumber,
  writeString,
  writeType,
  type Reader,
  type Writer,
} from './bytes.js';

/**
 * What follows each kind of term: `v` a value, `n` a number, `s` a string, `t` a type, `*` a count and
 * that many values.
 */
const OPERANDS: Record<Term[0], string> = {
  unknown: '',
  type: 't',
  string: 's',
  className: 's',
  classOf: 'v',
  new: 'v',
  container: 'vv',
  copy: 'v',
  this: 'n',
  closure: 'n',
  parameter: 'nn',
  result: 'n',
  property: 'n',
  constant: 'vs',
  array: '*',
  tuple: '*',
  element: 'v',
  offset: 'v',
  item: 'vn',
  key: 'v',
  generator: 'v',
  union: '*',
  derived: '*',
  fields: 'v',
  reflector: 'v',
  reflected: 'v',
  serialized: 'v',
  unserialized: '',
  callable: 'n',
  escaped: 's',
  arithmetic: 'svv',
  is: 'vt',
  isNot: 'vt',
  documented: 'vt',
  passed: 'vnn',
  global: 'ss',
  sharedVariable: 's',
};

const KINDS = Object.keys(OPERANDS) as Term[0][];
const OPERANDS_BY_CODE = KINDS.map((kind) => OPERANDS[kind]);

const CODES = new Map(KINDS.map((kind, code) => [kind, code]));

export function operandsOf(term: Term): string {
  return OPERANDS_BY_CODE[CODES.get(term[0]) as number] as string;
}

const KIND_BITS = 6;
const KIND_MASK = (1 << KIND_BITS) - 1;
const LARGEST_OPERAND = 2 ** (32 - KIND_BITS) - 1;

/** Whether the kind's operands fit in its word: none, or one number. */
const IS_SHORT = OPERANDS_BY_CODE.map((operands) => ['', 'v', 'n'].includes(operands));

const UNKNOWN_TERM: Term = ['unknown'];
/** The word of an unknown value. */
export const UNKNOWN_WORD = 0;

/** Returns a 32-bit word with the term's kind, and with its operand or the place where its operands are written. */
export function writeTerm(writer: Writer, term: Term): number {
  const code = CODES.get(term[0]) as number;
  const operand = IS_SHORT[code] ? shortOperand(term) : writer.position;
  if (operand > LARGEST_OPERAND) throw new RangeError('the file has too many values to analyse');
  if (OPERANDS_BY_CODE[code] === '*') writeNumber(writer, term.length - 1);
  if (!IS_SHORT[code]) writeOperands(writer, term);
  return (operand << KIND_BITS) | code;
}

function shortOperand(term: Term): number {
  return term.length > 1 ? (term[1] as number) : 0;
}

function writeOperands(writer: Writer, term: Term): void {
  for (let at = 1; at < term.length; at++) {
    const part = term[at];
    if (typeof part === 'number') writeNumber(writer, part);
    else if (typeof part === 'string') writeString(writer, part);
    else writeType(writer, part as TypeRef);
  }
}

export function kindIn(word: number): Term[0] {
  return KINDS[word & KIND_MASK] as Term[0];
}

export function readTerm(reader: Reader, word: number): Term {
  if (word === UNKNOWN_WORD) return UNKNOWN_TERM;
  const operands = OPERANDS_BY_CODE[word & KIND_MASK] as string;
  if (IS_SHORT[word & KIND_MASK] && operands !== '') return [kindIn(word), word >>> KIND_BITS] as Term;
  reader.position = word >>> KIND_BITS;
  const count = operands === '*' ? readNumber(reader) : operands.length;
  const term = new Array<unknown>(count + 1);
  term[0] = kindIn(word);
  for (let at = 0; at < count; at++) {
    term[at + 1] = operands === '*' ? readNumber(reader) : readOperand(reader, operands[at]);
  }
  return term as Term;
}

function readOperand(reader: Reader, letter: string | undefined): string | TypeRef | number {
  if (letter === 's') return readString(reader);
  return letter === 't' ? readType(reader) : readNumber(reader);
}
