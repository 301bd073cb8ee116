import { UNKNOWN, type Value } from '../../facts/facts.js';
import { unpassedTerm, usesIn, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { ANY_KEY } from '../core/paths.js';
import type { Insertion, Lookup, Site } from '../model.js';

/**
 * A method such as `get($name)` or `set($name, $value)` keeps an array in a field. Each call of it is taken for a use of
 * that array under the call's own key, so that what is stored under one name does not come back under another.
 */

function keyPosition(keys: string[] | undefined): number | undefined {
  return keys?.length === 1 && keys[0]?.startsWith('$') ? Number(keys[0].slice(1)) : undefined;
}

export function lookupsOf({ file, facts }: FunctionInfo, keys: ReadonlyMap<Value, string[]>): Lookup[] {
  return alternativesOf(file, facts.returns).flatMap((value) => {
    const returned = file.term(value);
    const offset = returned[0] === 'isNot' && returned[2].join() === 'null' ? returned[1] : value;
    const key = keyPosition(keys.get(offset));
    const term = file.term(offset);
    return key !== undefined && term[0] === 'offset' && unpassedTerm(file, term[1])[0] === 'property'
      ? { value, array: term[1], key }
      : [];
  });
}

export function insertionsOf(scope: FunctionInfo, keys: ReadonlyMap<Value, string[]>): Insertion[] {
  const { file, owner } = scope;
  return usesIn(scope).flatMap((use) => {
    const { own, name, value = UNKNOWN } = use.facts;
    const key = own && use.scope === scope ? keyPosition(keys.get(value)) : undefined;
    const field = key === undefined ? undefined : owner?.findField(name);
    const term = file.term(value);
    const stored = field && term[0] === 'array' ? unpassedTerm(file, term[1] ?? UNKNOWN) : undefined;
    const isParameter = stored?.[0] === 'parameter' && !scope.facts.parameters[stored[2]]?.variadic;
    return field && key !== undefined && isParameter ? { use, field, position: stored[2], key } : [];
  });
}

/** The key that the site gives for the parameter, where it spells one out. */
export function keyAt({ call, labels }: Site, position: number): string {
  const term = labels || !call ? undefined : unpassedTerm(call.file, call.facts.args[position] ?? UNKNOWN);
  const isSpelt = term?.[0] === 'className' || (term?.[0] === 'string' && !term[1].includes('*'));
  return isSpelt ? term[1].replace(/^\\/, '') : ANY_KEY;
}

export function alternativesOf(file: SourceFile, value: Value): Value[] {
  return file.kindOf(value) === 'union' ? (file.term(value).slice(1) as Value[]) : [value];
}
