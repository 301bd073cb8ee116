import type { FileFacts, Term, Value } from '../facts.js';
import type { TypeRef } from '../type-ref.js';
import { ABSENT, ACCESSES, CALL_FORMS, MENTION_KINDS, OPERANDS, TERM_KINDS, type CallExtras } from './codes.js';

const KIND_CODES = new Map(TERM_KINDS.map((kind, code) => [kind, code]));
/** Framework modules look through a file for the names that it holds, wherever they stand. */
const ALWAYS_KEPT = new Set<Term[0]>(['string', 'className', 'constant', 'this']);

export function packFacts(facts: FileFacts): Uint8Array {
  const { terms, calls, uses, mentions, ...header } = facts;
  const numbers: number[] = [];
  const strings = new Map<string, number>();
  const types: TypeRef[] = [];
  const extras: CallExtras[] = [];
  const string = (text: string): number => strings.get(text) ?? (strings.set(text, strings.size).size - 1);

  const live = liveTerms(facts);
  terms.forEach((term, position) => {
    if (!live[position]) return void numbers.push(0);
    const operands = OPERANDS[term[0]];
    numbers.push(KIND_CODES.get(term[0]) ?? 0);
    if (operands === '*') numbers.push(term.length - 1);
    for (let at = 1; at < term.length; at++) {
      const operand = term[at];
      numbers.push(typeof operand === 'number' ? operand : typeof operand === 'string' ? string(operand) : types.push(operand as TypeRef) - 1);
    }
  });
  for (const { form, name, target, args, scope, line, own, computed, labels, keyword, named, site } of calls) {
    const hasExtras = site ?? keyword ?? labels ?? named ?? computed;
    numbers.push(CALL_FORMS.indexOf(form), string(name), target, scope, line, own ?? ABSENT);
    numbers.push(hasExtras === undefined ? ABSENT : extras.push({ computed, labels, keyword, named, site }) - 1, args.length);
    for (const value of args) numbers.push(value);
  }
  for (const use of uses) {
    numbers.push(string(use.name), use.computed ?? ABSENT, use.receiver, Number(!!use.own) + 2 * Number(!!use.static), ACCESSES.indexOf(use.access));
    numbers.push(use.argument?.[0] ?? ABSENT, use.argument?.[1] ?? ABSENT, use.value ?? ABSENT, use.scope, use.line, use.start);
  }
  for (const [kind, word, line] of mentions) numbers.push(MENTION_KINDS.indexOf(kind), string(word), line);

  // Source text is latin1, and so is all that is made from it.
  const json = JSON.stringify([header, [...strings.keys()], types, extras, [terms.length, calls.length, uses.length, mentions.length]]).replace(/[^\0-\xff]/g, escaped);
  const start = 4 + Math.ceil(json.length / 4) * 4;
  const bytes = Buffer.alloc(start + numbers.length * 4);
  bytes.writeUInt32LE(json.length);
  bytes.write(json, 4, 'latin1');
  new Int32Array(bytes.buffer, bytes.byteOffset + start, numbers.length).set(numbers);
  return bytes;
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Marks the terms that some fact refers to. Most results are never used, nor most variables after their last call. */
function liveTerms({ terms, calls, uses, observations, globals, functions, classes }: FileFacts): Uint8Array {
  const live = new Uint8Array(terms.length);
  const pending: Value[] = [];
  const mark = (value: Value | undefined): void => {
    if (value === undefined || live[value]) return;
    live[value] = 1;
    pending.push(value);
  };
  terms.forEach((term, position) => ALWAYS_KEPT.has(term[0]) && mark(position));
  for (const call of calls) {
    mark(call.target);
    mark(call.computed);
    for (const value of call.args) mark(value);
  }
  for (const use of uses) [use.receiver, use.computed, use.value].forEach(mark);
  for (const observation of observations) [observation.value, observation.name].forEach(mark);
  for (const [, , value] of globals) mark(value);
  for (const { returns, parameters } of functions) {
    mark(returns);
    for (const parameter of parameters) [parameter.default?.value, parameter.assigned].forEach(mark);
  }
  for (const { fields, constants = [] } of classes) {
    for (const field of fields) mark(field.default?.value);
    for (const [, value] of constants) mark(value);
  }
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    const term = terms[value] as Term;
    const operands = OPERANDS[term[0]];
    for (let at = 1; at < term.length; at++) if (operands === '*' || operands[at - 1] === 'v') mark(term[at] as Value);
  }
  return live;
}
