import { append } from '../../base/maps.js';
import { Withdrawal } from '../../flow/withdrawal.js';
import type { Project } from '../../query/project.js';
import { withdrawnView } from '../../query/withdrawn-view.js';
import type { Evidence } from '../evidence.js';
import type { Overruled, Warrant } from './trust.js';

/** One guard, about one property. */
export interface Question {
  /** `App\Cart::$items`. */
  property: string;
  /** The method that would have to stay. */
  method?: string;
  project: Project;
  ask(project: Project): Evidence | undefined;
}

/** A listing goes no further into one guard's evidence than this. */
export const MOST_LISTED = 20;

/**
 * Looks past a guard's first evidence, by withdrawing it and asking again. A guard that gives the same evidence
 * again may hide more behind it, so that evidence stands whoever trusts it.
 */
export class Review {
  /** By property. */
  readonly overruled = new Map<string, Overruled[]>();
  /** By property. Only a listing fills it. */
  readonly listed = new Map<string, Evidence[]>();
  /** Those that cover evidence which can be overruled. */
  readonly used = new Set<Warrant>();
  /** By warrant, evidence that it covers and cannot overrule. */
  readonly refused = new Map<Warrant, Evidence>();

  /** With `isListed`, it lists the evidence against those properties and lets all pass, to reach every guard. */
  constructor(
    private readonly warrants: readonly Warrant[],
    private readonly isListed?: (property: string) => boolean,
  ) {}

  get isListing(): boolean {
    return this.isListed !== undefined;
  }

  /** The first evidence that stands. */
  weigh(question: Question): Evidence | undefined {
    const { property, method, project } = question;
    if (this.isListed?.(property) === false || !question.ask(project)) return undefined;
    const overruled: Overruled[] = [];
    let room = MOST_LISTED;
    for (const { evidence, observers, isOverrulable } of piecesOf(question, new Withdrawal(this.isListing))) {
      const warrant = this.warrantFor(evidence, observers, property, isOverrulable);
      if (warrant) {
        const { source, why, needsTests } = warrant;
        overruled.push({ reason: evidence.reason, location: evidence.location, source, why, needsTests });
        continue;
      }
      if (!this.isListing) return evidence;
      append(this.listed, property, { ...evidence, method, overrulable: isOverrulable() });
      if (--room === 0) break;
    }
    for (const piece of overruled) append(this.overruled, property, piece);
    return undefined;
  }

  private warrantFor(
    evidence: Evidence,
    observers: string[],
    property: string,
    isOverrulable: () => boolean,
  ): Warrant | undefined {
    const covering = this.warrants.filter((warrant) => warrant.covers(evidence, observers, property));
    if (covering.length === 0) return undefined;
    if (!isOverrulable()) {
      for (const warrant of covering) this.refused.set(warrant, evidence);
      return undefined;
    }
    for (const warrant of covering) this.used.add(warrant);
    return covering[0];
  }
}

interface Piece {
  evidence: Evidence;
  observers: string[];
  isOverrulable: () => boolean;
}

/** The guard's evidence, piece by piece, up to the first that it cannot look past. */
function* piecesOf(question: Question, withdrawal: Withdrawal): Generator<Piece> {
  const view = withdrawnView(question.project, withdrawal);
  let next = question.ask(view);
  while (next) {
    const evidence = next;
    const observers = withdrawal.observersAt(evidence.location);
    let isPassed: boolean | undefined;
    const pass = (): boolean => {
      if (isPassed !== undefined) return isPassed;
      withdrawal.add(evidence);
      next = question.ask(view);
      isPassed = !next || withdrawal.isNew(next);
      return isPassed;
    };
    yield { evidence, observers, isOverrulable: () => evidence.certainty === 'possible' && pass() };
    if (!pass()) return;
  }
}
