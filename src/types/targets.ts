import type { FunctionInfo } from '../project/model.js';

/** What a call can reach. */
export interface Targets {
  functions: FunctionInfo[];
  /** It may be any method of its name: the receiver is unknown, or forwards calls through `__call`. */
  unknown: boolean;
  /** It may be a method of a class that cannot be found. */
  missing: boolean;
}
