import { UNKNOWN } from '../../src/facts/facts.js';
import { emptyFunction } from '../../src/facts/summary/state/recorder.js';
import { functionInfo, usesIn, type Method } from '../../src/project/model.js';
import type { Candidate } from '../accessors/candidates/candidates.js';
import { planAccessors, type AccessorPlan } from '../accessors/index.js';
import { besideMagic } from './agreement.js';
import type { Planning } from './properties/names.js';
import type { Site } from './properties/sites.js';

/** Accessors that use a magic name have no field to stand on today, and have one once that name is a property. */

function membersOf({ getters, setters }: Candidate): Method[] {
  return [...getters, ...setters].flatMap(({ members }) => members);
}

/** Declares the virtual property in the index, with hooks of which nothing is known. */
function anticipate({ owner, name, type, setHook }: Site): void {
  const {
    file,
    facts: { line },
  } = owner;
  const hook =
    file.functions.push(
      functionInfo(file, { ...emptyFunction('hook', `$${name}::get`, line), returns: UNKNOWN }, owner),
    ) - 1;
  const hooks = { get: hook, set: setHook ? hook : undefined, virtual: true };
  owner.fields.set(name, {
    file,
    owner,
    facts: { name, line, visibility: 'public', type: type && { start: 0, end: 0, ref: [...type] }, hooks },
  });
}

/** Plans such accessors anew, while the classes declare the new properties. Returns each plan with the one that it replaces. */
export function planFollowers(
  sites: readonly Site[],
  { accessors, context }: Planning,
): [now: AccessorPlan, before: AccessorPlan][] {
  const future = sites.filter(({ declarations, owner, name }) => declarations.length === 0 && !owner.fields.has(name));
  const usesFuture = (method: Method): boolean =>
    usesIn(method).some(
      ({ facts }) => facts.own && future.some(({ name, owner }) => name === facts.name && method.owner.is(owner)),
    );
  const waiting = accessors.filter(
    ({ shape, candidate }) => !shape && candidate.misfit && membersOf(candidate).some(usesFuture),
  );
  const formerly = (candidate: Candidate): AccessorPlan | undefined =>
    waiting.find((plan) => membersOf(plan.candidate)[0] === membersOf(candidate)[0]);
  if (waiting.length === 0) return [];
  const beside = besideMagic(context);
  future.forEach(anticipate);
  try {
    return planAccessors(
      beside,
      () => beside,
      (candidate) => !!formerly(candidate),
    )
      .filter(({ shape }) => shape)
      .map((plan) => [plan, formerly(plan.candidate) as AccessorPlan]);
  } finally {
    for (const { owner, name } of future) owner.fields.delete(name);
  }
}
