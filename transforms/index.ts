import { cached } from '../src/base/maps.js';
import type { Finding } from './finding.js';
import { planTogether } from './overlaps/index.js';
import type { PlanContext, Transform } from './transform.js';

const plans = new WeakMap<PlanContext, Finding[]>();

/** They are planned together, since two of them can meet on one property or one magic method. */
export const BUILT_IN_TRANSFORMS: readonly Transform[] = ['accessors', 'magic', 'readonly'].map((name) => ({
  name,
  plan: (context) => cached(plans, context, () => planTogether(context)).filter(({ transform }) => transform === name),
}));
