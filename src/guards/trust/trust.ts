import type { Location } from '../../base/location.js';
import type { Evidence } from '../evidence.js';

/** Someone's word that the possible evidence at some places is harmless. */
export interface Warrant {
  /** Follows "overruled by": "the comment at src/Cart.php:12". */
  source: string;
  why?: string;
  /** The verify command has the last word on a finding that rests on it. */
  needsTests?: boolean;
  /** `observers` are the files that look at the object there, which may be a dependency's. */
  covers(evidence: Evidence, observers: readonly string[], property: string): boolean;
}

/** Possible evidence that a finding passes over. */
export interface Overruled {
  reason: string;
  location: Location;
  source: string;
  why?: string;
  needsTests?: boolean;
}
