import type { CallFacts, FileFacts, Term, UseFacts, Value } from '../facts.js';
import type { TypeRef } from '../type-ref.js';
import { ABSENT, ACCESSES, CALL_FORMS, MENTION_KINDS, OPERANDS, TERM_KINDS, type CallExtras } from './codes.js';

const KIND_CODES = new Map(TERM_KINDS.map((kind, code) => [kind, code]));
/** Framework modules look through a file for the names that it holds, wherever they stand. */
const ALWAYS_KEPT = new Set<Term[0]>(['string', 'className', 'constant', 'this']);

/** Grows to the largest file's needs, and serves every file after it. */
let scratch = new Int32Array(1 << 14);

class Writer {
  length = 0;
  readonly strings: string[] = [];
  readonly types: TypeRef[] = [];
  readonly extras: CallExtras[] = [];
  private readonly positions = new Map<string, number>();

  term(term: Term): void {
    this.number(KIND_CODES.get(term[0]) ?? 0);
    if (OPERANDS[term[0]] === '*') this.number(term.length - 1);
    for (let at = 1; at < term.length; at++) {
      const operand = term[at];
      if (typeof operand === 'string') this.string(operand);
      else this.number(typeof operand === 'number' ? operand : this.types.push(operand as TypeRef) - 1);
    }
  }

  call({ form, name, target, args, scope, line, own, computed, labels, keyword, named, site }: CallFacts): void {
    const hasExtras = (site ?? keyword ?? labels ?? named ?? computed) !== undefined;
    this.number(CALL_FORMS.indexOf(form)).string(name).number(target).number(scope).number(line).number(own);
    this.number(hasExtras ? this.extras.push({ computed, labels, keyword, named, site }) - 1 : undefined).number(args.length);
    for (const value of args) this.number(value);
  }

  use(use: UseFacts): void {
    this.string(use.name).number(use.computed).number(use.receiver).number(Number(!!use.own) + 2 * Number(!!use.static)).number(ACCESSES.indexOf(use.access));
    this.number(use.argument?.[0]).number(use.argument?.[1]).number(use.value).number(use.scope).number(use.line).number(use.start);
  }

  number(value = ABSENT): this {
    if (this.length === scratch.length) {
      const grown = new Int32Array(this.length * 2);
      grown.set(scratch);
      scratch = grown;
    }
    scratch[this.length++] = value;
    return this;
  }

  string(text: string): this {
    let position = this.positions.get(text);
    if (position === undefined) this.positions.set(text, (position = this.strings.push(text) - 1));
    return this.number(position);
  }
}

export function packFacts(facts: FileFacts): Uint8Array {
  const { terms, calls, uses, mentions, ...header } = facts;
  const writer = new Writer();
  const live = liveTerms(facts);
  terms.forEach((term, position) => (live[position] ? writer.term(term) : writer.number(0)));
  calls.forEach((call) => writer.call(call));
  uses.forEach((use) => writer.use(use));
  mentions.forEach((mention) => writer.number(MENTION_KINDS.indexOf(mention[0])).string(mention[1]).number(mention[2]));

  // Source text is latin1, and so is nearly all that is made from it.
  const json = JSON.stringify([header, writer.strings, writer.types, writer.extras, [terms.length, calls.length, uses.length, mentions.length]]).replace(/[^\0-\xff]/g, escaped);
  const start = 4 + Math.ceil(json.length / 4) * 4;
  const bytes = Buffer.alloc(start + writer.length * 4);
  bytes.writeUInt32LE(json.length);
  bytes.write(json, 4, 'latin1');
  new Int32Array(bytes.buffer, bytes.byteOffset + start, writer.length).set(scratch.subarray(0, writer.length));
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
  calls.forEach((call) => {
    mark(call.target);
    mark(call.computed);
    call.args.forEach(mark);
  });
  uses.forEach((use) => [use.receiver, use.computed, use.value].forEach(mark));
  observations.forEach((observation) => [observation.value, observation.name].forEach(mark));
  globals.forEach((entry) => mark(entry[2]));
  functions.forEach(({ returns, parameters }) => {
    mark(returns);
    parameters.forEach((parameter) => [parameter.default?.value, parameter.assigned].forEach(mark));
  });
  classes.forEach(({ fields, constants }) => {
    fields.forEach((field) => mark(field.default?.value));
    constants?.forEach((constant) => mark(constant[1]));
  });
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    const term = terms[value] as Term;
    const operands = OPERANDS[term[0]];
    for (let at = 1; at < term.length; at++) if (operands === '*' || operands[at - 1] === 'v') mark(term[at] as Value);
  }
  return live;
}
