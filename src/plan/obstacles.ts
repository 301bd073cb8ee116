import type { Evidence } from '../guards/evidence.js';

/** These methods are no accessors, or the user chose to keep them. Nothing is there to unblock. */
const MEANT_TO_STAY: ReadonlySet<string> = new Set<Evidence['reason']>([
  'does-work',
  'lone-setter',
  'merging-setter',
  'static-accessor',
  'protected-accessor',
  'unprefixed',
  'ignored',
  'declined',
  'remembered',
  'deselected',
]);

/** What the planner's evidence and a report's blocker have in common. */
interface Cause {
  reason: string;
  method?: string;
  isObstacle?: boolean;
}

interface Held<Blocker extends Cause> {
  outcome: string;
  blockers: readonly Blocker[];
}

function isLasting({ reason, isObstacle }: Cause): boolean {
  return MEANT_TO_STAY.has(reason) && !isObstacle;
}

export function isMeantToStay({ outcome, blockers: [main] }: Held<Cause>): boolean {
  return outcome === 'skipped' && main !== undefined && isLasting(main);
}

/** A method that is kept for callers outside the project stays whatever else needs it, and that is as it should be. */
export function beyondPolicy<Blocker extends Cause>({ outcome, blockers }: Held<Blocker>): Blocker[] {
  const published = blockers.filter(({ reason }) => outcome === 'bridged' && reason === 'public-api');
  return blockers.filter(({ method }) => !published.some((blocker) => blocker.method === method));
}

/** Whether the finding converts as far as the policy on public methods lets it. */
export function isFree(finding: Held<Cause>): boolean {
  return finding.outcome !== 'skipped' && beyondPolicy(finding).length === 0;
}

/** The blockers of those accessors that are not meant to stay. */
export function obstaclesOf<Blocker extends Cause>(finding: Held<Blocker>): Blocker[] {
  if (isMeantToStay(finding)) return [];
  const lasting = finding.blockers.filter(isLasting);
  return beyondPolicy(finding).filter(({ method }) => !lasting.some((blocker) => blocker.method === method));
}
