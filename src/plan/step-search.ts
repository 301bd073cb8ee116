import { append, cached } from '../base/maps.js';
import type { Evidence } from '../guards/evidence.js';
import { SMALL } from '../guards/reasons/overruling.js';
import type { Finding } from '../rewrite/finding.js';
import { movesAgainst, type Move } from './moves.js';
import { beyondPolicy, isMeantToStay, obstaclesOf } from './obstacles.js';

/** Nobody checks more lines in one step. It is below what a listing shows of one guard, so no line is missed. */
const MOST_LINES = 12;

/** A reason with more places than one of these is accepted, and one with fewer is trusted place by place. */
const PLACE_LIMITS = [Infinity, MOST_LINES / 2, 0];

/** In lines to check. Taking a step at all costs one more. */
const COSTS: Record<Move['kind'], number> = { comment: 1, entry: 1, path: 1, callers: 0, upgrade: 3, accept: 2 };

type Identified = Finding & { id: string };

/** A piece of evidence, with the moves that each end it. */
export interface Need {
  evidence: Evidence;
  moves: Move[];
}

/** Findings that convert together or not at all. */
interface Goal {
  size: number;
  needs: Need[];
}

function isTrust({ kind }: Move): boolean {
  return kind === 'comment' || kind === 'entry';
}

/**
 * A greedy set cover: proposes the moves that would free the most findings for their cost. It only estimates, since
 * evidence can hide behind other evidence.
 */
export class StepSearch {
  /** Equal moves are one object. */
  private readonly moves = new Map<string, Move>();
  /** By the id of a finding, all that any plan has shown. */
  private readonly needs = new Map<string, Map<string, Need>>();
  /** By reason. */
  private readonly places = new Map<string, Set<Move | undefined>>();
  private readonly proposed = new Set<string>();

  constructor(private readonly mayChange: (path: string) => boolean) {}

  /** Takes in the evidence of a plan. */
  learn(findings: readonly Identified[]): void {
    for (const finding of findings) {
      const needs = cached(this.needs, finding.id, () => new Map<string, Need>());
      for (const evidence of obstaclesOf(finding).filter(({ reason }) => reason !== 'whole-class')) {
        const { reason, location, upgrade } = evidence;
        const need = cached(needs, JSON.stringify([reason, location, upgrade]), () => this.needOf(evidence));
        cached(this.places, reason, () => new Set()).add(need.moves[0]);
      }
    }
  }

  needsOf(id: string): Need[] {
    return [...(this.needs.get(id)?.values() ?? [])];
  }

  /** The best step for the groups of findings that are still held, which has not been proposed before. */
  propose(groups: readonly Identified[][], taken: readonly Move[]): Move[] | undefined {
    const goals = groups.flatMap((group) => this.goalOf(group, new Set(taken)));
    const byMove = new Map<Move, Goal[]>();
    for (const goal of goals) for (const move of goal.needs[0]?.moves ?? []) append(byMove, move, goal);
    const worthOf = (moves: readonly Move[]): number => {
      const chosen = new Set(moves);
      const isMet = (need: Need): boolean => need.moves.some((move) => chosen.has(move));
      const freed = [...new Set(moves.flatMap((move) => byMove.get(move) ?? []))].filter(({ needs }) =>
        needs.every(isMet),
      );
      return freed.reduce((sum, { size }) => sum + size, 0) / moves.reduce((sum, move) => sum + this.costOf(move), 1);
    };
    const options = goals.flatMap((goal) =>
      PLACE_LIMITS.map((limit) => ({ moves: this.movesFor(goal, limit), topic: topicOf(goal) })),
    );
    let candidates = [...new Map(options.map((option) => [keyOf(option.moves), option])).values()];
    let best = { moves: [] as Move[], topic: '', worth: 0 };
    for (let base: Move[] | undefined; base !== best.moves;) {
      base = best.moves;
      for (const { moves: added, topic } of candidates) {
        const moves: Move[] = [...new Set([...base, ...added])];
        const worth = moves.filter(isTrust).length > MOST_LINES ? 0 : worthOf(moves);
        if (worth > best.worth && !this.proposed.has(keyOf([...taken, ...moves]))) best = { moves, topic, worth };
      }
      // A set of lines grows by more of its kind while that pays.
      candidates = candidates.filter(
        ({ moves, topic }) => topic === best.topic && [...best.moves, ...moves].every(isTrust),
      );
    }
    this.proposed.add(keyOf([...taken, ...best.moves]));
    return best.worth > 0 ? best.moves : undefined;
  }

  private needOf(evidence: Evidence): Need {
    const moves = movesAgainst(evidence, this.mayChange);
    return { evidence, moves: moves.map((move) => cached(this.moves, JSON.stringify(move), () => move)) };
  }

  private goalOf(group: readonly Identified[], taken: ReadonlySet<Move>): Goal[] {
    const needs = group
      .flatMap(({ id }) => this.needsOf(id))
      .filter(({ moves }) => !moves.some((move) => taken.has(move)));
    const canConvert = (finding: Finding): boolean =>
      !isMeantToStay(finding) && obstaclesOf(finding).length === beyondPolicy(finding).length;
    const isInReach = needs.length > 0 && needs.every(({ moves }) => moves.length > 0);
    return isInReach ? [{ size: group.filter(canConvert).length, needs }] : [];
  }

  private movesFor({ needs }: Goal, mostPlaces: number): Move[] {
    const choose = ({ evidence, moves }: Need): Move[] =>
      this.placesOf(evidence.reason) > mostPlaces ? moves.slice(-1) : moves.slice(0, 1);
    return [...new Set(needs.flatMap(choose))];
  }

  /** An acceptance asks for less than a look at each of its places, and a small difference for no look. */
  private costOf(move: Move): number {
    const isBroad = move.kind === 'accept' && !SMALL.has(move.reason);
    return COSTS[move.kind] + (isBroad ? Math.sqrt(this.placesOf(move.reason)) : 0);
  }

  private placesOf(reason: string): number {
    return this.places.get(reason)?.size ?? 0;
  }
}

function topicOf({ needs }: Goal): string {
  return [...new Set(needs.map(({ evidence }) => evidence.reason))].sort().join();
}

function keyOf(moves: readonly Move[]): string {
  return moves
    .map((move) => JSON.stringify(move))
    .sort()
    .join();
}
