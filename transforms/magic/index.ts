import type { GuardContext } from '../../src/guards/guard.js';
import type { Field } from '../../src/project/model.js';
import type { AccessorPlan } from '../accessors/index.js';
import type { Finding } from '../finding.js';
import type { PlanContext } from '../transform.js';
import { besideMagic } from './agreement.js';
import { planCallAccessors } from './call/call-accessors.js';
import { findLookalikes } from './lookalikes.js';
import { assemble } from './pieces.js';
import type { Planning } from './properties/names.js';
import { planProperties } from './properties/properties.js';
import { groupsOf } from './survey/groups.js';
import { withoutMagicUses } from './survey/project-view.js';
import { surveyOf } from './survey/survey.js';

export interface MagicPlan {
  /** Those for read-only fields belong to `readonly`, where that runs. */
  findings: Finding[];
  /** The accessors' findings that have become part of these. */
  absorbed: Set<Finding>;
}

/** Turns the names that magic methods serve into properties. */
export function planMagic(context: PlanContext, accessors: readonly AccessorPlan[]): MagicPlan {
  const { project } = context;
  const judged: Pick<GuardContext, 'judgeMagic'> = { judgeMagic: () => 'alike' };
  const planning: Planning = {
    context,
    accessors,
    guarded: { ...context, ...judged, project: withoutMagicUses(project, () => true) },
    beside: { ...besideMagic(context, ({ facts }) => facts.access === 'unset'), ...judged },
  };
  const absorbed = new Set<Finding>();
  const groups = [...new Set(groupsOf(project).values())].filter(({ classes }) =>
    classes.some(({ ancestors }) => [...ancestors].some(({ file }) => context.isTarget(file.path))),
  );
  const pieces = groups.flatMap((group) => planProperties(surveyOf(project, group), planning, absorbed));
  if (!context.transforms.includes('magic')) return { findings: assemble(pieces, project), absorbed };

  const named = new Set(pieces.flatMap(({ finding }) => finding.properties));
  const roots = new Set(accessors.flatMap(({ shape }) => shape?.roots ?? []));
  const isClaimed = (field: Field): boolean =>
    roots.has(field) || named.has(`${field.owner.name}::$${field.facts.name}`);
  return {
    findings: [...assemble([...pieces, ...planCallAccessors(context, isClaimed)], project), ...findLookalikes(context)],
    absorbed,
  };
}
