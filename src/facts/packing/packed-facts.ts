import {
  UNKNOWN,
  type CallFacts,
  type FileFacts,
  type FileHead,
  type KeyedFacts,
  type LiteralFacts,
  type MentionFacts,
  type Term,
  type Value,
} from '../facts.js';
import { Reader, readWord, Writer, writeWord } from './bytes.js';
import { callKey, hashOf } from './keys.js';
import { liveTerms } from './liveness.js';
import { call, head, keyed, literals, mention } from './records.js';
import { kindIn, readTerm, UNKNOWN_WORD, writeTerm } from './terms.js';

/**
 * A file's facts as bytes, in which they cross threads, are cached, and stay while the project is planned.
 * Terms, calls and mentions are most of the facts, and are read one by one when they are needed.
 *
 * First come 32-bit words: the numbers of terms, calls and mentions, and where the literals, the head and the keys start; a
 * word for each term; where each call and each mention starts; and the hashes of their keys. Then come the rows,
 * the literals, the keys and the head.
 */
const WORD = 4;
const COUNTS = 6;

const LARGEST_KEPT_WRITER = 1 << 22;

let writer = new Writer();

export function packFacts(facts: FileFacts): Uint8Array {
  try {
    writeFacts(facts);
    return new Uint8Array(writer.bytes.subarray(0, writer.position));
  } finally {
    if (writer.bytes.length > LARGEST_KEPT_WRITER) writer = new Writer();
  }
}

function writeFacts(facts: FileFacts): void {
  const { terms, calls, mentions } = facts;
  const rows = calls.length + mentions.length;
  const rowsStart = (COUNTS + terms.length + 2 * rows) * WORD;
  writer.position = 0;
  writer.reserve(rowsStart);
  writer.position = rowsStart;

  let at = COUNTS * WORD;
  const live = liveTerms(facts);

  for (let value = 0; value < terms.length; value++, at += WORD) {
    const word = live[value] ? writeTerm(writer, terms[value] as Term) : UNKNOWN_WORD;
    writeWord(writer.bytes, at, word);
  }
  const startRow = (key: string): void => {
    writeWord(writer.bytes, at, writer.position);
    writeWord(writer.bytes, at + rows * WORD, hashOf(key));
    at += WORD;
  };
  for (const row of calls) {
    startRow(callKey(row));
    call.write(writer, row);
  }
  for (const row of mentions) {
    startRow(row[1]);
    mention.write(writer, row);
  }
  const literalsStart = writer.position;
  literals.write(writer, facts.literals);
  const keysStart = writer.position;
  keyed.write(
    writer,
    facts.keyed.filter(([value]) => live[value]),
  );
  const counts = [terms.length, calls.length, mentions.length, literalsStart, writer.position, keysStart];
  counts.forEach((word, position) => writeWord(writer.bytes, position * WORD, word));
  head.write(writer, facts);
}

/** Reads what `packFacts` wrote. The head, the calls and the literals are kept. */
export class PackedFacts extends Reader {
  readonly termCount: number;
  readonly callCount: number;
  readonly mentionCount: number;
  private unpackedHead: FileHead | undefined;
  private unpackedLiterals: LiteralFacts | undefined;
  private unpackedCalls: (CallFacts | undefined)[] | undefined;

  constructor(packed: Uint8Array) {
    super(Buffer.from(packed.buffer, packed.byteOffset, packed.length));
    this.termCount = this.word(0);
    this.callCount = this.word(1);
    this.mentionCount = this.word(2);
  }

  static of(facts: FileFacts): PackedFacts {
    return new PackedFacts(packFacts(facts));
  }

  head(): FileHead {
    this.position = this.word(4);
    return (this.unpackedHead ??= head.read(this));
  }

  literals(): LiteralFacts {
    this.position = this.word(3);
    return (this.unpackedLiterals ??= literals.read(this));
  }

  keys(): KeyedFacts[] {
    this.position = this.word(5);
    return keyed.read(this);
  }

  /** A value that the file does not have is unknown. */
  term(value: Value): Term {
    return readTerm(this, this.termWord(value));
  }

  kindOf(value: Value): Term[0] {
    return kindIn(this.termWord(value));
  }

  call(position: number): CallFacts {
    this.unpackedCalls ??= new Array<CallFacts | undefined>(this.callCount);
    return (this.unpackedCalls[position] ??= this.readCall(position));
  }

  private readCall(position: number): CallFacts {
    this.position = this.word(COUNTS + this.termCount + position);
    return call.read(this);
  }

  mention(position: number): MentionFacts {
    this.position = this.word(COUNTS + this.termCount + this.callCount + position);
    return mention.read(this);
  }

  callHash(position: number): number {
    return this.word(COUNTS + this.termCount + this.callCount + this.mentionCount + position);
  }

  mentionHash(position: number): number {
    return this.callHash(this.callCount + position);
  }

  private termWord(value: Value): number {
    return value > UNKNOWN && value < this.termCount ? this.word(COUNTS + value) : UNKNOWN_WORD;
  }

  private word(position: number): number {
    return readWord(this.bytes, position * WORD);
  }
}
