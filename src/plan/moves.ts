import type { Location } from '../base/location.js';
import type { Evidence } from '../guards/evidence.js';
import { ACCEPTABLE } from '../guards/reasons/overruling.js';

/** One thing that a user can do about evidence. */
export type Move =
  | { kind: 'comment'; location: Location }
  | { kind: 'entry'; path: string; reason: string }
  | { kind: 'accept'; reason: string }
  | { kind: 'upgrade'; version: string }
  | { kind: 'path'; path: string }
  | { kind: 'callers' };

const OWN_PHP = /^(?!(?:.*\/)?vendor\/)(?!.*\.blade\.php$).*\.(?:php|inc)$/;

/** How to trust the evidence at a place: a comment where the file takes one, else an entry of `trust`. */
export function trustMove(location: Location, reason: string): Move & { kind: 'comment' | 'entry' } {
  const { path, line } = location;
  if (OWN_PHP.test(path)) return { kind: 'comment', location: { path, line } };
  return { kind: 'entry', path: path.replace(/[*?()[\]{}!]/g, '\\$&'), reason };
}

/** The moves that each end the evidence, the narrowest first. `mayChange` says whether any run could edit a file. */
export function movesAgainst(evidence: Evidence, mayChange: (path: string) => boolean): Move[] {
  const { reason, location, upgrade, overrulable } = evidence;
  if (reason === 'outside-callers') return mayChange(location.path) ? [{ kind: 'callers' }] : [];
  if (reason === 'outside-paths') return mayChange(location.path) ? [{ kind: 'path', path: location.path }] : [];
  if (!overrulable) return [];
  if (upgrade !== undefined) return [{ kind: 'upgrade', version: upgrade }];
  return [trustMove(location, reason), ...(ACCEPTABLE.has(reason) ? [{ kind: 'accept', reason } as const] : [])];
}
