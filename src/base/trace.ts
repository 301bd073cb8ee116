import type { Location } from './location.js';

/** `certain` follows from PHP's rules, or from a path with no guess in it. `possible` rests on at least one guess. */
export type Certainty = 'certain' | 'possible';

/** The way from an object to the place that observes it. */
export interface Trace {
  /** The place that observes it. */
  location: Location;
  certainty: Certainty;
  /** The places on the way there, starting at the object. None where the location shows all of it. */
  steps: Iterable<Location>;
  /** The dependency's file that does the observing, where the location only hands the object over. */
  observer?: string;
  /** The way rests on several guesses, or nothing tells the object's class. */
  isRemote?: boolean;
}

const NO_STEPS: readonly Location[] = [];

/** A trace of one place. */
export function traceAt(location: Location, certainty: Certainty): Trace {
  return { location, certainty, steps: NO_STEPS };
}

/** The same way, where what follows from it is a guess. */
export function weakened({ location, steps, observer, isRemote }: Trace): Trace {
  return { location, certainty: 'possible', steps, observer, isRemote };
}
