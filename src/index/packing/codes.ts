import type { Access, CallFacts, MentionKind, Term } from '../facts.js';

/**
 * The packed form of a file's facts: the length of a JSON part, that part, and then 32-bit numbers.
 * The numbers hold the long tables (terms, calls, uses, mentions), which as JSON would take longer
 * to write and read than the file takes to parse. Strings and rare records stay in the JSON part.
 */

/** What follows each kind of term: `v` a value, `n` a number, `s` a string, `t` a type, `*` a count and that many values. */
export const OPERANDS: Record<Term[0], string> = {
  unknown: '', type: 't', string: 's', className: 's', classOf: 'v', new: 'v', container: 'vv', copy: 'v', this: 'n', closure: 'n',
  parameter: 'nn', result: 'n', property: 'n', constant: 'vs', array: '*', tuple: '*', element: 'v', offset: 'v', item: 'vn', key: 'v',
  generator: 'v', union: '*', derived: '*', fields: 'v', reflector: 'v', reflected: 'v', serialized: 'v', unserialized: '', arithmetic: 'svv',
  is: 'vt', isNot: 'vt', documented: 'vt', passed: 'vnn', global: 'ss', sharedVariable: 's',
};

export const TERM_KINDS = Object.keys(OPERANDS) as Term[0][];
export const CALL_FORMS: readonly CallFacts['form'][] = ['method', 'static', 'function', 'new', 'invoke'];
export const ACCESSES: readonly Access[] = ['read', 'write', 'read-write', 'indirect-write', 'object-write', 'reference', 'unset', 'isset', 'argument'];
export const MENTION_KINDS: readonly MentionKind[] = ['string', 'code', 'declaration', 'unparsed'];

/** Stands for a number that is left out. */
export const ABSENT = -1;

/** The parts of a call that few calls have. */
export type CallExtras = Pick<CallFacts, 'computed' | 'labels' | 'keyword' | 'named' | 'site'>;
