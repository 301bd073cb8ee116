import { certain, type Evidence } from '../guards/evidence.js';
import { connected } from '../rewrite/drafts/connected.js';
import type { Finding } from '../rewrite/finding.js';
import { obstaclesOf } from './obstacles.js';

/** No property can do what such a method does. */
const NO_PROPERTY = new Set<Evidence['reason']>([
  'alias',
  'combined-accessor',
  'enum',
  'setter-mismatch',
  'setter-result',
  'signature',
]);

/** The user has left out a finding that would convert. */
const LEFT_OUT = new Set<Evidence['reason']>(['declined', 'deselected', 'remembered']);

/** The evidence against an accessor of the finding that could be a property. */
function holdOf(finding: Finding): Evidence | undefined {
  const { accessors = [], blockers } = finding;
  const leftOut = blockers.find(({ reason }) => LEFT_OUT.has(reason));
  const obstacles = accessors.length > 0 ? obstaclesOf(finding) : [];
  const unfit = new Set(obstacles.filter(({ reason }) => NO_PROPERTY.has(reason)).map(({ method }) => method));
  return leftOut ?? obstacles.find(({ reason, method }) => reason !== 'whole-class' && !unfit.has(method));
}

/** The findings that convert or hold a class, in sets that stand or fall together: one finding may span classes. */
export function classGroups<Member extends Finding>(findings: readonly Member[]): Member[][] {
  const takesPart = (finding: Finding): boolean =>
    finding.edits.length > 0 || !!holdOf(finding) || finding.blockers.some(({ reason }) => reason === 'whole-class');
  return connected(findings.filter(takesPart), ({ properties, accessors = [], location }) =>
    [...properties, ...accessors]
      .map((member) => member.replace(/::.*/, ''))
      .map((name) => (name.startsWith('class@anonymous') ? `${name} ${location.path}` : name)),
  );
}

/** The evidence against the findings whose edits would leave a class half converted. */
export function halfConversions<Member extends Finding>(findings: readonly Member[]): Map<Member, Evidence> {
  const held = new Map<Member, Evidence>();
  for (const group of classGroups(findings)) {
    const holders = group.flatMap((finding) => {
      const hold = holdOf(finding);
      return hold ? [{ finding, hold }] : [];
    });
    const [first] = holders;
    if (!first) continue;
    const { subject, location } = first.finding;
    const { method, reason } = first.hold;
    const staying = method === undefined ? `the accessors of ${subject} stay` : `${method}() of ${subject} stays`;
    const others = holders.length > 1 ? `, with those of ${holders.length - 1} more` : '';
    const evidence = certain('whole-class', location, `holds the class, since ${staying} (${reason})${others}.`);
    for (const finding of group) if (finding.edits.length > 0) held.set(finding, evidence);
  }
  return held;
}
