import type { Location } from '../base/location.js';
import type { FileEdit } from '../edit/edit.js';
import type { Evidence } from '../guards/evidence.js';
import type { Note } from '../guards/notes.js';
import type { Overruled } from '../guards/warrant.js';

export type Outcome = 'converted' | 'bridged' | 'skipped';

/**
 * An atomic set of edits: a declaration with all its callers. Any subset of a run's findings leaves
 * a working program. Names and messages are latin1 text like the source; reports decode them.
 */
export interface Finding {
  transform: string;
  /** `App\Cart::$items`. */
  subject: string;
  /** Every property that the finding covers, the subject first: a family or a magic method has several. */
  properties: string[];
  /** The getters and setters that it is about, as `App\Cart::getItems`. */
  accessors?: string[];
  location: Location;
  outcome: Outcome;
  /** Why it is bridged or skipped, the main cause first. Empty when converted. */
  blockers: Evidence[];
  /** The evidence behind the blockers too, where that has been looked for. */
  further?: Evidence[];
  /** The one reason whose acceptance would end all its blockers. */
  freedBy?: string;
  notes: Note[];
  /** The evidence that it passes over on someone's word. */
  overruled?: Overruled[];
  /** Empty when skipped, and when an earlier run already did all that can be done. */
  edits: FileEdit[];
  /** The number of calls that the edits rewrite. */
  callSites: number;
  /** Calls that could be rewritten but lie in files that this run may not change. */
  outsideCalls: Location[];
}
