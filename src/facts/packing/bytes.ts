import type { TypeRef } from '../type-ref.js';

// Numbers and strings as bytes. A number takes seven bits to a byte.
// A string is latin1, like the source, and stands where it is used.

const MORE = 0x80;
/** From this length on, Node copies a string faster than a loop does. */
const LONG = 32;

/** For one file. Real code gives a few times its own size at most. */
const MOST_MEGABYTES = 256;
const MOST_BYTES = MOST_MEGABYTES * 1024 * 1024;

export class Writer {
  bytes = Buffer.allocUnsafeSlow(1 << 16);
  position = 0;

  /** Makes room for that many more bytes. */
  reserve(length: number): void {
    const needed = this.position + length;
    if (needed <= this.bytes.length) return;
    if (needed > MOST_BYTES) throw new RangeError(`its analysis takes more than ${MOST_MEGABYTES} MB`);
    const grown = Buffer.allocUnsafeSlow(Math.min(needed * 2, MOST_BYTES));
    grown.set(this.bytes);
    this.bytes = grown;
  }
}

export class Reader {
  position = 0;

  constructor(readonly bytes: Buffer) {}
}

/** Takes a whole number from -1 up. */
export function writeNumber(writer: Writer, value: number): void {
  if (writer.position + 5 > writer.bytes.length) writer.reserve(5);
  const { bytes } = writer;
  let rest = value + 1;
  for (; rest >= MORE; rest >>>= 7) bytes[writer.position++] = rest | MORE;
  bytes[writer.position++] = rest;
}

export function readNumber(reader: Reader): number {
  const { bytes } = reader;
  let value = 0;
  for (let shift = 0, byte = MORE; byte >= MORE; shift += 7) {
    byte = bytes[reader.position++] as number;
    value |= (byte & ~MORE) << shift;
  }
  return value - 1;
}

/** A number of fixed width, for tables that are read by position. */
export function writeWord(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
  bytes[at + 2] = value >> 16;
  bytes[at + 3] = value >> 24;
}

export function readWord(bytes: Uint8Array, at: number): number {
  return (
    (bytes[at] as number) |
    ((bytes[at + 1] as number) << 8) |
    ((bytes[at + 2] as number) << 16) |
    ((bytes[at + 3] as number) << 24)
  );
}

export function writeString(writer: Writer, text: string): void {
  const { length } = text;
  writeNumber(writer, length);
  if (writer.position + length > writer.bytes.length) writer.reserve(length);
  const { bytes, position } = writer;
  if (length >= LONG) bytes.write(text, position, length, 'latin1');
  else for (let at = 0; at < length; at++) bytes[position + at] = text.charCodeAt(at);
  writer.position += length;
}

/**
 * The strings last read, by their hash, and the types that they spell. Most names occur in many
 * files, and one copy of each keeps the index small and its lookups fast. A clash only costs a copy.
 */
const SLOTS = 1 << 17;
let recentStrings: string[] | undefined;
let recentTypes: (TypeRef | undefined)[] | undefined;

export function readString(reader: Reader): string {
  const slot = readIntoSlot(reader);
  return recentStrings?.[slot] as string;
}

function readIntoSlot(reader: Reader): number {
  recentStrings ??= new Array<string>(SLOTS).fill('');
  const length = readNumber(reader);
  const { bytes, position: start } = reader;
  reader.position += length;
  const slot = slotOf(bytes, start, length);
  if (!spells(bytes, start, length, recentStrings[slot] as string)) {
    recentStrings[slot] = bytes.toString('latin1', start, start + length);
    if (recentTypes) recentTypes[slot] = undefined;
  }
  return slot;
}

function slotOf(bytes: Uint8Array, start: number, length: number): number {
  let hash = length;
  // Long names differ mostly at their end.
  for (let at = Math.max(length - LONG, 0); at < length; at++) {
    hash = (Math.imul(hash, 31) + (bytes[start + at] as number)) | 0;
  }
  return (hash ^ (hash >>> 15)) & (SLOTS - 1);
}

function spells(bytes: Uint8Array, start: number, length: number, text: string): boolean {
  if (text.length !== length) return false;
  for (let at = 0; at < length; at++) if (text.charCodeAt(at) !== bytes[start + at]) return false;
  return true;
}

/** A type that is one name stands as that name, and any other as JSON. */
export function writeType(writer: Writer, type: TypeRef): void {
  const first = type[0];
  const isName = type.length === 1 && typeof first === 'string' && !first.startsWith('[');
  writeString(writer, isName ? first : JSON.stringify(type));
}

export function readType(reader: Reader): TypeRef {
  const slot = readIntoSlot(reader);
  recentTypes ??= new Array<TypeRef | undefined>(SLOTS);
  return (recentTypes[slot] ??= parseType(recentStrings?.[slot] as string));
}

function parseType(text: string): TypeRef {
  return text.startsWith('[') ? (JSON.parse(text) as TypeRef) : [text];
}
