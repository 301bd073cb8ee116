import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import { locate } from '../../../src/project/model.js';
import type { AccessorPlan } from '../../accessors/index.js';
import { allSteps } from '../../specialiser/frame.js';
import { findNode, isThrow } from '../../specialiser/syntax.js';
import type { PlanContext } from '../../transform.js';
import { hookCode } from '../checks/hook-checks.js';
import { SERVICE_CHECKS } from '../checks/service-checks.js';
import { planExplicitCalls } from '../remainder/explicit-calls.js';
import type { Departure } from '../remainder/remainder.js';
import { accepts, type Behaviour } from '../survey/behaviour.js';
import { touchesOf } from '../survey/reading.js';
import type { Survey } from '../survey/survey.js';
import { objectToSite, renamedSite } from './conversion.js';
import { sitesOf, type Lineage, type Site } from './sites.js';

/** What becomes of one name that magic methods serve. */

export interface Planning {
  context: PlanContext;
  /** The context for the shared guards, in which the magic methods' own uses are already judged. */
  guarded: PlanContext;
  /** The context for plain getters of a field that a magic finding makes public. */
  beside: PlanContext;
  accessors: readonly AccessorPlan[];
}

export interface Conversion extends Departure {
  lineage: Lineage;
  /** The accessors' finding that declares the property. */
  declaredBy?: AccessorPlan;
  /** The same property as the field under a new name, if the old code of the magic methods can all go. */
  renamed?: Site;
}

function isWriteOnce({ write, service: { set }, slot }: Behaviour): boolean {
  const [first] = set?.statements ?? [];
  const [touch] = set ? touchesOf(set) : [];
  return (
    write === 'logic' &&
    first?.kind === 'if' &&
    !!findNode(first.then, isThrow) &&
    touch?.field === slot?.field &&
    !!touch &&
    touch.node.end <= first.condition.end
  );
}

/** Whether the name is a stored value that outsiders may read, and write never or once. */
export function isReadonlyIdiom({ first }: Lineage): boolean {
  return first.read === 'plain' && (!accepts(first) || isWriteOnce(first));
}

/** Code that moves to another file is copied as text, and would miss what another finding changes in it. */
function findEditedSource(site: Site, { accessors }: Planning): Evidence | undefined {
  const spans = hookCode(site)
    .flatMap(({ steps }) => allSteps(steps))
    .filter(({ frame }) => frame.method.file !== site.owner.file)
    .map((step) => ({
      method: step.frame.method,
      span: step.kind === 'copy' ? step.copy : 'code' in step ? step.code?.node : undefined,
    }));
  const edited = spans.find(
    ({ method, span }) =>
      span &&
      accessors.some(({ finding }) =>
        finding.edits.some(
          ({ path, start, end }) => path === method.file.path && start >= span.start && end <= span.end,
        ),
      ),
  );
  return (
    edited &&
    blocked(
      'magic-property',
      locate(edited.method),
      `has code for $${site.name} that this run rewrites, and that cannot also move to another file.`,
    )
  );
}

export function convertName(lineage: Lineage, survey: Survey, planning: Planning): Conversion | Evidence {
  const { context, guarded, accessors } = planning;
  const { root, name, first } = lineage;
  const obstacle = firstEvidence(SERVICE_CHECKS, first, context);
  const sites = obstacle ?? sitesOf(lineage, survey);
  if (!Array.isArray(sites)) return sites;
  const declaredBy = accessors.find(
    ({ shape }) => shape?.name === name && shape.sites.some(({ owner }) => owner.overlaps(root)),
  );
  if (declaredBy && !declaredBy.shape?.sites.some(({ owner }) => root.is(owner))) {
    return blocked('name-taken', declaredBy.finding.location, `gets $${name} from an accessor.`);
  }
  for (const site of declaredBy ? [] : sites) {
    const blocker =
      firstEvidence(
        site.behaviours.map(
          (behaviour) => (): Evidence | undefined => firstEvidence(SERVICE_CHECKS, behaviour, context),
        ),
      ) ??
      objectToSite(site, sites.length === 1, survey, guarded) ??
      findEditedSource(site, planning);
    if (blocker) return blocker;
  }
  const needs = planExplicitCalls(sites, survey, context, !!declaredBy);
  if ('reason' in needs) return needs;
  const renamed =
    sites[0] &&
    sites.length === 1 &&
    !declaredBy &&
    needs.kept.size + needs.forwarded.size + needs.rewritten.length === 0
      ? renamedSite(sites[0], survey)
      : undefined;
  const isContested = accessors.some(({ candidate }) =>
    candidate.roots.some((field) => renamed?.declarations.includes(field)),
  );
  return {
    lineage,
    sites,
    needs,
    declaredBy,
    renamed: renamed && !isContested && !objectToSite(renamed, true, survey, guarded) ? renamed : undefined,
  };
}
