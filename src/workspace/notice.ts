import type { Location } from '../base/location.js';

/** Something the user should know that belongs to no finding. */
export interface Notice {
  kind:
    | 'unparsed'
    | 'unreadable'
    | 'published'
    | 'php-version'
    | 'no-match'
    | 'unused-trust'
    | 'narrow-root'
    | 'foreign-code'
    | 'not-understood'
    | 'build-products'
    | 'no-vendor'
    | 'documentation'
    | 'unfinished-write'
    | 'uncommitted'
    | 'hard-links'
    | 'decisions'
    | 'not-linted';
  message: string;
  location?: Location;
}
