import type { Value } from '../../facts/facts.js';
import type { Call, SourceFile, Use } from '../../project/model.js';
import type { Demand } from './demand.js';

/** A call or a use of a property, through which a value passes. */
export type Passage = Call | Use;

/** One value that a search has come to, on its way back from a sink. */
export interface Step<Sink> {
  file: SourceFile;
  value: Value;
  demand: Demand;
  sink: Sink;
  /** The step before, which is nearer to the sink. */
  previous: Step<Sink> | undefined;
  passage: Passage | undefined;
  /** This step or one before it is a guess. */
  guessed: boolean;
}
