import type { Location } from '../../src/base/location.js';
import type { FileEdit } from '../../src/edit/edit.js';
import type { Evidence } from '../../src/guards/evidence.js';

/** What becomes of the calls to one accessor. */
export interface Rewrites {
  edits: FileEdit[];
  rewritten: number;
  outside: Location[];
  needs: Evidence[];
}
