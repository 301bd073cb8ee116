import { cached } from '../src/base/maps.js';
import type { Candidate } from './accessors/candidates/candidates.js';
import { planAccessors, type AccessorPlan } from './accessors/index.js';
import type { Finding } from './finding.js';
import { besideMagic, meetsMagic } from './magic/agreement.js';
import { planMagic } from './magic/index.js';
import { planMarkedFields } from './readonly/marked-fields.js';
import { writeOnceAccessors } from './readonly/write-once.js';
import type { PlanContext, Transform } from './transform.js';

function accessorPlans(context: PlanContext): AccessorPlan[] {
  const { project, transforms } = context;
  if (!transforms.includes('accessors') && !transforms.includes('readonly')) return [];
  const beside = besideMagic(context);
  const contextFor = ({ getters, setters, roots }: Candidate): PlanContext =>
    [...roots, ...[...getters, ...setters].flatMap(({ members }) => members)].some(({ owner }) =>
      meetsMagic(project, owner),
    )
      ? beside
      : context;
  const plans = planAccessors(context, contextFor);
  return transforms.includes('accessors') ? plans : writeOnceAccessors(plans, project);
}

function byPlace({ location: a }: Finding, { location: b }: Finding): number {
  return a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1;
}

/** The built-in transforms are planned together, since two of them can meet on one property or one magic method. */
function planAll(context: PlanContext): Finding[] {
  const runs = (name: string): boolean => context.transforms.includes(name);
  const accessors = accessorPlans(context);
  const magic = runs('magic') || runs('readonly') ? planMagic(context, accessors) : undefined;
  return [
    ...[...new Set(accessors.map(({ finding }) => finding))].filter((finding) => !magic?.absorbed.has(finding)),
    ...(magic?.findings ?? []),
    ...(runs('readonly') ? planMarkedFields(context, accessors) : []),
  ].sort(byPlace);
}

const plans = new WeakMap<PlanContext, Finding[]>();

export const BUILT_IN_TRANSFORMS: readonly Transform[] = ['accessors', 'magic', 'readonly'].map((name) => ({
  name,
  plan: (context) => cached(plans, context, () => planAll(context)).filter(({ transform }) => transform === name),
}));
