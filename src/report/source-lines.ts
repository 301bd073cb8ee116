import type { SourceOf } from '../apply/check/edited-files.js';
import { attempt } from '../base/failure.js';
import { readable } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';

/** A minified file is one line. */
const LONGEST_LINE = 400;

/** Gives the text of a line, to be quoted. */
export function lineReader(sourceOf: SourceOf): (location: Location) => string {
  const files = new Map<string, string[]>();
  const read = (path: string): string[] => readable(attempt(() => sourceOf(path)) ?? '').split(/\r\n?|\n/);
  return ({ path, line }) => (cached(files, path, () => read(path))[line - 1] ?? '').trim().slice(0, LONGEST_LINE);
}
