import { listOf } from '../base/list-of.js';
import { asBytes } from '../base/latin1.js';
import { append, cached } from '../base/maps.js';
import type { Evidence } from '../guards/evidence.js';
import type { Note } from '../guards/notes.js';
import { ACCEPTABLE } from '../guards/reasons/overruling.js';
import type { Review } from '../guards/review.js';
import type { Overruled } from '../guards/warrant.js';
import type { Finding } from '../rewrite/finding.js';

/** The finding with what the review has learnt of it. With `listsAll`, its blockers are all that have been found. */
export function reviewed(finding: Finding, review: Review, listsAll: boolean): Finding {
  const { further, ...rest } = finding;
  const names = new Set([finding.subject, ...finding.properties]);
  const pieces = finding.edits.length > 0 ? [...names].flatMap((name) => review.overruledFor(name)) : [];
  const overruled = [...new Map(pieces.map((piece) => [`${placeOf(piece)} ${piece.message}`, piece])).values()];
  const blockers = listsAll
    ? withFurther(finding)
    : finding.blockers.map((blocker) => ({ ...blocker, overrulable: undefined }));
  return {
    ...rest,
    blockers: blockers.map((blocker) => ({ ...blocker, steps: [...blocker.steps] })),
    notes: [...finding.notes, ...trustNotes(overruled), ...acceptanceNotes(overruled)],
    overruled,
    freedBy: further && soleReason(further),
  };
}

function soleReason(evidence: readonly Evidence[]): string | undefined {
  const reason = evidence[0]?.reason ?? '';
  return ACCEPTABLE.has(reason) && evidence.every((piece) => piece.overrulable && piece.reason === reason)
    ? reason
    : undefined;
}

function placeOf({ location, reason }: Pick<Evidence, 'location' | 'reason'>): string {
  return `${asBytes(location.path)}:${location.line} (${reason})`;
}

/** One for each warrant. */
function trustNotes(overruled: readonly Overruled[]): Note[] {
  const places = new Map<string, Set<string>>();
  for (const piece of overruled.filter(({ kind }) => kind === 'trusted')) {
    const why = piece.why ? `: ${piece.why.replace(/\.$/, '')}` : '';
    cached(places, `${piece.source}${why}`, () => new Set<string>()).add(placeOf(piece));
  }
  return [...places].map(([source, list]) => ({
    kind: 'trusted',
    message: `Evidence at ${listOf([...list], 3)} is overruled by ${source}.`,
  }));
}

/** One for each reason, which names the first difference. */
function acceptanceNotes(overruled: readonly Overruled[]): Note[] {
  const byReason = new Map<string, Overruled[]>();
  for (const piece of overruled) if (piece.kind !== 'trusted') append(byReason, `${piece.kind} ${piece.reason}`, piece);
  return [...byReason.values()].map(([first, ...others]) => {
    const { kind, message } = first as Overruled;
    const more = others.length > 0 ? ` So do ${others.length} more places.` : '';
    return { kind, message: `${placeOf(first as Overruled)} ${message}${more}` };
  });
}

function withFurther({ blockers, further = [], outcome }: Finding): Evidence[] {
  const isSkipped = outcome === 'skipped';
  const keyOf = (evidence: Evidence): string => `${placeOf(evidence)} ${isSkipped ? '' : evidence.method}`;
  const seen = new Set(blockers.map(keyOf));
  const behind = isSkipped ? further : againstStayingMethods(blockers, further);
  return [...blockers, ...behind.filter((evidence) => seen.size < seen.add(keyOf(evidence)).size)];
}

/** A guard on the property keeps a method too, where it rules out the hook that a setter would need. */
function againstStayingMethods(main: Evidence[], further: Evidence[]): Evidence[] {
  const staying = new Set(main.flatMap(({ method }) => method ?? []));
  const onProperty = new Set(further.filter(({ method }) => method === undefined).map(placeOf));
  const hookless = main.find((evidence) => onProperty.has(placeOf(evidence)))?.method;
  return further
    .map((evidence) => ({ ...evidence, method: evidence.method ?? hookless }))
    .filter(({ method }) => method !== undefined && staying.has(method));
}
