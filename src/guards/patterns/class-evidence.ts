import type { ClassInfo } from '../../project/model.js';
import { tracesInFamily, type ClassTraces } from '../../query/class-traces.js';
import { suspected, traced, type Evidence, type Wording } from '../evidence.js';
import type { Reason } from '../reasons/index.js';

/** Evidence for each way by which the class or a descendant is among the classes. */
export function* tracedIn(
  reason: Reason,
  classes: ClassTraces,
  owner: ClassInfo,
  wording: Wording,
): Generator<Evidence> {
  for (const trace of tracesInFamily(classes, owner)) yield traced(reason, trace, wording);
}

/** The same where what follows from it is a guess. */
export function* suspectedIn(
  reason: Reason,
  classes: ClassTraces,
  owner: ClassInfo,
  message: string,
): Generator<Evidence> {
  for (const trace of tracesInFamily(classes, owner)) yield suspected(reason, trace, message);
}
