import type { Evidence } from './evidence.js';

/** Someone's word that some evidence is harmless. */
export interface Warrant {
  /** The kind of the note on a finding that rests on it. */
  kind: 'trusted' | 'accepted' | 'unsafe';
  /** Follows "overruled by": "the comment at src/Cart.php:12". */
  source: string;
  why?: string;
  /** The verify command has the last word on a finding that rests on it. */
  needsTests?: boolean;
  covers(evidence: Evidence, property: string): boolean;
}

/** Evidence that a finding passes over. */
export interface Overruled extends Omit<Warrant, 'covers'>, Pick<Evidence, 'reason' | 'location' | 'message'> {}
