import type { Access, CallFacts, FileFacts, MentionKind, Term, UseFacts, Value } from '../facts.js';
import type { TypeRef } from '../type-ref.js';
import { ABSENT, ACCESSES, CALL_FORMS, MENTION_KINDS, OPERANDS, TERM_KINDS, type CallExtras } from './codes.js';

type Header = Omit<FileFacts, 'terms' | 'calls' | 'uses' | 'mentions'>;
type JsonPart = [header: Header, strings: string[], types: TypeRef[], extras: CallExtras[], counts: [number, number, number, number]];

const UNKNOWN_TERM: Term = ['unknown'];
const NO_ARGUMENTS: Value[] = [];
const NO_EXTRAS: CallExtras = {};
const OPERANDS_BY_CODE = TERM_KINDS.map((kind) => OPERANDS[kind]);

/** Reads what `packFacts` wrote. Every record of a table gets the same shape, which keeps the index's loops fast. */
export function unpackFacts(packed: Uint8Array): FileFacts {
  const aligned = packed.byteOffset % 4 === 0 ? packed : new Uint8Array(packed);
  const bytes = Buffer.from(aligned.buffer, aligned.byteOffset, aligned.length);
  const length = bytes.readUInt32LE();
  const start = 4 + Math.ceil(length / 4) * 4;
  const [header, strings, types, extras, [terms, calls, uses, mentions]] = JSON.parse(bytes.toString('latin1', 4, 4 + length)) as JsonPart;
  const reader = new Reader(new Int32Array(bytes.buffer, bytes.byteOffset + start, (bytes.length - start) / 4), strings, types, extras);
  return {
    error: header.error, strictTypes: header.strictTypes, ignored: header.ignored, catchesErrors: header.catchesErrors, bindsClosures: header.bindsClosures,
    classes: header.classes, functions: header.functions, observations: header.observations, globals: header.globals, aliases: header.aliases,
    terms: table(terms, () => reader.term()),
    calls: table(calls, () => reader.call()),
    uses: table(uses, () => reader.use()),
    mentions: table(mentions, () => reader.mention()),
  };
}

function table<Row>(length: number, read: () => Row): Row[] {
  const rows = new Array<Row>(length);
  for (let position = 0; position < length; position++) rows[position] = read();
  return rows;
}

class Reader {
  private position = 0;

  constructor(private readonly numbers: Int32Array, private readonly strings: string[], private readonly types: TypeRef[], private readonly extras: CallExtras[]) {}

  term(): Term {
    const code = this.number();
    if (code === 0) return UNKNOWN_TERM;
    const operands = OPERANDS_BY_CODE[code] as string;
    const count = operands === '*' ? this.number() : operands.length;
    const term = new Array<unknown>(count + 1);
    term[0] = TERM_KINDS[code];
    for (let at = 0; at < count; at++) term[at + 1] = operands[at] === 's' ? this.string() : operands[at] === 't' ? this.types[this.number()] : this.number();
    return term as Term;
  }

  call(): CallFacts {
    const form = CALL_FORMS[this.number()] as CallFacts['form'];
    const name = this.string();
    const target = this.number();
    const scope = this.number();
    const line = this.number();
    const own = this.optional();
    const extra = this.number();
    const { computed, labels, keyword, named, site } = extra === ABSENT ? NO_EXTRAS : (this.extras[extra] as CallExtras);
    const count = this.number();
    const args = count === 0 ? NO_ARGUMENTS : new Array<Value>(count);
    for (let at = 0; at < count; at++) args[at] = this.number();
    return { form, name, target, args, scope, line, own, computed, labels, keyword, named, site };
  }

  use(): UseFacts {
    const name = this.string();
    const computed = this.optional();
    const receiver = this.number();
    const flags = this.number();
    const access = ACCESSES[this.number()] as Access;
    const call = this.number();
    const position = this.number();
    return {
      name, computed, receiver, access, own: flags & 1 ? true : undefined, static: flags & 2 ? true : undefined,
      argument: call === ABSENT ? undefined : [call, position], value: this.optional(), scope: this.number(), line: this.number(), start: this.number(),
    };
  }

  mention(): [MentionKind, string, number] {
    return [MENTION_KINDS[this.number()] as MentionKind, this.string(), this.number()];
  }

  private number(): number {
    return this.numbers[this.position++] as number;
  }

  private optional(): number | undefined {
    const number = this.number();
    return number === ABSENT ? undefined : number;
  }

  private string(): string {
    return this.strings[this.number()] as string;
  }
}
