import type { Finding } from '../rewrite/finding.js';
import { asBytes } from '../base/latin1.js';
import { append } from '../base/maps.js';
import type { Evidence } from '../guards/evidence.js';
import type { Note } from '../guards/notes.js';
import { Review } from '../guards/trust/review.js';
import type { Overruled, Warrant } from '../guards/trust/trust.js';
import { listOf, type Notice } from '../workspace/notice.js';
import type { WrittenWarrant } from './warrants.js';

export interface Terms {
  written: readonly WrittenWarrant[];
  tests?: Warrant;
  allBlockers: boolean;
  reportsTrust: boolean;
}

/**
 * Plans under the warrants. All blockers come from a second plan, in which every guard is asked and none stops
 * anything. It runs after the first, so it cannot change an edit.
 */
export function planReviewed(
  plan: (review?: Review) => Finding[],
  { written, tests, allBlockers, reportsTrust }: Terms,
): { findings: Finding[]; notices: Notice[] } {
  const warrants = tests ? [...written, tests] : written;
  const review = new Review(warrants);
  const findings = plan(warrants.length > 0 ? review : undefined).map((finding) => withOverruled(finding, review));
  // A warrant may cover evidence that lies behind other evidence.
  const unused = reportsTrust ? written.filter((warrant) => !review.used.has(warrant)) : [];
  if (!allBlockers && unused.length === 0) return { findings, notices: [] };

  const blocked = new Set(findings.filter(({ blockers }) => blockers.length > 0).flatMap(namesOf));
  const listing = new Review(warrants, (property) => blocked.has(property));
  const unhindered = new Map<string, Finding[]>();
  for (const finding of blocked.size > 0 ? plan(listing) : []) append(unhindered, finding.subject, finding);
  const notices = unused
    .filter((warrant) => !listing.used.has(warrant))
    .map((warrant) => unusedNotice(warrant, review.refused.get(warrant) ?? listing.refused.get(warrant)));
  if (!allBlockers) return { findings, notices };
  return { findings: findings.map((finding) => withAllBlockers(finding, listing, unhindered)), notices };
}

function namesOf({ subject, properties }: Finding): string[] {
  return [...new Set([subject, ...properties])];
}

function withOverruled(finding: Finding, review: Review): Finding {
  if (review.overruled.size === 0 || finding.edits.length === 0) return finding;
  const all = namesOf(finding).flatMap((name) => review.overruled.get(name) ?? []);
  if (all.length === 0) return finding;
  const overruled = [...new Map(all.map((piece) => [placeOf(piece), piece])).values()];
  return { ...finding, overruled, notes: [...finding.notes, ...trustNotes(overruled)] };
}

function placeOf({ location, reason }: Pick<Overruled, 'location' | 'reason'>): string {
  return `${asBytes(location.path)}:${location.line} (${reason})`;
}

/** One for each warrant. */
function trustNotes(overruled: readonly Overruled[]): Note[] {
  const places = new Map<string, string[]>();
  for (const piece of overruled) {
    const why = piece.why ? `: ${piece.why.replace(/\.$/, '')}` : '';
    append(places, `${piece.source}${why}`, placeOf(piece));
  }
  return [...places].map(([source, list]) => ({
    kind: 'trusted',
    message: `Possible evidence at ${listOf(list, 3)} is overruled by ${source}.`,
  }));
}

function unusedNotice({ title, location }: WrittenWarrant, refused: Evidence | undefined): Notice {
  const message = refused
    ? `${title} overrules nothing: ${whyRefused(refused)}.`
    : `${title} matches nothing: no finding of this run has evidence there.`;
  return { kind: 'unused-trust', message, ...(location && { location }) };
}

function whyRefused({ reason, location, certainty }: Evidence): string {
  const verdict = certainty === 'certain' ? 'is certain' : 'is of a kind that cannot be overruled';
  return `the evidence at ${location.path}:${location.line} (${reason}) ${verdict}`;
}

/** `unhindered` holds the findings of the second plan, whose blockers are those that no guard gives. */
function withAllBlockers(finding: Finding, listing: Review, unhindered: ReadonlyMap<string, Finding[]>): Finding {
  if (finding.blockers.length === 0) return finding;
  const names = namesOf(finding);
  const fromGuards = names.flatMap((name) => listing.listed.get(name) ?? []);
  const others = names
    .flatMap((name) => unhindered.get(name) ?? [])
    .filter(({ properties }) => properties.every((name) => names.includes(name)))
    .flatMap(({ blockers }) => blockers)
    .filter(({ reason, method }) => reason !== 'public-api' || method === undefined);
  const overrulable = new Set(fromGuards.filter((evidence) => evidence.overrulable).map(placeOf));
  const main = finding.blockers.map((evidence) => ({
    ...evidence,
    overrulable: evidence.certainty === 'possible' && overrulable.has(placeOf(evidence)),
  }));
  const isSkipped = finding.outcome === 'skipped';
  const further = isSkipped ? [...fromGuards, ...others] : againstStayingMethods(main, fromGuards, others);

  const keyOf = (evidence: Evidence): string => `${placeOf(evidence)} ${isSkipped ? '' : evidence.method}`;
  const seen = new Set(main.map(keyOf));
  const fresh = further.filter((evidence) => !seen.has(keyOf(evidence)) && seen.add(keyOf(evidence)));
  return { ...finding, blockers: [...main, ...fresh] };
}

/** A guard on the property keeps a method too, where it rules out the hook that a setter would need. */
function againstStayingMethods(main: Evidence[], fromGuards: Evidence[], others: Evidence[]): Evidence[] {
  const staying = new Set(main.flatMap(({ method }) => method ?? []));
  const onProperty = new Set(fromGuards.filter(({ method }) => method === undefined).map(placeOf));
  const hookless = main.find((evidence) => onProperty.has(placeOf(evidence)))?.method;
  return [...fromGuards.map((evidence) => ({ ...evidence, method: evidence.method ?? hookless })), ...others].filter(
    ({ method }) => method !== undefined && staying.has(method),
  );
}
