import type { Location } from '../base/location.js';
import { traceAt, type Trace } from '../base/trace.js';
import type { Reason } from './reasons/index.js';

/** Why something stays as it is: a difference that the conversion would make, and the way to the code that sees it. */
export interface Evidence extends Trace {
  reason: Reason;
  steps: readonly Location[];
  /** Continues the location: "src/Cart.php:31" + "appends to $this->items, which PHP forbids on a hooked property." */
  message: string;
  /** The method that stays, such as `setItems`, where the finding is bridged. */
  method?: string;
  /** Whether trust would overrule it. Only a listing of all blockers finds that out. */
  overrulable?: boolean;
}

/** Evidence that follows from PHP's rules and the code at the location. */
export function certain(reason: Reason, location: Location, message: string): Evidence {
  return traced(reason, traceAt(location, 'certain'), message);
}

/** Evidence that rests on a guess, such as a call on an unknown receiver or a name in a string. */
export function possible(reason: Reason, location: Location, message: string): Evidence {
  return traced(reason, traceAt(location, 'possible'), message);
}

/** Evidence that is as sure as the way that leads to it. */
export function traced(reason: Reason, { location, certainty, steps }: Trace, message: string): Evidence {
  return { reason, location, certainty, steps: [...steps], message };
}

/** Evidence that something may happen at the end of the way, however sure the way itself is. */
export function suspected(reason: Reason, { location, steps }: Trace, message: string): Evidence {
  return traced(reason, { location, certainty: 'possible', steps }, message);
}
