import type { ClassInfo, Field } from '../../src/project/model.js';
import { assemble } from '../../src/rewrite/drafts/drafts.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { planCallAccessors } from './call/call-accessors.js';
import type { MagicOverlaps } from './planning.js';
import { planProperties } from './properties/properties.js';
import { groupsOf } from './survey/groups.js';
import { withoutMagicUses } from './survey/project-view.js';
import { surveyOf } from './survey/survey.js';
import { findUnconvertibleMethods } from './unconvertible-methods.js';

/** Turns the names that magic methods serve into properties. */
export function planMagic(context: PlanContext, overlaps: MagicOverlaps): Finding[] {
  const { project } = context;
  const guarded: PlanContext = {
    ...context,
    judgeMagic: () => 'alike',
    project: withoutMagicUses(project, () => true),
  };
  const hasTarget = ({ ancestors }: ClassInfo): boolean =>
    [...ancestors].some(({ file }) => context.isTarget(file.path));
  const groups = [...new Set(groupsOf(project).values())].filter(({ classes }) => classes.some(hasTarget));
  const drafts = groups.flatMap((group) => planProperties(surveyOf(project, group), { context, guarded, overlaps }));
  if (!context.transforms.includes('magic')) return assemble(drafts, project);

  const named = new Set(drafts.flatMap(({ finding }) => finding.properties));
  const converted = new Set(overlaps.claims.flatMap(({ convertedFields }) => convertedFields));
  const isClaimed = (field: Field): boolean =>
    converted.has(field) || named.has(`${field.owner.name}::$${field.facts.name}`);
  const callDrafts = planCallAccessors(context, isClaimed);
  return [...assemble([...drafts, ...callDrafts], project), ...findUnconvertibleMethods(context)];
}
