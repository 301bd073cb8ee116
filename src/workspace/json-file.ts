import { describeError, errorCode, HookshiftError } from '../base/failure.js';
import { decodeDocument } from './encoding.js';
import { readFileSync } from './file-system.js';

export interface JsonFile {
  bytes: Buffer;
  value: unknown;
}

/** Returns `undefined` for a missing file. Errors call the file by `name`. */
export function readJson(absolute: string, name: string): JsonFile | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(absolute);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw new HookshiftError(`cannot read ${name}: ${describeError(error)}`);
  }
  const text = decodeDocument(bytes);
  try {
    return { bytes, value: JSON.parse(text) };
  } catch (error) {
    const [, cause, position] = /^(.*) (?:in|after) JSON at position (\d+)/.exec(describeError(error)) ?? [];
    const place = position === undefined ? name : `${name}:${lineAt(text, Number(position))}`;
    throw new HookshiftError(`${place} is not valid JSON: ${cause ?? describeError(error)}`, { cause: error });
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** The members of a JSON object. Any other value has none. */
export function members(value: unknown): Record<string, unknown> {
  return isObject(value) ? value : {};
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
