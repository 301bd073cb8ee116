import type { Location } from '../base/location.js';

/** Something the user should know that belongs to no finding. */
export interface Notice {
  kind:
    | 'unparsed'
    | 'unreadable'
    | 'published'
    | 'php-version'
    | 'no-match'
    | 'narrow-root'
    | 'unfinished-write'
    | 'not-linted';
  message: string;
  location?: Location;
}
