import { append } from '../base/maps.js';
import type { Evidence } from './evidence.js';
import { ACCEPTABLE } from './reasons/overruling.js';
import type { Overruled, Warrant } from './warrant.js';

/** A listing goes no further into one guard's evidence than this. */
export const MOST_LISTED = 20;

/** What a listing has gathered so far. */
interface Listing {
  evidence: Evidence[];
  /** It may end once it has evidence of two reasons. */
  isBrief: boolean;
}

/** Filters the evidence of the guards by what the user trusts and accepts. */
export class Review {
  /** Those that cover evidence which can be overruled. */
  readonly used = new Set<Warrant>();
  /** By warrant, evidence that it covers and cannot overrule. */
  readonly refused = new Map<Warrant, Evidence>();
  /** By property. */
  private readonly overruled = new Map<string, Overruled[]>();
  private listing: Listing | undefined;

  constructor(private readonly warrants: readonly Warrant[]) {}

  overruledFor(property: string): readonly Overruled[] {
    return this.overruled.get(property) ?? [];
  }

  /** The first of one guard's evidence that stands. */
  weigh(property: string, pieces: Iterable<Evidence>, method?: string): Evidence | undefined {
    const overruled: Overruled[] = [];
    let room = this.listing?.isBrief ? 1 : MOST_LISTED;
    for (const piece of pieces) {
      const warrant = this.warrantFor(piece, property);
      if (warrant) {
        const { kind, source, why, needsTests } = warrant;
        const { reason, location, message } = piece;
        overruled.push({ kind, source, why, needsTests, reason, location, message });
        continue;
      }
      const standing = { ...piece, overrulable: isOverrulable(piece) };
      if (!this.listing || isEnough(this.listing, { ...standing, method })) return standing;
      if (--room === 0) break;
    }
    for (const piece of this.listing ? [] : overruled) append(this.overruled, property, piece);
    return undefined;
  }

  /** Runs one way to convert the property. If that gives evidence against it, nothing has been overruled on the way. */
  attempt<Found extends Evidence>(property = '', run: () => Found | undefined): Found | undefined {
    const { length } = this.overruledFor(property);
    const evidence = run();
    if (evidence) this.overruled.get(property)?.splice(length);
    return evidence;
  }

  /** The evidence that stands against what the function does, while the guards stop none of it. */
  list(run: () => void, isBrief: boolean): Evidence[] {
    const evidence: Evidence[] = [];
    this.listing = { evidence, isBrief };
    run();
    this.listing = undefined;
    return evidence;
  }

  private warrantFor(evidence: Evidence, property: string): Warrant | undefined {
    const covering = this.warrants.filter((warrant) => warrant.covers(evidence, property));
    if (!isOverrulable(evidence)) {
      for (const warrant of covering) this.refused.set(warrant, evidence);
      return undefined;
    }
    for (const warrant of covering) this.used.add(warrant);
    return covering.find(({ needsTests }) => !needsTests) ?? covering[0];
  }
}

function isOverrulable({ reason, certainty, isFatal }: Evidence): boolean {
  return !isFatal && (certainty === 'possible' || ACCEPTABLE.has(reason));
}

/** Adds the piece, and says whether the listing can end with it. */
function isEnough({ evidence, isBrief }: Listing, piece: Evidence): boolean {
  evidence.push(piece);
  return isBrief && (!piece.overrulable || piece.reason !== evidence[0]?.reason);
}
