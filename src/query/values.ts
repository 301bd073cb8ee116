import type { Value } from '../facts/facts.js';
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
