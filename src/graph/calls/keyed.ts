import type { Hierarchy } from '../../project/hierarchy.js';
import { UNKNOWN, type Term, type Value } from '../../facts/facts.js';
import { unpassedTerm, usesIn, type ClassInfo, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { ANY_KEY } from '../core/paths.js';
import type { Insertion, Lookup, Site } from '../model.js';

/**
 * A method such as `get($name)` or `set($name, $value)` keeps an array in a field. Each call of it is taken for a use of
 * that array under the call's own key, so that what is stored under one name does not come back under another.
 */

function keyPosition(keys: string[] | undefined): number | undefined {
  return keys?.length === 1 && /^\$\d/.test(keys[0] ?? '') ? Number(keys[0]?.slice(1)) : undefined;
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
    if (!field || key === undefined || term[0] !== 'array') return [];
    const stored = alternativesOf(file, term[1] ?? UNKNOWN);
    const positions = stored.map((alternative) => parameterOf(scope, alternative));
    const position = positions.find((found) => found !== undefined);
    const others = stored.filter((_, at) => positions[at] !== position);
    if (position === undefined) return [];
    const initial = scope.facts.parameters[position]?.default?.value ?? [];
    return { use, field, position, key, others: others.concat(initial) };
  });
}

/** The position of the parameter that the value is, also once it has failed a check. */
export function parameterOf(scope: FunctionInfo, value: Value): number | undefined {
  const term = unpassedTerm(scope.file, value);
  if (term[0] === 'isNot') return parameterOf(scope, term[1]);
  return term[0] === 'parameter' && !scope.facts.parameters[term[2]]?.variadic ? term[2] : undefined;
}

/** The key that the site gives for the parameter, where it spells one out. */
export function keyAt({ call, labels }: Site, position: number, hierarchy: Hierarchy): string {
  if (labels || !call) return ANY_KEY;
  const term = unpassedTerm(call.file, call.facts.args[position] ?? UNKNOWN);
  const owner = term[0] === 'constant' ? call.file.term(term[1]) : undefined;
  if (term[0] === 'constant' && owner?.[0] === 'className') {
    return constantKey(hierarchy.resolve(owner[1], call.file), term[2]);
  }
  return speltKey(term);
}

function speltKey(term: Term): string {
  const isSpelt = term[0] === 'className' || (term[0] === 'string' && !term[1].includes('*'));
  return isSpelt ? term[1].replace(/^\\/, '') : ANY_KEY;
}

/** The key that a constant of the class stands for. */
export function constantKey({ ancestors }: ClassInfo, name: string): string {
  const isNamed = ([other]: [string, unknown]): boolean => other === name;
  const declarers = [...ancestors].filter(({ facts }) => facts.constants?.some(isNamed));
  const [owner] = declarers;
  const constant = owner?.facts.constants?.find(isNamed);
  if (!owner || !constant || declarers.length > 1) return ANY_KEY;
  return owner.facts.integers?.find(isNamed)?.[1] ?? speltKey(owner.file.term(constant[1]));
}

export function alternativesOf(file: SourceFile, value: Value): Value[] {
  return file.kindOf(value) === 'union' ? (file.term(value).slice(1) as Value[]) : [value];
}
