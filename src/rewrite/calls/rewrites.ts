import type { Location } from '../../base/location.js';
import type { FileEdit } from '../../edit/edit.js';
import type { Evidence } from '../../guards/evidence.js';

/** What becomes of the calls to one accessor. */
export interface Rewrites {
  edits: FileEdit[];
  rewritten: number;
  outside: Location[];
  needs: Evidence[];
}
