export interface Location {
  /** Relative to the root, with forward slashes. */
  path: string;
  /** Counted from 1. */
  line: number;
}
