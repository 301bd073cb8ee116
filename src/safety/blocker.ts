import type { Location } from '../index/location.js';
import type { Reason } from './reasons/index.js';

/** Why something stays as it is, with the evidence. */
export interface Blocker {
  reason: Reason;
  location: Location;
  /** Continues the location: "src/Cart.php:31" + "appends to $this->items, which PHP forbids on a hooked property." */
  evidence: string;
  /** The method that stays, such as `setItems`, where the finding is bridged. */
  method?: string;
}

export function blocked(reason: Reason, location: Location, evidence: string): Blocker {
  return { reason, location, evidence };
}
