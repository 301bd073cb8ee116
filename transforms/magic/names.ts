import { locate } from '../../src/index/model.js';
import type { PlanContext } from '../../src/plan/transform.js';
import { blocked, type Blocker } from '../../src/safety/blocker.js';
import { firstBlocker } from '../../src/safety/change.js';
import type { AccessorPlan } from '../accessors/index.js';
import { allSteps } from '../specialiser/frame.js';
import { findNode, isThrow } from '../specialiser/syntax.js';
import { accepts, type Behaviour } from './behaviour.js';
import { objectToSite, renamedSite } from './conversion.js';
import { planExplicitCalls } from './explicit-calls.js';
import { hookCode } from './hook-checks.js';
import { touchesOf } from './reading.js';
import type { Departure } from './remainder.js';
import { SERVICE_CHECKS } from './service-checks.js';
import { sitesOf, type Lineage, type Site } from './sites.js';
import type { Survey } from './survey.js';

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
function findEditedSource(site: Site, { accessors }: Planning): Blocker | undefined {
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

export function convertName(lineage: Lineage, survey: Survey, planning: Planning): Conversion | Blocker {
  const { context, guarded, accessors } = planning;
  const { root, name, first } = lineage;
  const obstacle = firstBlocker(SERVICE_CHECKS, first, context);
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
      firstBlocker(
        site.behaviours.map((behaviour) => (): Blocker | undefined => firstBlocker(SERVICE_CHECKS, behaviour, context)),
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
