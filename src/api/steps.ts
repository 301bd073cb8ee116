import type { Step, StepLine } from '../apply/migration.js';
import { publishedBlocker, type Planned } from '../apply/planned.js';
import type { Location } from '../base/location.js';
import { compareText } from '../base/paths.js';
import { possible, type Evidence } from '../guards/evidence.js';
import type { Move } from '../plan/moves.js';
import { isFree } from '../plan/obstacles.js';
import { StepSearch } from '../plan/step-search.js';
import { classGroups } from '../plan/whole-classes.js';

const MOST_STEPS = 5;
/** Each costs a plan, without the analysis. */
const MOST_TRIALS = 8;

export type Actions = Omit<Step, 'frees' | 'findings' | 'lines'>;

export interface Trials {
  /** The findings of a run after the user has done all this. */
  planAfter(actions: Actions): Promise<Planned[]>;
  mayChange: (path: string) => boolean;
  sourceAt(location: Location): string;
  wholeClasses: boolean;
}

/** The steps that free the most for the least. Each is planned, so that its count is what a run will give. */
export async function stepsFor(findings: readonly Planned[], trials: Trials): Promise<Step[]> {
  const search = new StepSearch(trials.mayChange);
  const steps: Step[] = [];
  const taken: Move[] = [];
  let before = findings;
  search.learn(before);
  for (let trial = 0; trial < MOST_TRIALS && steps.length < MOST_STEPS; trial++) {
    const held = before.filter((finding) => !isFree(finding));
    const moves = search.propose(trials.wholeClasses ? classGroups(held) : held.map((finding) => [finding]), taken);
    if (!moves) break;
    const after = await trials.planAfter(actionsOf([...taken, ...moves]));
    search.learn(after);
    const free = new Set(before.filter(isFree).map(({ id }) => id));
    const frees = after.filter(isFree).length - free.size;
    if (frees <= 0) continue;
    const freed = after.filter((finding) => isFree(finding) && !free.has(finding.id));
    const lines = linesOf(evidenceEndedBy(moves, freed, held, search), trials);
    steps.push({ frees, findings: freed.map(({ id }) => id), lines, ...actionsOf(moves) });
    taken.push(...moves);
    before = after;
  }
  return steps;
}

function actionsOf(moves: readonly Move[]): Actions {
  const all = <Kind extends Move['kind']>(kind: Kind): (Move & { kind: Kind })[] =>
    moves.filter((move): move is Move & { kind: Kind } => move.kind === kind);
  return {
    comments: all('comment')
      .map(({ location }) => location)
      .sort(byPlace),
    trust: all('entry').map(({ path, reason }) => ({ path, reason })),
    accept: all('accept').map(({ reason }) => reason),
    upgrade: all('upgrade').map(({ version }) => version),
    paths: all('path').map(({ path }) => path),
    ...(all('callers').length > 0 && { callers: 'project' }),
  };
}

/** A listing is cut short, so the trial adds what else an acceptance has overruled. */
function evidenceEndedBy(moves: Move[], freed: Planned[], held: Planned[], search: StepSearch): Evidence[] {
  const ended = (findings: Planned[], by: Move[]): Evidence[] =>
    findings
      .flatMap(({ id }) => search.needsOf(id))
      .filter((need) => need.moves.some((move) => by.includes(move)))
      .map(({ evidence }) => evidence);
  const { accept } = actionsOf(moves);
  const accepted = freed.flatMap(({ overruled = [] }) => overruled).filter(({ reason }) => accept.includes(reason));
  return [
    ...ended(freed, moves),
    ...ended(
      held,
      moves.filter(({ kind }) => kind === 'comment'),
    ),
    ...accepted.map(({ reason, location, message }) => possible(reason, location, message)),
  ];
}

function linesOf(pieces: readonly Evidence[], trials: Trials): StepLine[] {
  const firsts = new Map(pieces.toReversed().map((piece) => [JSON.stringify([piece.reason, piece.location]), piece]));
  return [...firsts.values()]
    .map(publishedBlocker)
    .sort((a, b) => byPlace(a.location, b.location))
    .map(({ location, reason, evidence, advice }) => ({
      location,
      reason,
      evidence,
      advice,
      source: trials.sourceAt(location),
    }));
}

function byPlace(a: Location, b: Location): number {
  return compareText(a.path, b.path) || a.line - b.line;
}
