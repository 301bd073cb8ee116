import { accessorsOf } from '../../transforms/accessors/candidates/candidates.js';
import { membersOf, type Candidate } from '../../transforms/accessors/candidates/families.js';
import { planPassedOver } from '../../transforms/accessors/candidates/passed-over.js';
import { planAccessors, retireGetters, type AccessorPlan } from '../../transforms/accessors/index.js';
import { besideMagic, besideOpenedField, meetsMagic } from '../../transforms/magic/agreement.js';
import { planMagic } from '../../transforms/magic/index.js';
import type { MagicOverlaps } from '../../transforms/magic/planning.js';
import { planAnnotatedFields } from '../../transforms/readonly/annotated-fields.js';
import { isWriteOnce } from '../../transforms/readonly/write-once.js';
import { rejectedWrite } from '../../transforms/readonly/writes.js';
import type { Claim } from '../rewrite/claim.js';
import type { Finding } from '../rewrite/finding.js';
import type { PlanContext } from '../rewrite/transform.js';
import { planDependentAccessors } from './dependent-accessors.js';

/**
 * The one place where the built-in transforms meet. They overlap in these ways:
 *
 * 1. Accessors in a class with magic methods. The magic methods win: the property must answer as they did.
 * 2. A write-once setter. `accessors` wins, and `readonly` takes it when it runs without `accessors`.
 * 3. A name or field that accessors and a magic method both serve. `accessors` wins and declares the property.
 *    `magic` is handed its claims, only shrinks the method, and absorbs the finding.
 * 4. A magic name that outsiders cannot write, or only once. `readonly` wins where it runs.
 * 5. A field that `magic` makes public, whose accessors were skipped. `magic` wins, and the plain getters go with it.
 * 6. Accessors that use a magic name. They are planned again as if it were a property, and go with `magic`.
 * 7. A field annotated as read-only that has a setter. The setter wins: `readonly` is handed the claims.
 * 8. A `private(set)` property that has a setter. The setter wins, unless code relies on a write being rejected.
 */
export function planTogether(given: PlanContext): Finding[] {
  const { guards, ...others } = given.frameworkGuards;
  const context = { ...given, frameworkGuards: { guards: [rejectedWrite, ...guards], ...others } };
  const runs = (name: string): boolean => context.transforms.includes(name);
  let plans = runs('accessors') || runs('readonly') ? planAccessors(context, judgedByMagic(context)) : [];
  if (!runs('accessors')) plans = writeOnceOnly(plans, context);

  const claims = plans.map(claimOf);
  const standing = new Set(claims.map(({ finding }) => finding));
  const overlaps: MagicOverlaps = {
    claims,
    transformFor: (isReadonly) => (isReadonly ? ['readonly', 'magic'] : ['magic']).find(runs),
    planGetters: gettersOfOpenedFields(plans, context),
    planDependants: (properties) => planDependentAccessors(properties, plans, context),
    absorb: (finding) => standing.delete(finding),
  };
  const magic = runs('magic') || runs('readonly') ? planMagic(context, overlaps) : [];
  const readonly = runs('readonly') ? planAnnotatedFields(context, claims) : [];
  const findings = [...standing, ...magic, ...readonly].sort(byPlace);
  return runs('accessors') ? [...findings, ...planPassedOver(context, findings)] : findings;
}

/** Overlap 1. */
function judgedByMagic(context: PlanContext): (candidate: Candidate) => PlanContext {
  const beside = besideMagic(context);
  return (candidate) => {
    const members = [...candidate.roots, ...accessorsOf(candidate)];
    return members.some(({ owner }) => meetsMagic(context.project, owner)) ? beside : context;
  };
}

/** Overlap 2. */
function writeOnceOnly(plans: readonly AccessorPlan[], { project }: PlanContext): AccessorPlan[] {
  // Partners share one finding, which holds the edits of each. It goes whole, and once.
  const chosen = plans.filter((plan) => isWriteOnce(claimOf(plan), project));
  const renamed = new Map(chosen.map(({ finding }) => [finding, { ...finding, transform: 'readonly' }]));
  return plans.flatMap((plan) => {
    const finding = renamed.get(plan.finding);
    return finding ? [{ ...plan, finding }] : [];
  });
}

/** Overlaps 3 and 7. */
function claimOf({ candidate, shape, finding }: AccessorPlan): Claim {
  return {
    name: candidate.name,
    fields: candidate.roots,
    getters: membersOf(candidate.getters),
    setters: membersOf(candidate.setters),
    declarers: shape?.sites.map(({ owner }) => owner) ?? [],
    convertedFields: shape?.roots ?? [],
    finding,
  };
}

/** Overlap 5. */
function gettersOfOpenedFields(plans: readonly AccessorPlan[], context: PlanContext): MagicOverlaps['planGetters'] {
  const beside = besideOpenedField(context);
  return (field, name, movesDocs) => {
    const plan = plans.find(
      ({ shape, candidate }) => !shape && candidate.name === name && candidate.roots.includes(field),
    );
    const finding = plan && retireGetters(plan.candidate, field, movesDocs, beside);
    return finding && { finding, replaces: plan.finding };
  };
}

function byPlace({ location: a }: Finding, { location: b }: Finding): number {
  if (a.path === b.path) return a.line - b.line;
  return a.path < b.path ? -1 : 1;
}
