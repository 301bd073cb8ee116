import { accessorsOf } from '../../transforms/accessors/candidates/candidates.js';
import type { Candidate } from '../../transforms/accessors/candidates/families.js';
import { planAccessors, type AccessorPlan } from '../../transforms/accessors/index.js';
import { besideMagic } from '../../transforms/magic/agreement.js';
import { UNKNOWN } from '../facts/facts.js';
import { emptyFunction } from '../facts/summary/state/recorder.js';
import { functionInfo, usesIn, type Method } from '../project/model.js';
import type { FutureProperty, Replacement } from '../rewrite/claim.js';
import type { PlanContext } from '../rewrite/transform.js';

/**
 * Overlap 6. Accessors that use a magic name have no field to stand on today, and have one once that name is a
 * property.
 */

/** Declares the virtual property in the index, with hooks of which nothing is known. */
function anticipate({ owner, name, type, setHook }: FutureProperty): void {
  const { file } = owner;
  const { line } = owner.facts;
  const hook = file.functions.length;
  file.functions.push(functionInfo(file, { ...emptyFunction('hook', `$${name}::get`, line), returns: UNKNOWN }, owner));
  const hooks = { get: hook, set: setHook ? hook : undefined, virtual: true };
  owner.fields.set(name, {
    file,
    owner,
    facts: { name, line, visibility: 'public', type: type && { start: 0, end: 0, ref: [...type] }, hooks },
  });
}

function usesAny(method: Method, properties: readonly FutureProperty[]): boolean {
  return usesIn(method).some(
    ({ facts }) => facts.own && properties.some(({ name, owner }) => name === facts.name && method.owner.is(owner)),
  );
}

/** Plans such accessors anew, while the classes declare the new properties. */
export function planDependentAccessors(
  properties: readonly FutureProperty[],
  plans: readonly AccessorPlan[],
  context: PlanContext,
): Replacement[] {
  const future = properties.filter(({ owner, name }) => !owner.fields.has(name));
  const waiting = plans.filter(
    ({ shape, candidate }) =>
      !shape && candidate.misfit && accessorsOf(candidate).some((method) => usesAny(method, future)),
  );
  if (waiting.length === 0) return [];
  const formerPlan = (candidate: Candidate): AccessorPlan | undefined =>
    waiting.find((plan) => accessorsOf(plan.candidate)[0] === accessorsOf(candidate)[0]);
  const isWaiting = (candidate: Candidate): boolean => !!formerPlan(candidate);
  const beside = besideMagic(context);
  future.forEach(anticipate);
  try {
    return planAccessors(beside, () => beside, isWaiting).flatMap(({ shape, candidate, finding }) => {
      const former = shape && formerPlan(candidate);
      return former ? [{ finding, replaces: former.finding }] : [];
    });
  } finally {
    for (const { owner, name } of future) owner.fields.delete(name);
  }
}
