import { compileFunction } from 'node:vm';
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

/** How one kind of value is written and read. */
export interface Codec<T> {
  write: (writer: Writer, value: T) => void;
  read: (reader: Reader) => T;
}

type Untyped = Record<keyof Codec<unknown>, unknown>;

interface Optional<T> {
  optional: Codec<T>;
}

/** A codec for every member, so that a new member of the facts does not compile until it is packed. */
type Members<T> = {
  [Key in keyof T]-?: undefined extends T[Key] ? Optional<Exclude<T[Key], undefined>> : Codec<T[Key]>;
};

export const number: Codec<number> = { write: writeNumber, read: readNumber };
export const string: Codec<string> = { write: writeString, read: readString };
export const type: Codec<TypeRef> = { write: writeType, read: readType };
export const boolean: Codec<boolean> = oneOf([false, true]);
export const flag: Optional<true> = optional({ write: () => undefined, read: () => true });

export function optional<T>(codec: Codec<T>): Optional<T> {
  return { optional: codec };
}

/** For the values of a union. A value that the list lacks makes the type too narrow to compile. */
export function oneOf<const T>(values: readonly T[]): Codec<T> {
  return {
    write: (writer, value) => writeNumber(writer, values.indexOf(value)),
    read: (reader) => values[readNumber(reader)] as T,
  };
}

/** For what is too rare to be worth a codec of its own, and for text that is not latin1. */
export function json<T>(): Codec<T> {
  return {
    write: (writer, value) => writeString(writer, JSON.stringify(value).replace(/[^\0-\xff]/g, escaped)),
    read: (reader) => JSON.parse(readString(reader)) as T,
  };
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** All empty lists that are read are this one. */
const EMPTY: never[] = [];

export function list<T>({ write, read }: Codec<T>): Codec<T[]> {
  return {
    write(writer, items): void {
      writeNumber(writer, items.length);
      for (let position = 0; position < items.length; position++) write(writer, items[position] as T);
    },
    read(reader): T[] {
      const length = readNumber(reader);
      const items = length === 0 ? EMPTY : new Array<T>(length);
      for (let position = 0; position < length; position++) items[position] = read(reader);
      return items;
    },
  };
}

export function tuple<T extends unknown[]>(...codecs: { [Position in keyof T]: Codec<T[Position]> }): Codec<T> {
  const writes = codecs.map((_, at) => `write${at}(writer, value[${at}]);`);
  return compile(codecs, writes.join(' '), `return [${codecs.map((_, at) => `read${at}(reader)`).join()}];`);
}

/** One number says which optional members are there. Every record that is read has all members, and so one shape. */
export function record<T>(members: Members<T>): Codec<T> {
  const entries = Object.entries<Untyped | { optional: Untyped }>(members);
  const optionals = entries.filter(([, member]) => 'optional' in member).map(([name]) => name);
  const isPresent = (name: string): string =>
    optionals.includes(name) ? `present & ${1 << optionals.indexOf(name)}` : 'true';
  const presence = optionals.map((name, bit) => `(value.${name} === undefined ? 0 : ${1 << bit})`).join(' | ');
  const writes = entries.map(([name, member], at) =>
    member === flag ? '' : `if (${isPresent(name)}) write${at}(writer, value.${name});`,
  );
  const reads = entries.map(([name, member], at) => {
    const value = member === flag ? 'true' : `read${at}(reader)`;
    return `${name}: ${isPresent(name)} ? ${value} : undefined`;
  });
  const writePresence = presence && `const present = ${presence}; writeNumber(writer, present);`;
  const readPresence = presence && 'const present = readNumber(reader);';
  const codecs = entries.map(([, member]) => ('optional' in member ? member.optional : member));
  return compile(codecs, `${writePresence} ${writes.join(' ')}`, `${readPresence} return { ${reads.join()} };`);
}

/** One loop over the members would serve all records, but V8 runs code that sees one shape several times as fast. */
function compile<T>(codecs: readonly Untyped[], write: string, read: string): Codec<T> {
  const parts = codecs.map((_, at) => `{ write: write${at}, read: read${at} }`);
  const body = `const [{ write: writeNumber, read: readNumber }, ${parts.join()}] = codecs;
    return { write(writer, value) { ${write} }, read(reader) { ${read} } };`;
  const link = compileFunction(body, ['codecs']) as (codecs: unknown[]) => Codec<T>;
  return link([number, ...codecs]);
}
