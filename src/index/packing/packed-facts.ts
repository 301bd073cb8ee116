import type { CallFacts, FileFacts, FileHead, MentionFacts, Term, Value } from '../facts.js';
import { Reader, readWord, Writer, writeWord } from './bytes.js';
import { callKey, hashOf } from './keys.js';
import { call, head, mention } from './records.js';
import { liveTerms, readKind, readTerm, writeTerm } from './terms.js';

/**
 * A file's facts as bytes, in which they cross threads, are cached, and stay while the project is planned.
 * Terms, calls and mentions are most of the facts, and are read one by one when they are needed.
 *
 * First come 32-bit words: the numbers of terms, calls and mentions; where each of those starts; and
 * the hash of each call's and each mention's key. Then come the head and the rows.
 */
const WORD = 4;
const COUNTS = 3;
/** In place of its start, for a term that nothing refers to. */
const UNUSED = 0;

const UNKNOWN_TERM: Term = ['unknown'];
const LARGEST_KEPT_WRITER = 1 << 22;

let writer = new Writer();

export function packFacts(facts: FileFacts): Uint8Array {
  const { terms, calls, mentions } = facts;
  const keyed = calls.length + mentions.length;
  const headStart = (COUNTS + terms.length + 2 * keyed) * WORD;
  writer.position = 0;
  writer.reserve(headStart);
  [terms, calls, mentions].forEach(({ length }, position) => writeWord(writer.bytes, position * WORD, length));
  writer.position = headStart;
  head.write(writer, facts);

  let at = COUNTS * WORD;
  const live = liveTerms(facts);
  for (let value = 0; value < terms.length; value++, at += WORD) {
    writeWord(writer.bytes, at, live[value] ? writer.position : UNUSED);
    if (live[value]) writeTerm(writer, terms[value] as Term);
  }
  const startRow = (key: string): void => {
    writeWord(writer.bytes, at, writer.position);
    writeWord(writer.bytes, at + keyed * WORD, hashOf(key));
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

  const packed = new Uint8Array(writer.bytes.subarray(0, writer.position));
  if (writer.bytes.length > LARGEST_KEPT_WRITER) writer = new Writer();
  return packed;
}

/** Reads what `packFacts` wrote. Each read of a row makes a new record. */
export class PackedFacts extends Reader {
  readonly termCount: number;
  readonly callCount: number;
  readonly mentionCount: number;
  private unpackedHead: FileHead | undefined;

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
    this.position = (COUNTS + this.termCount + 2 * (this.callCount + this.mentionCount)) * WORD;
    return (this.unpackedHead ??= head.read(this));
  }

  /** A value that the file does not have is unknown. */
  term(value: Value): Term {
    return this.seekTerm(value) ? readTerm(this) : UNKNOWN_TERM;
  }

  kindOf(value: Value): Term[0] {
    return this.seekTerm(value) ? readKind(this) : 'unknown';
  }

  call(position: number): CallFacts {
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

  private seekTerm(value: Value): boolean {
    this.position = value >= 0 && value < this.termCount ? this.word(COUNTS + value) : UNUSED;
    return this.position !== UNUSED;
  }

  private word(position: number): number {
    return readWord(this.bytes, position * WORD);
  }
}
