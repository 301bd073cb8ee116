import { cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import type { SourceFile } from '../project/model.js';

/** A search that takes more steps finds nothing. */
const MOST_STEPS = 200;

const keysByFile = new WeakMap<SourceFile, Map<Value, string[]>>();

/** What a read under a literal key gives, where each array that it can be made on is a literal with that key. */
export function presentElements(file: SourceFile, read: Value): Value[] | undefined {
  const term = file.term(read);
  if (term[0] !== 'offset') return undefined;
  const keys = cached(keysByFile, file, () => new Map(file.packed.keys()));
  const [key = ''] = keys.get(read) ?? [];
  const operandsOf = (value: Value): Value[] => file.term(value).slice(1) as Value[];
  let steps = 0;

  function literalsBehind(values: Value[] | undefined, open: Value[]): Value[] | undefined {
    const found = values?.filter((value) => !open.includes(value)).map((value) => literalsAt(value, [...open, value]));
    return found?.every((literals) => literals !== undefined) ? found.flat() : undefined;
  }

  function literalsAt(value: Value, open: Value[]): Value[] | undefined {
    const kind = ++steps > MOST_STEPS ? 'unknown' : file.kindOf(value);
    if (kind === 'array') return [value];
    if (kind === 'isNot') return literalsBehind(operandsOf(value).slice(0, 1), open);
    // A union with a key has had that key removed.
    if (kind === 'union') return keys.has(value) ? undefined : literalsBehind(operandsOf(value), open);
    if (kind !== 'offset' && kind !== 'element') return undefined;
    return literalsBehind(literalsBehind(operandsOf(value), open)?.flatMap(operandsOf), open);
  }

  const arrays = /^[^$]/.test(key) ? literalsBehind([term[1]], []) : undefined;
  const elements = arrays?.map((array) => operandsOf(array)[keys.get(array)?.indexOf(key) ?? -1]);
  return elements?.length && elements.every((element) => element !== undefined) ? elements : undefined;
}
