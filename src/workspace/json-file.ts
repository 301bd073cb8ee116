import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { describeError, errorCode, HookshiftError } from '../base/failure.js';
import { decodeDocument } from './encoding.js';
import { readFileSync } from './file-system.js';

/** The keys and positions that lead to a value. */
export type JsonPath = readonly (string | number)[];

export interface JsonFile {
  bytes: Buffer;
  value: unknown;
  /** An error that starts with the file and the line of a member, or of the nearest one around it. */
  errorAt: (path: JsonPath, message: string) => HookshiftError;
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
  const errorAt: JsonFile['errorAt'] = (path, message) =>
    new HookshiftError(`${name}:${lineOfMember(text, path)}: ${message}`);
  try {
    return { bytes, value: JSON.parse(text), errorAt };
  } catch (error) {
    const cause = describeError(error).replace(/ (?:in|after) JSON at position .*|, (?:\.\.\.)?".*/, '');
    throw new HookshiftError(`${name}:${lineOfFault(text)} is not valid JSON: ${cause}`, { cause: error });
  }
}

/** V8 gives no position for an unexpected token. No token spans lines, so the lines before the fault only end early. */
function lineOfFault(text: string): number {
  const lines = text.trimEnd().split('\n');
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (startsJson(`${lines.slice(0, middle).join('\n')}\n`)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function startsJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    return new RegExp(`^Unexpected end of JSON|JSON at position ${text.length}\\b`).test(describeError(error));
  }
}

/** JSON is YAML, whose parser keeps positions. */
function lineOfMember(text: string, path: JsonPath): number {
  const { parseDocument, isMap, isNode, isSeq } = createRequire(import.meta.url)('yaml') as typeof Yaml;
  let node: unknown = parseDocument(text, { uniqueKeys: false }).contents;
  let start = node;
  for (const step of path) {
    const pair = isMap(node) ? node.items.findLast(({ key }) => String(key) === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    start = pair?.key ?? node ?? start;
  }
  return lineAt(text, (isNode(start) ? start.range?.[0] : 0) ?? 0);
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
