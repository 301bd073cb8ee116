import type { Location } from '../base/location.js';
import { traceAt, weakened, type Trace } from '../base/trace.js';
import type { Reason } from './reasons/index.js';

/** Why something stays as it is: a difference that the conversion would make, and the way to the code that sees it. */
export interface Evidence extends Trace {
  reason: Reason;
  /** Continues the location: "src/Cart.php:31" + "appends to $this->items, which PHP forbids on a hooked property." */
  message: string;
  /** The method that stays, such as `setItems`, where the finding is bridged. */
  method?: string;
  /** Whether trust in its line would overrule it. A review says so of the evidence that it lets stand. */
  overrulable?: boolean;
  /** The result cannot work, so that nobody can overrule it. */
  isFatal?: boolean;
  /** A person who migrates by hand takes such a difference on, and so does `--unsafe`. */
  isSmall?: boolean;
  /** It holds back a real accessor, although its reason marks a method that is meant to stay. */
  isObstacle?: boolean;
  /** What to do about this line, where the reason's own advice does not fit. */
  advice?: string;
  /** The version of a package with which the difference ends. */
  upgrade?: string;
}

/** Words a message with the verb that fits its certainty, as in `which ${would} now see $total`. */
export type Wording = (would: 'would' | 'may') => string;

/** Evidence that follows from PHP's rules and the code at the location. */
export function certain(reason: Reason, location: Location, message: string): Evidence {
  return { reason, ...traceAt(location, 'certain'), message };
}

/** Evidence that rests on a guess, such as a call on an unknown receiver or a name in a string. It says "may". */
export function possible(reason: Reason, location: Location, message: string): Evidence {
  return { reason, ...traceAt(location, 'possible'), message };
}

/** Evidence that is as sure as the way that leads to it. */
export function traced(
  reason: Reason,
  { location, certainty, steps, observer, isRemote }: Trace,
  wording: Wording,
): Evidence {
  const message = wording(certainty === 'certain' ? 'would' : 'may');
  return { reason, location, certainty, steps, observer, message, isSmall: isRemote };
}

/** Evidence that something may happen at the end of the way, however sure the way itself is. */
export function suspected(reason: Reason, trace: Trace, message: string): Evidence {
  return traced(reason, weakened(trace), () => message);
}

export function* untilUpgrade(upgrade: string, pieces: Iterable<Evidence>): Iterable<Evidence> {
  for (const piece of pieces) yield { ...piece, upgrade };
}

export function* advised(advice: string, pieces: Iterable<Evidence>): Iterable<Evidence> {
  for (const piece of pieces) yield { ...piece, advice };
}

export function fatal(evidence: Evidence): Evidence {
  return { ...evidence, isFatal: true };
}

export function small(evidence: Evidence): Evidence {
  return { ...evidence, isSmall: true };
}
