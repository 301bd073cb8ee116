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
    | 'foreign-code'
    | 'not-understood'
    | 'build-products'
    | 'no-vendor'
    | 'documentation'
    | 'unfinished-write'
    | 'not-linted';
  message: string;
  location?: Location;
}

const MOST_LISTED = 8;

/** "a, b and 3 more". */
export function listOf(items: readonly string[]): string {
  const listed = items.slice(0, MOST_LISTED).join(', ');
  return items.length > MOST_LISTED ? `${listed} and ${items.length - MOST_LISTED} more` : listed;
}
