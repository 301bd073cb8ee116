import { certain, type Evidence } from '../../../src/guards/evidence.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import type { Span } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import { locate, type Method } from '../../../src/project/model.js';
import type { Claim } from '../../../src/rewrite/claim.js';
import { firstOf } from '../../../src/base/lazy-search.js';
import { allSteps, type Step } from '../../../src/rewrite/specialiser/frame.js';
import { isThrow } from '../../../src/rewrite/specialiser/syntax.js';
import { hookCode } from '../checks/hook-checks.js';
import { SERVICE_CHECKS } from '../checks/service-checks.js';
import type { Planning } from '../planning.js';
import { planExplicitCalls } from '../remainder/explicit-calls.js';
import type { Departure } from '../remainder/model.js';
import { accepts, type Behaviour } from '../survey/behaviour.js';
import { touchesOf } from '../survey/reading.js';
import type { Survey } from '../survey/survey.js';
import { objectToSite, renamedSite } from './conversion.js';
import { sitesOf, type Lineage, type Site } from './sites.js';

/** What becomes of one name that magic methods serve. */

export interface Conversion extends Departure {
  lineage: Lineage;
  /** The claim whose finding declares the property. */
  declaredBy?: Claim;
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

function sourceOf(step: Step): Span | undefined {
  if (step.kind === 'copy') return step.copy;
  return 'code' in step ? step.code?.node : undefined;
}

/** Code that moves to another file is copied as text, and would miss what another finding changes in it. */
function findEditedSource(site: Site, claims: readonly Claim[]): Evidence | undefined {
  const isEdited = ({ file }: Method, span: Span): boolean =>
    claims.some(({ finding }) =>
      finding.edits.some(({ path, start, end }) => path === file.path && start >= span.start && end <= span.end),
    );
  const edited = hookCode(site)
    .flatMap(({ steps }) => allSteps(steps))
    .filter(({ frame }) => frame.method.file !== site.owner.file)
    .find((step) => {
      const span = sourceOf(step);
      return span && isEdited(step.frame.method, span);
    })?.frame;
  if (!edited) return undefined;
  const message = `has code for $${site.name} that this run rewrites, and that cannot also move to another file.`;
  return certain('magic-property', locate(edited.method), message);
}

function objectToSites(sites: Site[], survey: Survey, { context, guarded, overlaps }: Planning): Evidence | undefined {
  return firstOf(
    sites,
    (site) =>
      firstOf(site.behaviours, (behaviour) => firstEvidence(SERVICE_CHECKS, behaviour, context)) ??
      objectToSite(site, sites.length === 1, survey, guarded) ??
      findEditedSource(site, overlaps.claims),
  );
}

/** The site over its renamed field, where no call by name, no claim and no guard is in the way. */
function renameOf({ sites, needs }: Departure, survey: Survey, { guarded, overlaps }: Planning): Site | undefined {
  const [site] = sites;
  const isCalledByName = needs.kept.size + needs.forwarded.size + needs.rewritten.length > 0;
  const renamed = site && sites.length === 1 && !isCalledByName ? renamedSite(site, survey) : undefined;
  if (!renamed) return undefined;
  const isContested = overlaps.claims.some(({ fields }) =>
    fields.some((field) => renamed.declarations.includes(field)),
  );
  return isContested || objectToSite(renamed, true, survey, guarded) ? undefined : renamed;
}

export function convertName(lineage: Lineage, survey: Survey, planning: Planning): Conversion | Evidence {
  const { context, overlaps } = planning;
  const { root, name, first } = lineage;
  const sites = firstEvidence(SERVICE_CHECKS, first, context) ?? sitesOf(lineage, survey);
  if (!Array.isArray(sites)) return sites;
  const declaredBy = overlaps.claims.find(
    (claim) => claim.name === name && claim.declarers.some((owner) => owner.overlaps(root)),
  );
  if (declaredBy && !declaredBy.declarers.some((owner) => root.is(owner))) {
    return certain('name-taken', declaredBy.finding.location, `gets $${name} from an accessor.`);
  }
  const evidence = declaredBy ? undefined : objectToSites(sites, survey, planning);
  if (evidence) return evidence;
  const needs = planExplicitCalls(sites, survey, context, !!declaredBy);
  if ('reason' in needs) return needs;
  const renamed = declaredBy ? undefined : renameOf({ sites, needs }, survey, planning);
  return { lineage, sites, needs, declaredBy, renamed };
}
