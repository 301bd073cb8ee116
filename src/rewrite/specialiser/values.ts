/** The values that the specialiser can know. `undefined` stands for a value that only run time knows. */

/** Any name but those that the code compares it with, between a known prefix and suffix. */
export class OtherName {
  /** Once its case is changed or a part is cut, it is no longer `exact` and may equal any string. */
  constructor(
    readonly prefix = '',
    readonly suffix = '',
    readonly exact = true,
  ) {}

  /** The name for which this string would be the text. */
  nameIn(text: string): string | undefined {
    const fits =
      text.length >= this.prefix.length + this.suffix.length &&
      text.startsWith(this.prefix) &&
      text.endsWith(this.suffix);
    return fits ? text.slice(this.prefix.length, text.length - this.suffix.length) : undefined;
  }
}

export type Key = string | number;
export type KnownArray = Map<Key, Known | undefined>;
/** A number is always an integer. */
export type Known = string | number | boolean | null | KnownArray | OtherName;

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_\x80-\xff][\w\x80-\xff]*$/.test(text);
}

export function isKey(value: Known | undefined): value is Key {
  return typeof value === 'string' || typeof value === 'number';
}

export function truthOf(value: Known | undefined): boolean | undefined {
  if (value instanceof OtherName) return value.exact || undefined;
  if (value instanceof Map) return value.size > 0;
  return value === undefined ? undefined : !!value && value !== '0';
}

export function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

/** `===` or `==` on two scalars. PHP compares numeric strings as numbers, which is left to run time. */
export function areEqual(left: Known, right: Known, strict: boolean): boolean | undefined {
  if (left instanceof Map || right instanceof Map) {
    return strict && left instanceof Map !== right instanceof Map ? false : undefined;
  }
  if (strict || left === right) return left === right;
  if (typeof left === 'boolean' || typeof right === 'boolean') return truthOf(left) === truthOf(right);
  if (typeof left === 'number' && typeof right === 'number') return false;
  return [left, right].some((side) => typeof side === 'string' && /[^\s\d.e+-]|^e/i.test(side)) ? false : undefined;
}

export function concatenated(left: Known | undefined, right: Known | undefined): Known | undefined {
  const [head, tail] = [left, right].map((side) => (typeof side === 'number' ? String(side) : side));
  if (typeof head === 'string' && typeof tail === 'string') return head + tail;
  if (typeof head === 'string' && tail instanceof OtherName) {
    return new OtherName(head + tail.prefix, tail.suffix, tail.exact);
  }
  if (head instanceof OtherName && typeof tail === 'string') {
    return new OtherName(head.prefix, head.suffix + tail, head.exact);
  }
  return undefined;
}

/** The value as PHP source, where it has a short spelling. */
export function literalOf(value: Known | undefined): string | undefined {
  if (typeof value === 'string') {
    if (/^\w*$/.test(value)) return `'${value}'`;
    return /^[ -~\x80-\xff]*$/.test(value) ? `'${value.replace(/\\(?=[\\']|$)|'/g, '\\$&')}'` : undefined;
  }
  if (typeof value === 'number') return value >= 0 ? String(value) : undefined;
  return value === null || typeof value === 'boolean' ? String(value) : undefined;
}

export function listOf(values: Iterable<Known | undefined>): KnownArray {
  return new Map([...values].entries());
}
