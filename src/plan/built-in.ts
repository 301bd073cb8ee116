import { cached } from '../base/maps.js';
import type { Finding } from '../rewrite/finding.js';
import { planTogether } from './overlaps.js';
import type { PlanContext, Transform } from '../rewrite/transform.js';

const plans = new WeakMap<PlanContext, Finding[]>();

/** They are planned together, since two of them can meet on one property or one magic method. */
export const BUILT_IN_TRANSFORMS: readonly Transform[] = ['accessors', 'magic', 'readonly'].map((name) => ({
  name,
  plan: (context) => cached(plans, context, () => planTogether(context)).filter(({ transform }) => transform === name),
}));
