import { isName } from '../facts/type-ref.js';
import { NULL, type Value } from '../facts/facts.js';
import { isWrite, type Call, type Field, type SourceFile } from '../project/model.js';
import type { Project } from './project.js';

export interface FileValue {
  file: SourceFile;
  value: Value;
}

export function receiverOf({ file, facts }: Call): FileValue {
  return { file, value: facts.target };
}

export function valuesStoredIn(field: Field, project: Project): FileValue[] {
  const writes = field.owner.inProject ? project.usesOf(field).filter(isWrite) : [];
  return writes.flatMap(({ file, facts: { name, value } }) => (name && value !== undefined ? { file, value } : []));
}

/** The values of the same function that this one is, or is an element of. Literal keys of arrays are kept apart. */
export function localSourcesOf(file: SourceFile, start: Value): Value[] {
  const keysOf = new Map(file.packed.keys());
  const seen = new Set<string>();
  const from = (value: Value, path: string[]): Value[] => {
    if (value === NULL || seen.size === seen.add(`${value} ${path.join()}`).size) return [];
    const term = file.term(value);
    const keys = (keysOf.get(value) ?? []).map((key) => (isName(key) ? key : ''));
    if (term[0] === 'union') return (term.slice(1) as Value[]).flatMap((operand) => from(operand, path));
    if (term[0] === 'passed' || term[0] === 'is' || term[0] === 'isNot') return from(term[1], path);
    const isRead = term[0] === 'element' || term[0] === 'offset';
    if (isRead && path.length < DEEPEST_PATH) return from(term[1], [keys[0] ?? '', ...path]);
    const [wanted, ...rest] = path;
    if (term[0] !== 'array' || wanted === undefined) return [value];
    const fits = (_: Value, position: number): boolean => !wanted || !keys[position] || keys[position] === wanted;
    return (term.slice(1) as Value[]).filter(fits).flatMap((element) => from(element, rest));
  };
  return from(start, []);
}

const DEEPEST_PATH = 4;
