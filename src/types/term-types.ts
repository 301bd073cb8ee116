import type { Value } from '../facts/facts.js';
import type { SourceFile } from '../project/model.js';
import type { Type } from './type.js';

/** What the parts of inference ask of the whole. */
export interface TermTypes {
  of(file: SourceFile, value: Value): Type;
  /** Whether the term's type is known for good, without running the solver. */
  isSettled(file: SourceFile, value: Value): boolean;
  /** What `foreach` and `[]` give. */
  elementOf(type: Type): Type;
  /** What a list holds at the position. */
  item(type: Type, position: number): Type;
}
